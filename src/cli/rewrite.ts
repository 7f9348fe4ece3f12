// The command `rewrite`. Nothing is written unless every input is free of errors.
import path from "node:path";
import { listInputs, STANDARD_INPUT } from "../project/inputs.ts";
import { rewriteFiles, type RewriteFlags } from "../project/rewrite.ts";
import { printProblems } from "../report/for-terminal.ts";
import { makeFolder, writeAtomically, writeKeepingLinks } from "../system/atomic-write.ts";
import { ExitStatus, wrongCall } from "../system/failure.ts";
import { print } from "../system/output.ts";
import { isFolder } from "../system/walk.ts";

export async function rewriteCommand(given: string[], flags: RewriteFlags): Promise<number> {
  const paths = given.length > 0 ? given : [STANDARD_INPUT];
  const inputs = listInputs(paths, flags.outDir);
  checkCall(paths, flags);
  const outputs = await rewriteFiles(inputs, flags, printProblems);
  if (!outputs) return ExitStatus.Fault;
  for (const output of outputs) {
    if (output.path === undefined) print(output.content);
    else {
      makeFolder(path.dirname(output.path));
      (flags.write ? writeKeepingLinks : writeAtomically)(output.path, output.content);
      // Lets a signal that came during the write take effect.
      await new Promise(setImmediate);
    }
  }
  return ExitStatus.Success;
}

function checkCall(
  paths: string[],
  { output, outDir, write, sourceMap: mapKind }: RewriteFlags,
): void {
  const writesMany = outDir !== undefined || write;
  if (writesMany && paths.includes(STANDARD_INPUT)) {
    throw wrongCall("--out-dir and --write need files or folders, not standard input.");
  }
  if (!writesMany && (paths.length > 1 || isFolder(paths[0]))) {
    throw wrongCall("Several files or a folder need --out-dir or --write.");
  }
  if (mapKind === "file" && !writesMany && (output ?? "-") === "-") {
    throw wrongCall("A source map file needs -o, --out-dir or --write. Try --source-map=inline.");
  }
}
