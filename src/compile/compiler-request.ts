// Answers a request to `bsc.exe`.
import fs from "node:fs";
import path from "node:path";
import { diagnose } from "../diagnostics/diagnose.ts";
import { isPlainCode } from "../parser/parse.ts";
import type { Outline } from "../parser/records.ts";
import { neighboursOf } from "../workspace/neighbours.ts";
import { compilerStyleReport } from "../report/for-compiler.ts";
import { repairMessages, reportErrors, withSafeAdvice } from "../report/repair.ts";
import { sourcePathOf } from "../rescript/binary/ast-file.ts";
import { isRedirected } from "../rescript/installation/path-table.ts";
import { absentBuiltIns, capabilitiesAt } from "../rescript/installation/versions.ts";
import { syntaxErrorPlaces } from "../rescript/messages/reading.ts";
import {
  hasWarningsOff,
  isBuildParse,
  outputPrefix,
  readCompilerArguments,
  valueOf,
  wantsColour,
} from "../rescript/programs/arguments.ts";
import type { CompilerArguments } from "../rescript/programs/arguments.ts";
import { failed, type Answer, type Request } from "../rescript/programs/program.ts";
import { COPY_EXTENSION } from "../rescript/project/build-folder.ts";
import { isPlain, outlineOf } from "../rewrite/outline.ts";
import { Twin } from "../rewrite/twin.ts";
import { unlessFailing } from "../system/failure.ts";
import { meanwhile, type Outcome } from "../system/run.ts";
import { isSourcePath, readSource, type SourceFile } from "../system/source-file.ts";
import { stampOf } from "../system/stamp.ts";
import type { Problem } from "../text/problem.ts";
import { renameNotices } from "../workspace/rename-notice.ts";
import { compile } from "./compile.ts";
import { hideSymbols, mustHideSymbols } from "./hide-symbols.ts";
import { missingFunctions } from "./missing-functions.ts";

type Input = SourceFile & { outline: Outline };

export async function answerCompiler(request: Request): Promise<Answer> {
  const { args, program } = request;
  const code = valueOf(args, "-e");
  if (code !== undefined) return withTwinAfter("-e", args, "-e", outlineOf(code), String);
  const reprinted = readInput(request, valueOf(args, "-reprint-source") ?? "");
  if (reprinted && !isPlain(reprinted.outline)) {
    const copy = (twin: string): string => program.scratch.copy(reprinted.path, twin);
    return withTwinAfter("-reprint-source", args, reprinted.path, reprinted.outline, copy);
  }

  const compiler = readCompilerArguments(args);
  const inputs = compiler.files.map((file) => readInput(request, file));
  // A plain file may be saved with operators before the compiler reads it, so a build's is not just passed on.
  if (isBuildParse(compiler) && inputs[0] && isPlain(inputs[0].outline))
    return compileLatest(request, compiler, inputs[0]);
  // A syntax error may come from a forgotten annotation, so the messages are reviewed.
  if (inputs.every((input) => !input || isPlain(input.outline))) {
    const mayLackAnnotation = (text: string): boolean =>
      absentBuiltIns(capabilitiesAt(program.path)).some((one) => text.includes(one)) ||
      !isPlainCode(text);
    const isReviewed =
      compiler.job !== "format" || inputs.some((input) => input && mayLackAnnotation(input.text));
    return { passOn: args, isReviewed };
  }

  const outcomes: Outcome[] = [];
  for (const [index, input] of inputs.entries()) {
    if (outcomes.some(({ status }) => status !== 0)) break;
    if (input && compiler.job === "format")
      outcomes.push(await (await import("./format-request.ts")).answerFormat(request, input));
    else if (input) outcomes.push(await compileLatest(request, compiler, input));
    else outcomes.push(await program.run([...compiler.flags, compiler.files[index]]));
  }
  return {
    status: outcomes.at(-1)!.status,
    stdout: outcomes.map(({ stdout }) => stdout).join(""),
    stderr: withAdvice(request, outcomes.map(({ stderr }) => stderr).join("")),
  };
}

/** For `-e` and `-reprint-source`: passes the request on with the twin as that flag's value. */
function withTwinAfter(
  flag: string,
  args: string[],
  name: string,
  outline: Outline,
  asValue: (twin: string) => string,
): Answer {
  const { errors } = diagnose(outline);
  if (errors.length > 0)
    return failed(compilerStyleReport(name, outline.source, errors, wantsColour(args)));
  return { passOn: args.with(args.lastIndexOf(flag) + 1, asValue(new Twin(outline).code)) };
}

/** Reads and parses a source. Undefined for an AST, or a missing file, which `bsc` reports. */
function readInput({ cwd, args }: Request, file: string): Input | undefined {
  const absolute = path.resolve(cwd, file);
  if (!isSourcePath(file) || !fs.existsSync(absolute)) return undefined;
  const source = readSource(absolute);
  const shown = args.includes("-absname") ? absolute : file;
  return { ...source, path: shown, outline: outlineOf(source.text) };
}

/** A file that is saved without end must not hold up the build. */
const MOST_TRIES = 20;

/**
 * Compiles the file again if it was saved meanwhile. A build takes any output that is newer than its
 * source for up to date, so output from the older text would be kept by every later build.
 */
