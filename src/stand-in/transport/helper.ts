// The helper: while ReScript runs, the Node process that started it also answers the stand-ins,
// including the editor's, so that no request has to start Node. editor-helper.ts runs one by itself.
//
// It works in a folder that only the user can enter. A stand-in leaves its request there, and the
// helper sends it orders, to run something or to print. So the stand-in starts the programs,
// in the caller's folder and environment. If the helper is missing, silent or fails, the stand-in
// starts Node instead, which costs only time.
import fs from "node:fs";
import path from "node:path";
import { unlessFailing } from "../../system/failure.ts";
import { isRunning, ownerOf } from "../../system/leftovers.ts";
import { VERSION } from "../../system/package.ts";
import { privateFolder } from "../../system/scratch.ts";
import { readText } from "../../system/source-file.ts";
import { isListening, listenOnPosix } from "./posix-pipes.ts";
import { listenOnWindows } from "./windows-pipe.ts";

/** Tells a build's stand-ins the helper's folder. An empty value turns the helper off. */
export const HELPER_VARIABLE = "RESCRIPT_INFIX_HELPER";

/** The file that gives the editor's stand-ins the folder of a running helper. */
export const helperPointer = (standIns: string): string =>
  path.join(standIns, `helper-${VERSION}.txt`);

/** Gives the helper's folder, or "" if there is none. With `standIns`, it serves the editor too. */
export function startHelper(standIns?: string, beforeCall = (): void => {}): string {
  if (process.env[HELPER_VARIABLE] === "") return "";
  try {
    const folder = privateFolder();
    if (process.platform === "win32") listenOnWindows(folder);
    else listenOnPosix(folder, standIns !== undefined, beforeCall);
    if (standIns) advertise(helperPointer(standIns), folder);
    return folder;
  } catch {
    return "";
  }
}

/** The newest helper writes the pointer. An older one rewrites it once the newer has ended. */
function advertise(pointer: string, folder: string): void {
  const current = (): string => folderIn(pointer);
  // node_modules may be read-only, or an install may be replacing it.
  const take = (): void => unlessFailing(() => fs.writeFileSync(pointer, `${folder}\n`));
  take();
  setInterval(() => isHelperRunning(current()) || take(), 1000).unref();
  process.on("exit", () => current() === folder && unlessFailing(() => fs.unlinkSync(pointer)));
}

const folderIn = (pointer: string): string =>
  unlessFailing(() => readText(pointer).slice(0, -1)) ?? "";

export const hasHelper = (standIns: string): boolean =>
  isHelperRunning(folderIn(helperPointer(standIns)));

function isHelperRunning(folder: string): boolean {
  if (process.platform !== "win32") return folder !== "" && isListening(folder);
  const owner = ownerOf(path.basename(folder));
  return owner !== undefined && isRunning(owner) && fs.existsSync(folder);
}
