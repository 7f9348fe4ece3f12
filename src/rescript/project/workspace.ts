// The ReScript projects in a package manager's workspace.
import fs from "node:fs";
import path from "node:path";
import { unlessFailing } from "../../system/failure.ts";
import { readJson } from "../../system/json.ts";
import { readText } from "../../system/source-file.ts";
import { isProject } from "./config.ts";
import { isForeign } from "./sources.ts";

export type Manager = "npm" | "pnpm" | "yarn" | "bun";

const LOCK_FILES: Record<string, Manager> = {
  "pnpm-lock.yaml": "pnpm",
  "yarn.lock": "yarn",
  "bun.lock": "bun",
  "bun.lockb": "bun",
  "package-lock.json": "npm",
};

export const has = (folder: string, name: string): boolean =>
  fs.existsSync(path.join(folder, name));

export const lockedBy = (folder: string): Manager | undefined =>
  Object.entries(LOCK_FILES).find(([name]) => has(folder, name))?.[1];

/** The patterns for the folders of a workspace's packages. Undefined if `folder` is not its top. */
export function workspacePatterns(folder: string): string[] | undefined {
  if (has(folder, "pnpm-workspace.yaml")) {
    const text = readText(path.join(folder, "pnpm-workspace.yaml")).replace(/(^|\s)#.*/g, "$1");
    const [, list = ""] = /^packages:((?:.|\r?\n(?![\w"']))*)/m.exec(text) ?? [];
    return [...list.matchAll(/"([^"]*)"|'([^']*)'|(?!- )([^\s,[\]]+)/g)].map(
      (found) => found[1] ?? found[2] ?? found[3],
    );
  }
  if (!has(folder, "package.json")) return undefined;
  const file = path.join(folder, "package.json");
  const { workspaces } = Object(readJson(file, readText(file)).value);
  return (
    workspaces &&
    [workspaces.packages ?? workspaces].flat().filter((one) => typeof one === "string")
  );
}

export const isWorkspace = (folder: string): boolean => Array.isArray(workspacePatterns(folder));

/**
 * The projects at or below `folder`, but none with a lock file and node_modules of its own, since
 * such a folder is installed separately.
 */
export function projectsBelow(folder: string, depth = 4): string[] {
  const entries = depth > 0 && unlessFailing(() => fs.readdirSync(folder, { withFileTypes: true }));
  const below = (entries || [])
    .filter((entry) => entry.isDirectory() && !isForeign(folder, entry.name))
    .map(({ name }) => path.join(folder, name))
    .filter((child) => !has(child, "node_modules") || !lockedBy(child))
    .flatMap((child) => projectsBelow(child, depth - 1));
  return isProject(folder) ? [folder, ...below] : below;
}
