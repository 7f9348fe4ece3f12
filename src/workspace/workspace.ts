// The one model of the files around a source. A command keeps one Workspace for its whole run, and
// an editor takes a new one for each request. What is known of each text lasts longer; see texts.ts.
import path from "node:path";
import { isUnsavedCopy } from "../rescript/project/build-folder.ts";
import { findProject, moduleNameOf } from "../rescript/project/config.ts";
import { isOwnedBy } from "../rescript/project/sources.ts";
import { realPath } from "../system/real-path.ts";
import { remembered } from "../text/collections.ts";
import { looseEntry, Package, Source } from "./packages.ts";

export class Workspace {
  private readonly packages = new Map<string, Package>();

  private readonly packageAt = (folder: string, isLibrary?: boolean): Package => {
    if (!this.packages.has(folder))
      this.packages.set(folder, new Package(folder, this.packageAt, isLibrary));
    return this.packages.get(folder)!;
  };

  /** The package at or above `folder`. Outside any, it is one without sources. */
  readonly packageAround = remembered((folder: string): Package =>
    this.packageAt(realPath(findProject(folder) ?? path.resolve(folder))),
  );

  /** The packages that a command covers when it runs in `folder`. */
  membersBelow(folder: string): Package[] {
    const own = this.packageAround(folder);
    return own.members().filter((member) => isOwnedBy(own.folder, member.folder));
  }

  /** `file` may be the language server's copy of unsaved text, which has the source's name. */
  sourceAt(file: string): Source {
    const owner = this.packageAround(path.dirname(file));
    const known = owner.moduleNamed(moduleNameOf(file));
    const isKnown = known && (isUnsavedCopy(file) || realPath(known.path) === realPath(file));
    return isKnown ? known : new Source(owner, looseEntry(realPath(path.resolve(file))));
  }
}
