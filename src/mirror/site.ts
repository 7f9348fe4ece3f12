// A project that builds through a mirror: whether it does, and where that mirror is.
import fs from "node:fs";
import path from "node:path";
import { findReScript, releaseAt } from "../rescript/installation/toolchain.ts";
import { traitsOf } from "../rescript/installation/versions.ts";
import { lastBuildTime } from "../rescript/project/build-folder.ts";
import { workspaceRoot } from "../rescript/project/config.ts";
import { escaped } from "../scope/names.ts";
import { realPath } from "../system/real-path.ts";
import { homeOf, mirrorIn } from "./home.ts";
import { recordFile } from "./record.ts";

export interface Site {
  project: string;
  /** The top of its workspace. All projects in one workspace have the same mirror. */
  root: string;
  home: string;
  version: string;
  /** Whether ReScript's older build tool builds it, which alone runs `generators`. */
  hasOlderBuilder: boolean;
  /** The names of the folders in `lib` where its build keeps its own state. */
  stateFolders: string[];
}

/** The variable that forces the mirror on any version. */
export const FORCING = "RESCRIPT_INFIX_MIRROR";

export const needsMirror = (folder: string): boolean =>
  process.env[FORCING] === "1" || !releaseAt(findReScript(folder)).has.standIns;

/** For an editor or `clean`, which may not see what the project's scripts set: also true if the last build used one. */
export function usesMirror(project: string): boolean {
  const root = workspaceRoot(project);
  const record = fs.statSync(recordFile(root), { throwIfNoEntry: false });
  const lastPlain = Math.max(lastBuildTime(project), lastBuildTime(root));
  return (record !== undefined && record.mtimeMs >= lastPlain) || needsMirror(project);
}

/** `name` is that of ReScript's command. */
export function siteOf(folder: string, name = "rescript"): Site {
  const project = realPath(folder);
  const root = workspaceRoot(project);
  const { version } = releaseAt(findReScript(folder));
  return {
    project,
    root,
    home: homeOf(root),
    version,
    ...traitsOf(name, version),
  };
}

/** The mirror of `/home/ann/app` is `MIRROR/home/ann/app`, so a relative path leads where it does in the project. */
export class MirrorPaths {
  readonly mirror: string;
  /** The top of the file system, or of the drive, which `mirror` stands for. */
  readonly top: string;

  constructor({ home, root }: Site) {
    this.mirror = mirrorIn(home);
    this.top = path.parse(root).root;
  }

  inMirror(entry: string): string {
    return entry === this.top ? this.mirror : this.mirror + entry.slice(this.top.length - 1);
  }

  outOfMirror(entry: string): string {
    return path.join(this.top, path.relative(this.mirror, entry));
  }

  /** The text with the user's paths in place of the mirror's. */
  withRealPaths(text: string): string {
    // In JSON and JavaScript, the backslashes of a Windows path are doubled.
    const spellings = [String, escaped];
    const top = this.top.replace(/[\\/]$/, "");
    return spellings.reduce(
      (result, spelt) => result.replaceAll(spelt(this.mirror), () => spelt(top)),
      text,
    );
  }
}
