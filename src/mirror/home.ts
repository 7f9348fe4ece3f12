// The folder that holds a workspace's mirror and its lock. It is in the user's cache, since no place
// in the project will do: test runners and linters would find the copies in `lib`, ReScript takes
// all in `node_modules` for installed packages, and its `clean` follows links out of `lib/bs`.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Failure, unlessFailing } from "../system/failure.ts";
import { discard, isRunning, ownerOf } from "../system/leftovers.ts";
import { PACKAGE_NAME, VERSION } from "../system/package.ts";
import { realPath } from "../system/real-path.ts";
import { isInside, isInstalled } from "../system/walk.ts";
import { recordedHome } from "./record.ts";

/** Its first line is the workspace, and the rest says which versions filled and built the mirror. */
const LABEL = "workspace.txt";

export const mirrorIn = (home: string): string => path.join(home, "mirror");

export const bytecodeIn = (home: string): string => path.join(home, "bytecode");

/** The FNV-1a hash. Loading `node:crypto` would hold up every build, and the label catches a clash. */
function nameFor(root: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of Buffer.from(root))
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(36);
}

function userCache(): string | undefined {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const usual = process.platform === "darwin" ? "Library/Caches" : ".cache";
  return XDG_CACHE_HOME || LOCALAPPDATA || unlessFailing(() => path.join(os.homedir(), usual));
}

/** `root` is the top of the workspace. Where the cache cannot be used, the temporary folder is. */
export function homeOf(root: string): string {
  const user = process.getuid?.();
  const earlier = recordedHome(root);
  const isOwn = (folder: string): boolean =>
    user === undefined || fs.lstatSync(folder).uid === user;
  if (
    earlier &&
    labelOf(earlier)?.startsWith(`${JSON.stringify(root)}\n`) &&
    isOwn(earlier) &&
    !isInside(root, earlier)
  )
    return earlier;
  const candidates = [
    path.join(userCache() ?? "", PACKAGE_NAME),
    path.join(os.tmpdir(), `${PACKAGE_NAME}-mirrors-${user ?? 0}`),
  ].filter((folder) => path.isAbsolute(folder) && !isInstalled(folder));
  const isUsable = (folder: string): boolean => {
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    fs.accessSync(folder, fs.constants.W_OK);
    // In a shared temporary folder, another user could have made this one, and could change our code.
    return isOwn(folder);
  };
  const usable = candidates
    .toSorted((a, b) => Number(isInside(root, a)) - Number(isInside(root, b)))
    .find((folder) => unlessFailing(() => isUsable(folder)));
  if (usable) return path.join(realPath(usable), nameFor(root));
  throw new Failure(
    `There is no folder for the project's mirror. Set XDG_CACHE_HOME to one that you can write in.`,
  );
}

const labelOf = (home: string): string | undefined =>
  unlessFailing(() => fs.readFileSync(path.join(home, LABEL), "utf8"));

const labelFor = (root: string, compiler: string): string =>
  [JSON.stringify(root), VERSION, compiler].join("\n");

/** Whether the mirror here is this workspace's, and was made by these versions. */
export const holdsMirror = (home: string, root: string, compiler: string): boolean =>
  labelOf(home) === labelFor(root, compiler);

/** Empties the mirror. It also deletes the mirrors of workspaces that have since been moved or deleted. */
export function startAfresh(home: string, root: string, compiler: string): void {
  removeMirror(home);
  fs.mkdirSync(bytecodeIn(home));
  fs.writeFileSync(path.join(home, LABEL), labelFor(root, compiler));
  for (const name of fs.readdirSync(path.dirname(home))) {
    const other = path.join(home, "..", name);
    const workspace = /^".*"$/m.exec(labelOf(other) ?? "")?.[0];
    if (!workspace || fs.existsSync(JSON.parse(workspace))) continue;
    unlessFailing(() => {
      const owners = fs.readdirSync(other).flatMap((entry) => ownerOf(entry) ?? []);
      if (!owners.some(isRunning)) fs.rmSync(other, { recursive: true });
    });
  }
}

export function removeMirror(home: string): void {
  // The label goes first, so that a mirror which is half deleted is never used.
  discard(path.join(home, LABEL));
  for (const folder of [mirrorIn(home), bytecodeIn(home)])
    fs.rmSync(folder, { recursive: true, force: true });
}