async function compileLatest(
  request: Request,
  compiler: CompilerArguments,
  first: Input,
): Promise<Outcome> {
  const file = path.resolve(request.cwd, first.path);
  const stamp = (): string | undefined => unlessFailing(() => stampOf(file));
  for (let [input, tries] = [first, 1]; ; tries++) {
    const before = stamp();
    // The compiler reads a plain file itself. It gets a copy if the file is gone, or keeps changing.
    const readsFile =
      isBuildParse(compiler) && isPlain(input.outline) && before && tries < MOST_TRIES;
    const outcome = readsFile
      ? await reviewCompiler(request, await request.program.run(request.args))
      : await compileOrReport(request, compiler, input);
    // The editor stops a check of unsaved text itself, at the next keystroke.
    if (compiler.job === "check" || tries === MOST_TRIES) return outcome;
    const now = unlessFailing(() => readSource(file)) ?? input;
    // Only the stamp shows that the file held another text for a moment.
    if (now.bytes.equals(input.bytes) && (!readsFile || stamp() === before)) return outcome;
    input = { ...now, path: input.path, outline: outlineOf(now.text) };
  }
}

async function compileOrReport(
  request: Request,
  compiler: CompilerArguments,
  input: Input,
): Promise<Outcome> {
  const { path: sourcePath, fault, outline } = input;
  const diagnosis = diagnose(outline, { encodingFault: fault });
  if (diagnosis.errors.length === 0) {
    // The warnings are found while the compiler runs. For the editor, that compares this file with all others.
    const neighbours = neighboursOf(path.resolve(request.cwd, sourcePath));
    const [outcome] = await meanwhile(
      compile(request, compiler, sourcePath, outline),
      () =>
        diagnose(outline, { neighbours, rejected: [] })[
          compiler.job === "check" ? "allWarnings" : "warnings"
        ],
    );
    const isChecked =
      compiler.job === "check" && outcome.status === 0 && sourcePath.endsWith(".res");
    const missing = isChecked
      ? await missingFunctions(request, compiler.flags, sourcePath, outline)
      : [];
    return {
      ...outcome,
      stderr: withDiagnosis(request, input, outcome.stderr, missing, neighbours),
    };
  }
  const subject = { sourcePath, outline };
  const messages = await reportErrors(
    request.program,
    subject,
    diagnosis,
    wantsColour(request.args),
  );
  if (fault) return failed(messages);
  // Half-typed code is compiled too, since the editor wants its types. Type errors are dropped.
  if (compiler.job === "check") await compile(request, compiler, sourcePath, outline);
  return failed(withDiagnosis(request, input, messages));
}

/** Adds our hints and errors to what the compiler said about a request that we passed on to it. */
export async function reviewCompiler(request: Request, outcome: Outcome): Promise<Outcome> {
  const { files, flags, job } = readCompilerArguments(request.args);
  // Our formatter can add the annotations for whose lack the compiler's has refused the file.
  const refused =
    job === "format" && outcome.status !== 0 && files.length === 1 && readInput(request, files[0]);
  if (refused) {
    const { answerFormat, surroundingsOf } = await import("./format-request.ts");
    const mended = await answerFormat(request, refused);
    if (mended.status === 0) return mended;
    const { neighbours } = surroundingsOf(request, refused);
    return { ...outcome, stderr: withDiagnosis(request, refused, outcome.stderr, [], neighbours) };
  }
  let messages = withAdvice(request, outcome.stderr);
  const file = path.resolve(request.cwd, files[0] ?? "");
  const isAst = files.length > 0 && !isSourcePath(file) && fs.existsSync(file);
  const hides = isAst && fs.existsSync(file + COPY_EXTENSION) && mustHideSymbols(request, file);
  if (files.length > 0 && (messages !== "" || hides)) {
    const input = readInput(request, (isAst && sourcePathOf(fs.readFileSync(file))) || files[0]);
    if (input && !isAst) messages = withDiagnosis(request, input, messages);
    else if (input && !isPlain(input.outline)) {
      messages = repairMessages(messages, { sourcePath: input.path, outline: input.outline });
      const tree = path.resolve(request.cwd, `${outputPrefix(flags, file)}.cmt`);
      if (hides && file.endsWith(".ast")) hideSymbols(tree, input.path, input.outline);
    }
  }
  return { ...outcome, stderr: messages };
}

const withAdvice = ({ program }: Request, messages: string): string =>
  messages === "" || isRedirected(path.dirname(program.path)) ? messages : withSafeAdvice(messages);

/** Adds our warnings to the compiler's messages, and replaces errors that we explain better. */
function withDiagnosis(
  { cwd, args }: Request,
  input: Input,
  messages: string,
  missing: Problem[] = [],
  neighbours = neighboursOf(path.resolve(cwd, input.path)),
): string {
  const { path: shown, text, outline } = input;
  const isForEditor = readCompilerArguments(args).job === "check";
  const diagnosis = diagnose(outline, {
    neighbours,
    rejected: syntaxErrorPlaces(messages),
    fromEditor: isForEditor
      ? [...missing, ...renameNotices(path.resolve(cwd, shown, ".."), outline)]
      : [],
  });
  const report = (problems: Problem[]): string =>
    problems.length > 0 ? compilerStyleReport(shown, text, problems, wantsColour(args)) : "";
  const errors = diagnosis.defersToCompiler ? messages : report(diagnosis.errors);
  if (outline.problems.length > 0 || hasWarningsOff(args)) return errors;
  return report(isForEditor ? diagnosis.allWarnings : diagnosis.warnings) + errors;
}
