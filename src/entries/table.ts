// Loaded into ReScript's own commands, by the table that `enable` writes. Every build
// waits for this, so the work is in a bundle whose bytecode can be kept.
import { loadCached } from "../system/code-cache.ts";
import type * as Redirect from "./redirect.ts";

export const { redirect } = loadCached<typeof Redirect>("redirect.cjs");
