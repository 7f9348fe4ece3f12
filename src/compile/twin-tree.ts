// Checking unsaved text gives a typed tree with the twin's positions, which we move to the user's.
// The editor's next request needs it with the twin's positions again, so the latest one is kept.
import { stampOf } from "../system/stamp.ts";

let latest: { stamp: string | undefined; tree: Buffer } | undefined;

/** Keeps `tree`, which has the twin's positions. `file` holds its copy with the user's. */
export function rememberTwinTree(file: string, tree: Buffer): void {
  latest = { stamp: stampOf(file), tree };
}

export const rememberedTwinTree = (stamp: string): Buffer | undefined =>
  latest?.stamp === stamp ? latest.tree : undefined;
