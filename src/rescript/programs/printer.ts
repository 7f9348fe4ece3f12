// Runs the compiler's formatter. Starting it takes longer than formatting most files, so files that
// are asked for at the same time go to one process.
import { randomUUID } from "node:crypto";
import { batched } from "../../system/batched.ts";
import type { Outcome } from "../../system/run.ts";
import { colourFlags } from "./arguments.ts";
import { copyOf, type Program } from "./program.ts";

export class Printer {
  constructor(
    readonly bsc: Program,
    /** The flags that make `bsc` parse a temporary copy as it would the file in its project. */
    readonly syntaxFlags: string[],
    readonly hasColour: boolean,
  ) {}

  readonly print: (file: string) => Promise<Outcome> = batched(async (files: string[]) => {
    const texts = files.length > 1 ? await this.printTogether(files).catch(() => []) : [];
    // A joint run stops at the first file with an error. That file and the rest are run alone.
    return files.map((file, index) =>
      index < texts.length ? { status: 0, stdout: texts[index], stderr: "" } : this.run([file]),
    );
  });

  /** `path` only tells an interface from an implementation. */
  printText(path: string, text: string): Promise<Outcome> {
    return this.print(copyOf(this.bsc, path, text));
  }

  private run(files: string[]): Promise<Outcome> {
    return this.bsc.run([
      ...colourFlags(this.hasColour),
      ...this.syntaxFlags,
      ...files.flatMap((file) => ["-format", file]),
    ]);
  }

  private async printTogether(files: string[]): Promise<string[]> {
    const divider = `"${randomUUID()}"\n`;
    const dividerFile = copyOf(this.bsc, "Divider.res", divider);
    const { stdout } = await this.run(files.flatMap((file) => [file, dividerFile]));
    return stdout.split(divider).slice(0, -1);
  }
}
