// What the last build knew of each file, so that the next can skip those that have not changed. It
// only saves work, and lets outputs be deleted: a build without it gives the same results.
import fs from "node:fs";
import path from "node:path";
import { replace } from "../system/atomic-write.ts";
import { VERSION } from "../system/package.ts";
import type { MirrorLayout } from "./layout.ts";

export interface MirrorRecord {
  /** The record counts only while this is the same. */
  key: string;
  /** For each source that is in the mirror and has no problems, its stamp when it was read. */
  sources: Record<string, string>;
  /** For each output, by the user's path, its stamps in the mirror and there, when it was copied. */
  outputs: Record<string, [string, string]>;
}

const fileOf = ({ mirror }: MirrorLayout): string => path.join(mirror, "../record.json");

/** `isNew` is set, and the mirror emptied, if it was made elsewhere or by other versions. */
export function readRecord(
  layout: MirrorLayout,
  compiler: string,
): MirrorRecord & { isNew: boolean } {
  const key = JSON.stringify([VERSION, compiler, layout.top, layout.mirror]);
  try {
    const record: MirrorRecord = JSON.parse(fs.readFileSync(fileOf(layout), "utf8"));
    if (record.key === key) return { ...record, isNew: false };
  } catch {
    // There is none yet, or it is damaged.
  }
  fs.rmSync(layout.mirror, { recursive: true, force: true });
  return { key, sources: {}, outputs: {}, isNew: true };
}

export function writeRecord(layout: MirrorLayout, { key, sources, outputs }: MirrorRecord): void {
  replace(fileOf(layout), (file) =>
    fs.writeFileSync(file, JSON.stringify({ key, sources, outputs })),
  );
}

export function removeMirror(layout: MirrorLayout): void {
  for (const entry of [fileOf(layout), layout.mirror])
    fs.rmSync(entry, { recursive: true, force: true });
}
