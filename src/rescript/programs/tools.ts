// The commands of `rescript-tools`. Some reprint a file in place even if it has syntax errors,
// which would destroy its operators.
import type { Outcome } from "../../system/run.ts";

export type ToolsArguments =
  | { kind: "migrate" | "reprint"; file: string; printsResult: boolean }
  | { kind: "migrate-all"; root: string }
  /** The command parses the file, and changes nothing. */
  | { kind: "read"; file: string }
  /** The command prints the code blocks of Markdown, or of a source's doc comments, reformatted. */
  | { kind: "extract"; file: string }
  | { kind: "other" };

const writing =
  (kind: "migrate" | "reprint") =>
  (file: string, rest: string[]): ToolsArguments => ({
    kind,
    file,
    printsResult: rest.includes("--stdout"),
  });

const READERS: Record<string, (first: string, rest: string[]) => ToolsArguments> = {
  migrate: writing("migrate"),
  "format-codeblocks": writing("reprint"),
  "migrate-all": (root) => ({ kind: "migrate-all", root }),
  "extract-codeblocks": (file) => ({ kind: "extract", file }),
  "extract-embedded": (_, [file]) => (file ? { kind: "read", file } : { kind: "other" }),
};

export const GUARDED_TOOLS = Object.keys(READERS);

export const readToolsArguments = ([command, first, ...rest]: string[]): ToolsArguments =>
  GUARDED_TOOLS.includes(command) && first ? READERS[command](first, rest) : { kind: "other" };

export const migrateArguments = (file: string): string[] => ["migrate", file];

/** What the tool prints after it has migrated a file in place. */
export const migrationLine = (name: string, isChanged: boolean): string =>
  `${name}: File ${isChanged ? "migrated successfully" : "did not need migration"}\n`;

export const wasMigrated = (stdout: string): boolean => stdout.includes("migrated successfully");

/** The outcome that `extract-codeblocks` has for a block that it cannot read. */
export const extractionError = (message: string): Outcome => ({
  status: 1,
  stdout: `${JSON.stringify({ TAG: "Error", _0: message }, null, 2)}\n`,
  stderr: "",
});
