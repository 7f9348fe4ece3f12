// The work in a mirror; see mirror/command.ts. A Failure is known only inside its own bundle.
import { build } from "../mirror/build.ts";
import { clean } from "../mirror/clean.ts";
import type { MirrorWork } from "../mirror/command.ts";
import { watch } from "../mirror/watch.ts";
import { statusOf } from "../system/failure.ts";

export const work: MirrorWork = (verb, job) => statusOf(() => ({ build, clean, watch })[verb](job));
