// `rewrite` over many files: where each twin and source map goes, and what it holds.
import path from "node:path";
import { lineEndingOf } from "../document/line-endings.ts";
import { outlineOf } from "../rewrite/outline.ts";
import { Twin } from "../rewrite/twin.ts";
import { wrongCall } from "../system/failure.ts";
import { identityOf } from "../system/real-path.ts";
import type { SourceFile } from "../system/source-file.ts";
import type { Problem } from "../text/problem.ts";
import { diagnoseFile } from "../workspace/neighbours.ts";
import { Workspace } from "../workspace/workspace.ts";
import { readInput, type Input } from "./inputs.ts";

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

/** Gives the outputs without writing them, or undefined if any input has errors. */
export async function rewriteFiles(
  inputs: Input[],
  flags: RewriteFlags,
  onErrors: (file: SourceFile, errors: Problem[]) => void,
): Promise<Output[] | undefined> {
  const targets = inputs.map((input) => targetOf(input, flags));
  if (!flags.write) checkTargets(inputs, targets, flags);
  const outputs: Output[] = [];
  const workspace = new Workspace();
  let hasErrors = false;
  for (const [index, input] of inputs.entries()) {
    const file = await readInput(input.path);
    const outline = outlineOf(file.text);
    const { errors } = diagnoseFile(file, outline, {}, workspace);
    if (errors.length > 0) onErrors(file, errors);
    hasErrors ||= errors.length > 0;
    const isUntouched = flags.write && outline.annotations.length === 0;
    if (!hasErrors && !isUntouched)
      outputs.push(...outputsOf(file, new Twin(outline), targets[index], flags));
  }
  return hasErrors ? undefined : outputs;
}

const wantsMapFile = (flags: RewriteFlags): boolean =>
  flags.sourceMap === "file" || flags.sourceMap === "auto";

function targetOf(input: Input, { output, outDir, write }: RewriteFlags): string | undefined {
  if (write) return input.path;
  if (outDir !== undefined) return path.join(outDir, input.relative);
  return output === "-" ? undefined : output;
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
  const lineBreak = lineEndingOf(code);
  const url = `data:application/json;charset=utf-8;base64,${Buffer.from(map).toString("base64")}`;
  const comment = `${code.endsWith("\n") ? "" : lineBreak}//# sourceMappingURL=${url}${lineBreak}`;
  return [{ path: target, content: code + comment }];
}
