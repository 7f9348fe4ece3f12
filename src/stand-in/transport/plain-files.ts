// Most files have no operators, and in a large build each would still ask the helper about itself.
// So once many have asked, the helper reads a folder at a time, and leaves a link to each plain file
// in its own folder. For a linked file that is older than those links, sh/bsc.sh asks nothing.
import fs from "node:fs";
import path from "node:path";
import { UNCHECKED } from "../../compile/our-asts.ts";
import { isBuildParse, readCompilerArguments } from "../../rescript/programs/arguments.ts";
import { buildFolder } from "../../rescript/project/build-folder.ts";
import { unlessFailing } from "../../system/failure.ts";
import { discard } from "../../system/leftovers.ts";
import { printError } from "../../system/output.ts";
import { mayBeAnnotated, isSourcePath } from "../../system/source-file.ts";
import { stampOf } from "../../system/stamp.ts";

/** The file in the helper's folder whose time is from before any source was read. */
export const LINKS_BEGUN = "links-begun";

/** Fewer requests than this cost less than reading the files around them. */
const MANY = 20;

export class PlainFiles {
  private asked = 0;
  private begun: number | undefined;
  private readonly folders = new Set<string>();
  /** The `lib/bs` of each package that has a linked file. */
  private readonly builds = new Set<string>();
  /** Each linked file, with its stamp from before it was read. */
  private readonly linked = new Map<string, string | undefined>();

  constructor(private readonly helper: string) {}

  /** Hears of a request whose source was found to be plain. A build makes those in `lib/bs`. */
  heardOf({ args, cwd }: { args: string[]; cwd: string }): void {
    const compiler = readCompilerArguments(args);
    if (!isBuildParse(compiler) || !cwd.endsWith(buildFolder("/")) || ++this.asked < MANY) return;
    const folder = path.resolve(cwd, compiler.files[0], "..");
    if (this.folders.has(folder)) return;
    this.folders.add(folder);
    // A file that gets no link, as when two packages have one of the same name, only goes on asking.
    unlessFailing(() => {
      this.begun ??= this.begin();
      fs.writeFileSync(path.join(cwd, UNCHECKED), "");
      this.builds.add(cwd);
      for (const name of fs.readdirSync(folder).filter(isSourcePath))
        unlessFailing(() => this.link(path.join(folder, name)));
    });
  }

  private begin(): number {
    const file = path.join(this.helper, LINKS_BEGUN);
    fs.writeFileSync(file, "");
    process.on("exit", () => unlessFailing(() => this.check()));
    return fs.statSync(file).mtimeMs;
  }

  private link(file: string): void {
    const stamp = stampOf(file);
    if (mayBeAnnotated(file)) return;
    fs.symlinkSync(file, path.join(this.helper, path.basename(file)));
    this.linked.set(file, stamp);
  }

  /**
   * A save makes a file newer than its link, but `cp -p` or `mv` can give it operators and an old time.
   * Then this build fails. Unless all is well, the next one finds UNCHECKED, and looks at every file.
   */
  private check(): void {
    const isMisjudged = (file: string, stamp?: string): boolean =>
      stampOf(file) !== stamp && fs.statSync(file).mtimeMs < this.begun! && mayBeAnnotated(file);
    const misjudged = [...this.linked].filter((one) => unlessFailing(() => isMisjudged(...one)));
    for (const [file] of misjudged) {
      process.exitCode = 1;
      printError(
        `rescript-infix: ${file} was replaced during the build, and its operators may have been missed. Build again.\n`,
      );
    }
    // A build that began meanwhile may have taken the file away.
    for (const note of [...this.builds].map((folder) => path.join(folder, UNCHECKED)))
      if (misjudged.length > 0) fs.writeFileSync(note, "");
      else discard(note);
  }
}
