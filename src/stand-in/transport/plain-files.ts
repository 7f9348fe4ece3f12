// Most files have no operators, and in a large build each would still ask the helper about itself.
// So once many have asked, the helper reads a folder at a time, and leaves a link to each plain file
// in its own folder. For a linked file that is older than those links, sh/bsc.sh asks nothing.
import fs from "node:fs";
import path from "node:path";
import { readCompilerArguments } from "../../rescript/programs/arguments.ts";
import { astsOf } from "../../rescript/project/build-folder.ts";
import { mayHaveAnnotation } from "../../scope/quick-check.ts";
import { unlessFailing } from "../../system/failure.ts";
import { discard } from "../../system/leftovers.ts";
import { printError } from "../../system/output.ts";
import { isSourcePath } from "../../system/source-file.ts";
import { stampOf } from "../../system/stamp.ts";

/** The file in the helper's folder whose time is from before any source was read. */
export const LINKS_BEGUN = "links-begun";

/** Fewer requests than this cost less than reading the files around them. */
const MANY = 20;

const isPlainFile = (file: string): boolean => !mayHaveAnnotation(fs.readFileSync(file, "latin1"));

export class PlainFiles {
  private asked = 0;
  private begun: number | undefined;
  private readonly folders = new Set<string>();
  /** The stamps are from before the files were read. */
  private readonly linked: { project: string; file: string; stamp?: string }[] = [];

  constructor(private readonly helper: string) {}

  /** Hears of a request whose source was found to be plain. A build makes those in `lib/bs`. */
  heardOf({ args, cwd }: { args: string[]; cwd: string }): void {
    const { job, files } = readCompilerArguments(args);
    if (job !== "parse" || files.length !== 1 || ++this.asked < MANY) return;
    const folder = path.resolve(cwd, files[0], "..");
    if (this.folders.has(folder)) return;
    this.folders.add(folder);
    // A file that gets no link, as when two packages have one of the same name, only goes on asking.
    unlessFailing(() => {
      this.begun ??= this.begin();
      for (const name of fs.readdirSync(folder).filter(isSourcePath))
        unlessFailing(() => this.link(path.join(cwd, "../.."), path.join(folder, name)));
    });
  }

  private begin(): number {
    const file = path.join(this.helper, LINKS_BEGUN);
    fs.writeFileSync(file, "");
    process.on("exit", () => this.failIfMisjudged());
    return fs.statSync(file).mtimeMs;
  }

  private link(project: string, file: string): void {
    const stamp = stampOf(file);
    if (!isPlainFile(file)) return;
    fs.symlinkSync(file, path.join(this.helper, path.basename(file)));
    this.linked.push({ project, file, stamp });
  }

  /** A save makes a file newer than its link, but `cp -p` or `mv` can give it operators and an old time. */
  private failIfMisjudged(): void {
    for (const { project, file, stamp } of this.linked) {
      const isMisjudged = (): boolean =>
        stampOf(file) !== stamp && fs.statSync(file).mtimeMs < this.begun! && !isPlainFile(file);
      if (!unlessFailing(isMisjudged)) continue;
      process.exitCode = 1;
      printError(
        `rescript-infix: ${file} was replaced during the build, and its operators may have been missed. Build again.\n`,
      );
      unlessFailing(() => astsOf(project, file).forEach(discard));
    }
  }
}
