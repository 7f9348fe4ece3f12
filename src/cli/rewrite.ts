import fs from "node:fs";
import path from "node:path";
import { outlineOf } from "../rewrite/outline.ts";
import { Twin } from "../rewrite/twin.ts";
import { makeFolder, writeAtomically } from "../system/atomic-write.ts";
import { ExitStatus, wrongCall } from "../system/failure.ts";
import { print } from "../system/output.ts";
import type { SourceFile } from "../system/source-file.ts";
import { isFolder } from "../system/walk.ts";
import { listInputs, readInput, showProblems, STANDARD_INPUT, type Input } from "./inputs.ts";

export interface RewriteFlags {
  output?: string;
  outDir?: string;
  write?: boolean;
  sourceMap?: "file" | "inline" | "auto";
}

interface Output {
  /** Undefined for standard output. */
  path: string | undefined;
  content: string | Buffer;
}

/** Nothing is written unless every input is free of errors. */
export async function rewriteCommand(paths: string[], flags: RewriteFlags): Promise<number> {
  const inputs = listInputs(paths, flags.outDir);
  checkCall(paths, flags);
  const targets = inputs.map((input) => targetOf(input, flags));
  if (!flags.write) checkTargets(inputs, targets, flags);

  const outputs: Output[] = [];
  let hasFaults = false;
  for (const [index, input] of inputs.entries()) {
    const file = await readInput(input.path);
    const outline = outlineOf(file.text);
    const problems = file.fault ? [file.fault] : outline.problems;
    await showProblems(file, problems);
    hasFaults ||= problems.length > 0;
    const isUntouched = flags.write && outline.annotations.length === 0;
    if (!hasFaults && !isUntouched)
      outputs.push(...outputsOf(file, new Twin(outline), targets[index], flags));
  }
  if (hasFaults) return ExitStatus.Fault;

  for (const output of outputs) {
    if (output.path === undefined) print(output.content);
    else {
      makeFolder(path.dirname(output.path));
      writeAtomically(output.path, output.content);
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

const wantsMapFile = (flags: RewriteFlags): boolean =>
  flags.sourceMap === "file" || flags.sourceMap === "auto";

function targetOf(input: Input, { output, outDir, write }: RewriteFlags): string | undefined {
  if (write) return input.path;
  if (outDir !== undefined) return path.join(outDir, input.relative);
  return output === "-" ? undefined : output;
}

/** The same for every path to one file, links included. */
function identityOf(file: string): string {
  if (!fs.existsSync(file)) return path.resolve(file);
  const { dev, ino } = fs.statSync(file, { bigint: true });
  return `${dev}:${ino}`;
}

function checkTargets(inputs: Input[], targets: (string | undefined)[], flags: RewriteFlags): void {
  const sources = new Set(inputs.map((input) => identityOf(input.path)));
  const writers = new Map<string, string>();
  for (const [index, target] of targets.entries()) {
    if (target === undefined) continue;
    for (const file of wantsMapFile(flags) ? [target, `${target}.map`] : [target]) {
      const identity = identityOf(file);
      if (sources.has(identity))
        throw wrongCall(`${file} is an input. Use --write to rewrite in place.`);
      if (writers.has(identity)) {
        throw wrongCall(
          `Both ${writers.get(identity)} and ${inputs[index].path} would be written to ${file}.`,
        );
      }
      writers.set(identity, inputs[index].path);
    }
  }
}

function outputsOf(
  file: SourceFile,
  twin: Twin,
  target: string | undefined,
  flags: RewriteFlags,
): Output[] {
  const { code, outline } = twin;
  const content = outline.annotations.length === 0 ? file.bytes : code;
  if (!flags.sourceMap) return [{ path: target, content }];

  const sourceName = path
    .relative(path.dirname(target ?? "."), file.path)
    .replaceAll(path.sep, "/");
  const map = JSON.stringify({
    ...twin.sourceMap(sourceName),
    file: target && path.basename(target),
  });
  if (target !== undefined && wantsMapFile(flags)) {
    return [
      { path: target, content },
      { path: `${target}.map`, content: map },
    ];
  }
  const lineBreak = code.includes("\r\n") ? "\r\n" : "\n";
  const url = `data:application/json;charset=utf-8;base64,${Buffer.from(map).toString("base64")}`;
  const comment = `${code.endsWith("\n") ? "" : lineBreak}//# sourceMappingURL=${url}${lineBreak}`;
  return [{ path: target, content: code + comment }];
}
