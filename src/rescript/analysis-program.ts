// Asking `rescript-editor-analysis.exe`, which does the language server's thinking.
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { Failure } from "../system/failure.ts";
import { realPath } from "../system/real-path.ts";
import type { Position, Range } from "../text/lines.ts";
import type { Program } from "./program.ts";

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

export interface CodeAction {
  title: string;
  edit: { documentChanges: DocumentChange[] };
}

/** The index of `operator` in the server's legend of semantic tokens. */
export const OPERATOR_TOKEN = 0;

/** A position stands for two arguments. */
export async function ask<Answer>(
  program: Program,
  ...args: (string | Position)[]
): Promise<Answer | null> {
  const words = args.flatMap((arg) =>
    typeof arg === "string" ? [arg] : [`${arg.line}`, `${arg.character}`],
  );
  const { status, stdout, stderr } = await program.run(words);
  if (status !== 0)
    throw new Failure(`The editor analysis failed on \`${words[0]}\`. ${stderr}`.trim(), status);
  try {
    return JSON.parse(stdout) as Answer | null;
  } catch {
    throw new Failure(`The editor analysis did not answer \`${words[0]}\` in JSON.`);
  }
}

export const positionOf = (line: string, character: string): Position => ({
  line: Number(line),
  character: Number(character),
});

/** The analysis does not always escape its URIs, so both readings are tried. */
export function fileOf(uri: string): string {
  const literal = uri.replace(/^file:\/\//, "").replace(/^\/([a-z])(?::|%3A)/i, "$1:");
  return realPath(fs.existsSync(literal) ? literal : fileURLToPath(uri));
}
