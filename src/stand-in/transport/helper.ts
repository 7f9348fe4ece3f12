// The helper: while ReScript runs, the Node process that started it also answers the stand-ins, the
// editor's included, so that no call has to start Node.
//
// It lives in a folder that only the user can enter. A stand-in leaves its request there, and the
// helper tells it step by step what to run and what to print. The programs are thus started by the
// stand-in, with the caller's folder and environment. Whenever the helper is missing, silent or in
// doubt, the stand-in starts Node instead, which costs only time.
import fs from "node:fs";
import path from "node:path";
import { unlessFailing } from "../../system/failure.ts";
import { isRunning, ownerOf } from "../../system/leftovers.ts";
import { VERSION } from "../../system/package.ts";
import { privateFolder } from "../../system/scratch.ts";
import { readText } from "../../system/source-file.ts";
import { listenOnPosix } from "./posix-pipes.ts";
import { listenOnWindows } from "./windows-pipe.ts";

/** Leads a build's own calls to its helper. Set to nothing, it turns the helper off. */
export const HELPER_VARIABLE = "RESCRIPT_INFIX_HELPER";

/** Leads the editor's calls to some running helper of this version. */
export const helperPointer = (standIns: string): string =>
  path.join(standIns, `helper-${VERSION}.txt`);

/** Gives its folder, or "" where it cannot start. With `standIns`, the editor's calls find it too. */
export async function startHelper(standIns?: string): Promise<string> {
  if (process.env[HELPER_VARIABLE] === "") return "";
  try {
    const folder = privateFolder();
    await (process.platform === "win32" ? listenOnWindows : listenOnPosix)(folder);
    if (standIns) advertise(helperPointer(standIns), folder);
    return folder;
  } catch {
    return "";
  }
}

/** The latest helper takes the pointer, and any other takes it back when that one has gone. */
function advertise(pointer: string, folder: string): void {
  const current = (): string => unlessFailing(() => readText(pointer).slice(0, -1)) ?? "";
  // node_modules may be read-only, or an install may be replacing it.
  const take = (): void => unlessFailing(() => fs.writeFileSync(pointer, `${folder}\n`));
  take();
  setInterval(() => isHelperRunning(current()) || take(), 1000).unref();
  process.on("exit", () => current() === folder && unlessFailing(() => fs.unlinkSync(pointer)));
}

function isHelperRunning(folder: string): boolean {
  const owner = ownerOf(path.basename(folder));
  return owner !== undefined && isRunning(owner) && fs.existsSync(folder);
}
