// Answers a call to `bsc.exe`.
import fs from "node:fs";
import path from "node:path";
import {
  hasWarningsOff,
  readCompilerCall,
  valueOf,
  wantsColour,
  type CompilerCall,
} from "../rescript/arguments.ts";
import { sourcePathOf } from "../rescript/ast-file.ts";
import { compilerStyleReport, painter } from "../rescript/code-frame.ts";
import { repairMessages, syntaxErrorPlaces, withSafeAdvice } from "../rescript/messages.ts";
import { isRedirected } from "../rescript/path-table.ts";
import { failed, type Answer, type Call } from "../rescript/program.ts";
import { reportProblems } from "../rescript/syntax-errors.ts";
import { outlineOf, isPlain, type Outline } from "../rewrite/outline.ts";
import { Twin } from "../rewrite/twin.ts";
import { warningsOf } from "../rewrite/warnings.ts";
import type { Outcome } from "../system/run.ts";
import { isSourcePath, readSource, type SourceFile } from "../system/source-file.ts";
import type { Problem } from "../text/problem.ts";
import { compile } from "./compile.ts";
import { forgottenIn } from "./forgotten.ts";

type Input = SourceFile & { outline: Outline };

export async function compilerCall(call: Call): Promise<Answer> {
  const { args, program } = call;
  const code = valueOf(args, "-e");
  if (code !== undefined) return withTwinAfter("-e", args, "-e", outlineOf(code), String);
  const reprinted = readInput(call, valueOf(args, "-reprint-source") ?? "");
  if (reprinted && !isPlain(reprinted.outline)) {
    const copy = (twin: string): string => program.scratch.copy(reprinted.path, twin);
    return withTwinAfter("-reprint-source", args, reprinted.path, reprinted.outline, copy);
  }

  const compiler = readCompilerCall(args);
  const inputs = compiler.files.map((file) => readInput(call, file));
  // A syntax error may come from a forgotten annotation, so the messages are reviewed.
  if (inputs.every((input) => !input || isPlain(input.outline)))
    return { passOn: args, isReviewed: compiler.job !== "format" };

  const outcomes: Outcome[] = [];
  for (const [index, input] of inputs.entries()) {
    if (outcomes.some(({ status }) => status !== 0)) break;
    if (input && compiler.job === "format")
      outcomes.push(await (await import("./format-call.ts")).formatCall(call, input));
    else if (input) outcomes.push(await compileOrReport(call, compiler, input));
    else outcomes.push(await program.run([...compiler.flags, compiler.files[index]]));
  }
  return {
    status: outcomes.at(-1)!.status,
    stdout: outcomes.map(({ stdout }) => stdout).join(""),
    stderr: withAdvice(call, outcomes.map(({ stderr }) => stderr).join("")),
  };
}

/** For the flags that take the program as their value. */
function withTwinAfter(
  flag: string,
  args: string[],
  name: string,
  outline: Outline,
  asValue: (twin: string) => string,
): Answer {
  const { source, problems } = outline;
  if (problems.length > 0) return failed(report(args, name, source, problems));
  return { passOn: args.with(args.lastIndexOf(flag) + 1, asValue(new Twin(outline).code)) };
}

/** Undefined for an AST, and for a file that the compiler will report as missing. */
function readInput({ cwd, args }: Call, file: string): Input | undefined {
  const absolute = path.resolve(cwd, file);
  if (!isSourcePath(file) || !fs.existsSync(absolute)) return undefined;
  const source = readSource(absolute);
  const shown = args.includes("-absname") ? absolute : file;
  return { ...source, path: shown, outline: outlineOnce(source.text) };
}

let latest: Outline | undefined;

const outlineOnce = (text: string): Outline =>
  latest?.source === text ? latest : (latest = outlineOf(text));

/** Does the first steps of the call that is about to come for `file`, while their code is cold. */
export function prepareFor(file: string): void {
  const outline = outlineOnce(readSource(file).text);
  if (!isPlain(outline)) void [new Twin(outline), warningsOf(outline)];
}

const report = (args: string[], file: string, text: string, problems: Problem[]): string =>
  compilerStyleReport(file, text, problems, painter(wantsColour(args)));

async function compileOrReport(call: Call, compiler: CompilerCall, input: Input): Promise<Outcome> {
  const { path: file, text, fault, outline } = input;
  if (fault) return failed(report(call.args, file, text, [fault]));
  if (outline.problems.length === 0) {
    const outcome = await compile(call, compiler, file, outline);
    const messages = withForgotten(call, input, outcome.stderr);
    return { ...outcome, stderr: warningsFor(call, input) + messages };
  }
  const messages = await reportProblems(call.program, file, outline, wantsColour(call.args));
  // For half-typed code the editor still wants types. Messages about them would be guesses.
  if (compiler.job === "check") await compile(call, compiler, file, outline);
  return failed(withForgotten(call, input, messages));
}

/** Nobody can act on a warning about a dependency. */
function warningsFor({ cwd, args }: Call, { path: file, text, outline }: Input): string {
  const isInstalled = path.resolve(cwd, file).split(path.sep).includes("node_modules");
  return isInstalled || hasWarningsOff(args) ? "" : report(args, file, text, warningsOf(outline));
}

/** Goes over what the compiler said about a file that was passed on to it. */
export function reviewCompilerCall(call: Call, outcome: Outcome): Outcome {
  const [file] = readCompilerCall(call.args).files;
  let messages = withAdvice(call, outcome.stderr);
  if (file && messages !== "") {
    const absolute = path.resolve(call.cwd, file);
    const isAst = !isSourcePath(file) && fs.existsSync(absolute);
    const input = readInput(call, (isAst && sourcePathOf(fs.readFileSync(absolute))) || file);
    if (input && !isAst) messages = withForgotten(call, input, messages);
    else if (input && !isPlain(input.outline))
      messages = repairMessages(messages, { sourcePath: input.path, outline: input.outline });
  }
  return { ...outcome, stderr: messages };
}

const withAdvice = ({ program }: Call, messages: string): string =>
  messages === "" || isRedirected(path.dirname(program.path)) ? messages : withSafeAdvice(messages);

/** What follows a symbol that the compiler cannot read is noise, so those errors are left out. */
function withForgotten({ cwd, args }: Call, input: Input, messages: string): string {
  const places = syntaxErrorPlaces(messages);
  if (places.length === 0) return messages;
  const forgotten = forgottenIn(path.resolve(cwd, input.path), input.text, places);
  return forgotten.length > 0 ? report(args, input.path, input.text, forgotten) : messages;
}
