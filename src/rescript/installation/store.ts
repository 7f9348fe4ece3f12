// pnpm's `enableGlobalVirtualStore` and Bun's `globalStore` keep each installed package in a store that
// many projects share, and put only links in node_modules. We write nothing in such a store.
import { Failure } from "../../system/failure.ts";
import { realPath } from "../../system/real-path.ts";
import { ancestors, workspaceOf } from "../../system/walk.ts";
import { packagesOf } from "../project/config.ts";
import { has } from "../project/workspace.ts";

/** pnpm has `links/@/NAME/VERSION/HASH/node_modules`, and Bun `links/NAME@VERSION-HASH/node_modules`. */
const IN_STORE =
  /[\\/]links[\\/]((?:[^\\/]+[\\/]){2,3}|[^\\/]+@[^\\/]+-)[0-9a-f]{16,}[\\/]node_modules[\\/]/;

/** Takes a real path. A store can lie inside the project, as it often does in a container. */
export const isInStore = (entry: string): boolean => IN_STORE.test(entry);

/** A project and those of its dependencies in whose `lib` we may write. */
export const unsharedPackages = (project: string): string[] =>
  packagesOf(project).filter((folder) => !isInStore(folder));

/** The cause and the way out, for a message about `entry`, which is in a store. */
export function aboutStore(entry: string): { store: string; wayOut: string } {
  const isBun = IN_STORE.exec(entry)![1].endsWith("-");
  return isBun
    ? {
        store: "Bun's global store, which other projects share",
        wayOut:
          "set `globalStore = false` under `[install]` in bunfig.toml, delete node_modules and run `bun install`",
      }
    : {
        store: "pnpm's global virtual store, which other projects share",
        wayOut:
          "set `enableGlobalVirtualStore: false` in pnpm-workspace.yaml, delete node_modules and run `pnpm install`",
      };
}

/**
 * The folder whose node_modules an installed package belongs to. For a package in a store, that is the
 * top of the install that `project` is part of.
 */
export function installerOf(packageFolder: string, project = "."): string | undefined {
  if (!isInStore(packageFolder)) return workspaceOf(packageFolder);
  const above = [...ancestors(realPath(project))];
  const top = above.find((at) => [".pnpm", ".bun"].some((name) => has(at, `node_modules/${name}`)));
  if (top && !isInStore(above[0])) return top;
  const { store } = aboutStore(packageFolder);
  throw new Failure(`ReScript is in ${store}. Run this in a project of your own that installs it.`);
}

/**
 * ReScript builds each dependency where it is installed. For `entry`, a source with operators in a store,
 * that would leave our files in the store, and outputs that only we can make.
 */
export function sharedOperators(entry: string): Failure {
  const { store, wayOut } = aboutStore(entry);
  return new Failure(
    `${entry} has operators, and would be built in ${store}. To give this project its own copy, ` +
      `${wayOut}. Or the package's author can publish it with \`rescript-infix pack\`.`,
  );
}
