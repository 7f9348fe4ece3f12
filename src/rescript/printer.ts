// The compiler's formatter. Its start takes longer than most files do, so texts that are handed in
// together go to one process.
import { randomUUID } from "node:crypto";
import type { Outcome } from "../system/run.ts";
import { colourFlags } from "./arguments.ts";
import type { Program } from "./program.ts";

interface Job {
  file: string;
  resolve: (outcome: Outcome | Promise<Outcome>) => void;
}

export class Printer {
  readonly bsc: Program;
  readonly isLegacy: boolean;
  readonly hasColour: boolean;
  private waiting: Job[] = [];

  constructor(bsc: Program, isLegacy: boolean, hasColour: boolean) {
    this.bsc = bsc;
    this.isLegacy = isLegacy;
    this.hasColour = hasColour;
  }

  print(file: string): Promise<Outcome> {
    return new Promise((resolve) => {
      if (this.waiting.push({ file, resolve }) === 1) setImmediate(() => void this.flush());
    });
  }

  private run(files: string[]): Promise<Outcome> {
    return this.bsc.run([
      ...colourFlags(this.hasColour),
      ...files.flatMap((file) => ["-format", file]),
    ]);
  }

  private async flush(): Promise<void> {
    const jobs = this.waiting;
    this.waiting = [];
    const texts = jobs.length > 1 ? await this.printTogether(jobs).catch(() => []) : [];
    // The first file with an error ends a joint run, and only a run of its own tells about it.
    jobs.forEach(({ file, resolve }, index) =>
      resolve(
        index < texts.length ? { status: 0, stdout: texts[index], stderr: "" } : this.run([file]),
      ),
    );
  }

  private async printTogether(jobs: Job[]): Promise<string[]> {
    const divider = `"${randomUUID()}"\n`;
    const dividerFile = this.bsc.scratch.copy("Divider.res", divider);
    const { stdout } = await this.run(jobs.flatMap(({ file }) => [file, dividerFile]));
    return stdout.split(divider).slice(0, -1);
  }
}
