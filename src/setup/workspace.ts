// The packages that are installed together. They may share a compiler, and one install replaces all
// of their compilers, so `enable` always applies to all of them.
import path from "node:path";
import { isRedirected } from "../rescript/installation/path-table.ts";
import { aboutStore, isInStore } from "../rescript/installation/store.ts";
import {
  findCompiler,
  findReScript,
  findToolchain,
  releaseAt,
} from "../rescript/installation/toolchain.ts";
import type { Toolchain } from "../rescript/installation/toolchain.ts";
import { packageSources } from "../rescript/project/sources.ts";
import { has, isWorkspace, lockedBy, projectsBelow } from "../rescript/project/workspace.ts";
import type { Manager } from "../rescript/project/workspace.ts";
import { outlineOf } from "../rewrite/outline.ts";
import { asFailure, Failure, unlessFailing } from "../system/failure.ts";
import { PACKAGE_NAME } from "../system/package.ts";
import { realPath } from "../system/real-path.ts";
import { readSource } from "../system/source-file.ts";
import { ancestors, isInside } from "../system/walk.ts";
import { Manifest } from "./manifest.ts";

export const managerOf = (folder: string): Manager =>
  [...ancestors(folder)].map((at) => lockedBy(at) ?? declaredManager(at)).find(Boolean) ?? "npm";

/** For a project that keeps no lock file. */
function declaredManager(folder: string): Manager | undefined {
  if (has(folder, "pnpm-workspace.yaml")) return "pnpm";
  const field = has(folder, "package.json") && Manifest.of(folder).value("packageManager");
  return /^(npm|pnpm|yarn|bun)(?=@)/.exec(String(field))?.[0] as Manager | undefined;
}

/** Whether the folder uses Yarn 2 or later. */
export const usesNewYarn = (folder: string): boolean =>
  has(folder, ".yarnrc.yml") ||
  (has(folder, "package.json") &&
    /^yarn@[^01]/.test(String(Manifest.of(folder).value("packageManager"))));

export interface Workspace {
  /** The top of the package manager's workspace, or the package itself. */
  root: string;
  projects: string[];
  /** The packages that get the install hooks, since their scripts can run us. The nearest first. */
  owners: string[];
}

/** The folders with a package.json at or above `folder`, the nearest first. */
export function packagesAbove(folder: string): string[] {
  const packages = [...ancestors(realPath(folder))].filter((at) => has(at, "package.json"));
  if (packages.length > 0) return packages;
  throw new Failure(
    `There is no package.json ${folder === "." ? "here" : `in ${folder}`} or above.`,
  );
}

export function findWorkspace(): Workspace {
  const packages = packagesAbove(".");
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

/** The compiler that `enable` can redirect for the first of `folders` that has one, or why not. */
export function toolchainToEnable(workspace: Workspace, ...folders: string[]): Toolchain | Failure {
  const { root } = workspace;
  if (process.versions.pnp) {
    return new Failure(
      "`enable` needs a node_modules folder, and Yarn's Plug'n'Play makes none. " +
        "Run `yarn config set nodeLinker node-modules`, then `yarn install`.",
    );
  }
  try {
    const { version, has: can } = releaseAt(findReScript(...folders));
    if (!can.standIns) return unsupported(version, workspace);
    const toolchain = findToolchain(...folders);
    if (isInStore(toolchain.binFolder)) {
      const { store, wayOut } = aboutStore(toolchain.binFolder);
      return new Failure(
        `ReScript is in ${store}, and \`enable\` would have to change a file there. To give this project ` +
          `its own copy, ${wayOut}. Or keep the store, and write \`rescript-infix\` in place of \`rescript\` in your scripts.`,
      );
    }
    if (isInside(root, toolchain.binFolder)) return toolchain;
    return new Failure(
      `The compiler is in ${toolchain.binFolder}, outside ${root}, so other projects may ` +
        "share it. Install ReScript in this project, or use `rescript-infix build` instead.",
    );
  } catch (error) {
    return asFailure(error);
  }
}

/** The compilers that `enable` can redirect. Some may be missing after a partial install. */
export function compilersIn(workspace: Workspace): Toolchain[] {
  const found = [".", ...workspace.projects]
    .map((folder) => toolchainToEnable(workspace, folder))
    .filter((compiler): compiler is Toolchain => !(compiler instanceof Failure));
  return [...new Map(found.map((toolchain) => [toolchain.binFolder, toolchain])).values()];
}

/** A project's sources that declare operators. None after a read error, which ReScript reports. */
export function filesWithOperators(project: string): string[] {
  const isAnnotated = (file: string): boolean =>
    outlineOf(readSource(file).text).annotations.length > 0;
  return unlessFailing(() => packageSources(project).filter(isAnnotated)) ?? [];
}

const RUNNERS: Record<Manager, string> = {
  npm: "npx",
  pnpm: "pnpm exec",
  yarn: "yarn",
  bun: "bun run",
};

/** One of our commands, as the user of this folder's package manager types it. */
export const ourCommand = (folder: string, command: string): string =>
  `${RUNNERS[managerOf(folder)]} ${PACKAGE_NAME} ${command}`;

/** The command that adds a development dependency here, and has `enable` see it. */
export function addCommandFor(name: string): string {
  const [folder] = packagesAbove(".");
  const manager = managerOf(folder);
  const flags: Partial<Record<Manager, string>> = {
    pnpm: " -w",
    yarn: usesNewYarn(folder) ? "" : " -W",
  };
  const add = `${manager} add -D${(isWorkspace(folder) && flags[manager]) || ""} ${name}`;
  // pnpm runs none of the project's scripts after `add`.
  return manager === "pnpm" ? `${add} && ${ourCommand(folder, "enable")}` : add;
}

export const isEnabled = (folder: string): boolean =>
  isRedirected(findCompiler(folder, ".").binFolder);

/** A notice if the compiler of any of these folders is not enabled. */
export function noticeIfOff(folders: string[]): string | undefined {
  const off = folders.find((folder) => !isEnabled(folder));
  if (!off) return undefined;
  const compiler = findCompiler(off, ".");
  const remedy =
    compiler.has.standIns && !isInStore(compiler.binFolder)
      ? `To turn them on, run \`${ourCommand(off, "enable")}\`.`
      : `With this ReScript, build with \`${ourCommand(off, "build")}\`.`;
  return `Operators are off in this project, so ReScript's own commands and the editor refuse them. ${remedy}`;
}

/** Why `enable` cannot serve this version, and which scripts to change instead. */
function unsupported(version: string, { root, projects }: Workspace): Failure {
  const runsReScript = /(?<![\w@./-])rescript(?![\w./-])/;
  const scripts = [...new Set([root, ...projects])]
    .filter((folder) => has(folder, "package.json"))
    .map(Manifest.of)
    .flatMap((manifest) =>
      manifest.keys("scripts").flatMap((name) => {
        const isRun = runsReScript.test(String(manifest.value("scripts", name)));
        return isRun ? [`\n  ${JSON.stringify(name)} in ${path.relative(".", manifest.file)}`] : [];
      }),
    );
  return new Failure(
    `ReScript ${version} is not supported by \`enable\`, which changed nothing. It builds through a mirror, if ` +
      `you write \`rescript-infix\` in place of \`rescript\`${scripts.length > 0 ? ` in these scripts:${scripts.join("")}` : "."}`,
  );
}
