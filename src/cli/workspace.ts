// The packages that are installed together. They may share a compiler, and one install replaces all
// of theirs, so `enable` holds for the whole of them.
import fs from "node:fs";
import path from "node:path";
import { isProject } from "../rescript/project.ts";
import { findToolchain, type Toolchain } from "../rescript/toolchain.ts";
import { Failure } from "../system/failure.ts";
import { ancestors, isForeign, isInside } from "../system/walk.ts";
import { Manifest } from "./manifest.ts";

const LOCK_FILES = ["package-lock.json", "pnpm-lock.yaml", "yarn.lock", "bun.lock", "bun.lockb"];

export const has = (folder: string, name: string): boolean =>
  fs.existsSync(path.join(folder, name));

export interface Workspace {
  /** The top of the package manager's workspace, or the package itself. */
  root: string;
  /** The ReScript projects in it. */
  projects: string[];
  /** The packages whose scripts can run us, the nearest first. */
  owners: string[];
}

export function findWorkspace(): Workspace {
  const packages = [...ancestors(fs.realpathSync("."))].filter((at) => has(at, "package.json"));
  if (packages.length === 0) throw new Failure("There is no package.json here or above.");
  const isWorkspace = (folder: string): boolean =>
    has(folder, "pnpm-workspace.yaml") || Manifest.of(folder).hasWorkspaces;
  const root = packages.find(isWorkspace) ?? packages[0];
  const projects = projectsBelow(root);
  const canRunUs = (folder: string): boolean =>
    isInside(root, folder) &&
    has(folder, "package.json") &&
    has(folder, "node_modules/rescript-infix");
  const nearest = packages.find(canRunUs) ?? packages[0];
  // pnpm can install one member alone, and then runs no other member's scripts.
  const others = canRunUs(root) ? [root] : projects.filter(canRunUs);
  return { root, projects, owners: [...new Set([nearest, ...others])] };
}

/** Those that `enable` can redirect. A project's may be missing, as after a partial install. */
export function compilersIn({ root, projects }: Workspace): Toolchain[] {
  const found = new Map<string, Toolchain>();
  for (const folder of [".", ...projects]) {
    try {
      const toolchain = findToolchain(folder);
      if (!toolchain.isLegacy && isInside(root, toolchain.binFolder))
        found.set(toolchain.binFolder, toolchain);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
    }
  }
  return [...found.values()];
}

/** A folder with a lock file of its own is installed apart. */
function projectsBelow(folder: string, depth = 4): string[] {
  const entries =
    depth > 0 && canRead(folder) ? fs.readdirSync(folder, { withFileTypes: true }) : [];
  const below = entries
    .filter((entry) => entry.isDirectory() && !isForeign(folder, entry.name))
    .map(({ name }) => path.join(folder, name))
    .filter((child) => !has(child, "node_modules") || !LOCK_FILES.some((name) => has(child, name)))
    .flatMap((child) => projectsBelow(child, depth - 1));
  return isProject(folder) ? [folder, ...below] : below;
}

function canRead(folder: string): boolean {
  try {
    fs.accessSync(folder, fs.constants.R_OK);
    return true;
  } catch {
    return false;
  }
}
