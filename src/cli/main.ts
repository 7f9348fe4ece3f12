// Sends a command line to ReScript or to our own commands, and loads only the code for that.
import { isLoggingFlag, readCommandLine } from "../rescript/programs/arguments.ts";
import { isProject } from "../rescript/project/config.ts";
import { loadBundle } from "../system/package.ts";
import { runReScript } from "./route.ts";

const OURS =
  /^(enable|disable|pack|exec|format|add|remove|change|suggest|list|rewrite|check|hover|definition|lsp|-h|--help|-V|--version)$/;
const THEIRS = /^(build|watch|clean|compiler-args)$/;

/** Whether to pass the command line to `rescript`. We keep `format`, and our help and version. */
function isForReScript(args: string[]): boolean {
  const first = args.find((arg) => !isLoggingFlag(arg)) ?? "";
  if (OURS.test(first)) return false;
  const { command, words } = readCommandLine(args);
  if (command === "help") return THEIRS.test(words[0] ?? "");
  // `rescript` and `rescript -w` build when run in a project. `rescript FOLDER` builds anywhere.
  return (
    command !== undefined || isProject(words[0] ?? ".") || (first[0] === "-" && isProject("."))
  );
}

export async function main(args: string[]): Promise<number> {
  if (isForReScript(args)) return runReScript(args);
  return loadBundle<{ run: typeof main }>("commands.cjs").run(args);
}
