import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { Failure } from "../../system/failure.ts";
import { capture } from "../../system/run.ts";
import type { Position, Range } from "../../text/lines.ts";

export interface Location {
  uri: string;
  range: Range;
}

export interface TextEdit {
  range: Range;
  newText: string;
}

export type DocumentChange =
  | { textDocument: { uri: string; version: null }; edits: TextEdit[] }
  | { kind: string; oldUri?: string };

/** The compiler's own `rescript-editor-analysis.exe`. */
export class AnalysisProgram {
  private readonly path: string;
  private readonly options: { cwd?: string; env?: NodeJS.ProcessEnv };

  constructor(path: string, options: AnalysisProgram["options"] = {}) {
    this.path = path;
    this.options = options;
  }

  /** A position stands for two arguments. */
  async ask<Answer>(...args: (string | Position)[]): Promise<Answer | null> {
    const words = args.flatMap((arg) =>
      typeof arg === "string" ? [arg] : [`${arg.line}`, `${arg.character}`],
    );
    const { status, stdout, stderr } = await capture(this.path, words, this.options);
    if (status !== 0)
      throw new Failure(`The editor analysis failed on \`${words[0]}\`. ${stderr}`.trim(), status);
    try {
      return JSON.parse(stdout) as Answer | null;
    } catch {
      throw new Failure(`The editor analysis did not answer \`${words[0]}\` in JSON.`);
    }
  }
}

export const positionOf = (line: string, character: string): Position => ({
  line: Number(line),
  character: Number(character),
});

/** The analysis does not always escape its URIs, so both readings are tried. */
export function fileOf(uri: string): string {
  const literal = uri.replace(/^file:\/\//, "");
  const file = fs.existsSync(literal) ? literal : fileURLToPath(uri);
  return fs.existsSync(file) ? fs.realpathSync(file) : file;
}
