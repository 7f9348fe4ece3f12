// Which packages are in a workspace.
import path from "node:path";
import picomatch from "picomatch";
import { directDependencies, isProject } from "../rescript/project/config.ts";
import { isWorkspace, projectsBelow, workspacePatterns } from "../rescript/project/workspace.ts";
import { unlessFailing } from "../system/failure.ts";
import { realPath } from "../system/real-path.ts";
import { ancestors, isInstalled } from "../system/walk.ts";

/** A project and those of the user's that it depends on. A broken configuration ends the search there. */
function reachedFrom(project: string): string[] {
  const reached = new Set([project]);
  for (const folder of reached)
    for (const other of unlessFailing(() => directDependencies(folder)) ?? [])
      if (!isInstalled(other)) reached.add(other);
  return [...reached];
}

/**
 * The user's own packages around `folder`, by their real paths: a project with all that it depends
 * on, any project above that depends on it, and the package manager's workspace if that includes it.
 */
export function membersAround(folder: string): string[] {
  const own = isProject(folder) ? [folder] : [];
  if (isInstalled(folder)) return own;
  const above = [...ancestors(folder)];
  const top = above.find((at) => unlessFailing(() => isWorkspace(at)));
  const groups = [
    ...above.filter(isProject).map(reachedFrom),
    top ? projectsListedBy(top).flatMap(reachedFrom) : [],
  ].filter((group) => folder === top || group.includes(folder));
  return [...new Set([...own, ...groups.flat()])];
}

function projectsListedBy(top: string): string[] {
  const patterns = workspacePatterns(top)!.map((one) => one.replace(/(?<=^!?)\.\/|\/$/g, ""));
  const ignore = patterns.filter((one) => one.startsWith("!")).map((one) => one.slice(1));
  const listed = patterns.flatMap((pattern) => {
    const { base, glob, negated } = picomatch.scan(pattern);
    if (negated || !pattern) return [];
    const depth = glob.includes("**") ? undefined : glob.split("/").filter(Boolean).length;
    const isListed = picomatch(pattern, { ignore });
    return projectsBelow(path.join(top, base), depth).filter((project) =>
      isListed(path.relative(top, project).replaceAll(path.sep, "/")),
    );
  });
  return [...[top].filter(isProject), ...listed.map(realPath)];
}
