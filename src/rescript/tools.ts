// `rescript-tools`. Some of its commands reprint whatever the parser made of a file, errors or not,
// and write that in place.

export type ToolsCall =
  | { kind: "reprint"; file: string; printsResult: boolean }
  | { kind: "reprint-all"; root: string }
  /** It parses the file. `doc` reads the build's typed tree instead. */
  | { kind: "read"; file: string }
  | { kind: "other" };

const reprint = (file: string, rest: string[]): ToolsCall => ({
  kind: "reprint",
  file,
  printsResult: rest.includes("--stdout"),
});

const READERS: Record<string, (first: string, rest: string[]) => ToolsCall> = {
  migrate: reprint,
  "format-codeblocks": reprint,
  "migrate-all": (root) => ({ kind: "reprint-all", root }),
  "extract-embedded": (_, [file]) => (file ? { kind: "read", file } : { kind: "other" }),
};

export const GUARDED_TOOLS = Object.keys(READERS);

export const readToolsCall = ([command, first, ...rest]: string[]): ToolsCall =>
  GUARDED_TOOLS.includes(command) && first ? READERS[command](first, rest) : { kind: "other" };

export const migrateArguments = (file: string): string[] => ["migrate", file];

export const wasMigrated = (stdout: string): boolean => stdout.includes("migrated successfully");
