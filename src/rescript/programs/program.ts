// Runs one of ReScript's programs. On Windows they write CRLF. `asRead` turns that into LF for the
// rest of our code, and `asWritten` turns it back for whoever called the program.
import { capture, type OnText, type Outcome } from "../../system/run.ts";
import { Scratch } from "../../system/scratch.ts";

export class Program {
  lineEnding = process.platform === "win32" ? "\r\n" : "\n";

  constructor(
    readonly path: string,
    private readonly start = (args: string[], onStderr?: OnText): Promise<Outcome> =>
      capture(path, args, {}, onStderr),
    readonly scratch = new Scratch(),
  ) {}

  /** `onStderr` may get the text as it comes, with its CRs. What it does not get is in the Outcome. */
  async run(args: string[], onStderr?: OnText): Promise<Outcome> {
    return this.asRead(await this.start(args, onStderr));
  }

  asRead({ status, stdout, stderr }: Outcome): Outcome {
    return { status, stdout: this.withLineFeeds(stdout), stderr: this.withLineFeeds(stderr) };
  }

  withLineFeeds(text: string): string {
    // Windows adds a CR to every LF. So if any LF lacks one, the CRs are from the user's text.
    if (!text.includes("\r\n") || /(?<!\r)\n/.test(text)) return text;
    this.lineEnding = "\r\n";
    return text.replaceAll("\r\n", "\n");
  }

  /** Restores CRLF in `stderr`, since the language server splits it at the platform's ending. */
  asWritten(outcome: Outcome): Outcome {
    return { ...outcome, stderr: outcome.stderr.replaceAll("\n", this.lineEnding) };
  }
}

let copies = 0;

/** A temporary copy under a made-up module name, so that all such copies can share a folder. */
export const copyOf = ({ scratch }: Program, path: string, text: string): string =>
  scratch.copy(`Copy${copies++}${path.endsWith(".resi") ? ".resi" : ".res"}`, text);

/** One start of one of ReScript's programs, which reached us instead. */
export interface Request {
  program: Program;
  args: string[];
  cwd: string;
  /** Whether the language server that made it compiles unsaved text. */
  checksUnsaved: boolean;
}

/** An answer that leaves the request to the real program, which is to run with these arguments. */
export interface PassOn {
  passOn: string[];
  /** Whether we review the messages before the caller does. If so, no argument is changed. */
  isReviewed?: boolean;
}

export type Answer = Outcome | PassOn;

export const failed = (stderr: string): Outcome => ({ status: 1, stdout: "", stderr });
