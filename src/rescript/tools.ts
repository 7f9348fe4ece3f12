// `rescript-tools`. Some of its commands reprint whatever the parser made of a file, errors or not,
// and write that in place.

export type ToolsCall =
  | { kind: "reprint"; file: string; printsResult: boolean }
  | { kind: "reprint-all"; root: string }
  /** It parses the file. `doc` and `extract-codeblocks` read the build's typed tree instead. */
  | { kind: "read"; file: string }
  | { kind: "other" };

export function readToolsCall([command, first, ...rest]: string[]): ToolsCall {
  if (first === undefined) return { kind: "other" };
  if (command === "migrate" || command === "format-codeblocks")
    return { kind: "reprint", file: first, printsResult: rest.includes("--stdout") };
  if (command === "migrate-all") return { kind: "reprint-all", root: first };
  if (command === "extract-embedded" && rest.length > 0) return { kind: "read", file: rest[0] };
  return { kind: "other" };
}

export const migrateArguments = (file: string): string[] => ["migrate", file];

export const wasMigrated = (stdout: string): boolean => stdout.includes("migrated successfully");
