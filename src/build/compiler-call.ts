// Answers one call to the stand-in `bsc.exe` on a source with operators, in a process of its own.
// This is the complete route; the resident helper only speeds up its common case.
import fs from "node:fs";
import path from "node:path";
import { valueOf, wantsColour } from "../compiler/arguments.ts";
import { compilerStyleReport, painter } from "../compiler/code-frame.ts";
import { repairMessages } from "../compiler/messages.ts";
import { reportProblems } from "../compiler/syntax-errors.ts";
import { analyse } from "../rewrite/analyse.ts";
import { capture, type Outcome } from "../system/run.ts";
import { scratchFolder } from "../system/scratch.ts";
import { readSource } from "../system/source-file.ts";
import { ParseStep } from "./parse-step.ts";

/** `args` ends with the source file. */
export async function compile(bsc: string, args: string[]): Promise<Outcome> {
  const flags = args.slice(0, -1);
  const sourcePath = flags.includes("-absname") ? path.resolve(args.at(-1)!) : args.at(-1)!;
  const { text, fault } = readSource(sourcePath);
  const hasColour = wantsColour(flags);
  if (fault) {
    const stderr = compilerStyleReport(sourcePath, text, [fault], painter(hasColour));
    return { status: 1, stdout: "", stderr };
  }

  const analysis = analyse(text);
  if (analysis.problems.length === 0) {
    return compileTwin(bsc, flags, new ParseStep(sourcePath, analysis, scratchFolder()));
  }
  const stderr = await reportProblems(bsc, sourcePath, analysis, hasColour);
  // For half-typed code the editor still wants types. Messages about them would be guesses.
  if (flags.includes("-ignore-parse-errors")) {
    await compileTwin(bsc, flags, new ParseStep(sourcePath, analysis, scratchFolder()));
  }
  return { status: 1, stdout: "", stderr };
}

async function compileTwin(bsc: string, flags: string[], step: ParseStep): Promise<Outcome> {
  const { sourcePath, twinPath, twinAst } = step;
  const parsed = await capture(bsc, [...flags, "-bs-ast", "-o", twinAst, twinPath]);
  parsed.stderr = step.repair(parsed.stderr);
  if (parsed.status !== 0 || !fs.existsSync(twinAst)) return parsed;

  const prefix = outputPrefix(flags, sourcePath);
  if (flags.includes("-bs-ast")) step.writeAst(prefix + path.extname(twinAst));
  if (flags.includes("-bs-ast") || flags.includes("-bs-syntax-only")) return parsed;

  fs.writeFileSync(twinAst, step.movedAst());
  const compiled = await capture(bsc, [...flags, "-o", `${prefix}.cmj`, twinAst]);
  const messages = repairMessages(compiled.stderr, {
    sourcePath,
    source: step.twin.analysis.source,
  });
  return { ...compiled, stderr: parsed.stderr + messages };
}

/** The path, without an extension, that the compiler would give its outputs. */
function outputPrefix(flags: string[], sourcePath: string): string {
  const output = valueOf(flags, "-o");
  const { dir, name } = path.parse(output ?? sourcePath);
  const namespace = output === undefined ? valueOf(flags, "-bs-ns") : undefined;
  return path.join(dir, namespace ? `${name}-${namespace}` : name);
}
