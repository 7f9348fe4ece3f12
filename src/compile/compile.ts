// Compiles a source with operators. The compiler parses the twin, we move the AST's locations to
// the user's file, and the compiler then compiles that AST.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { Outline } from "../parser/records.ts";
import { repairMessages } from "../report/repair.ts";
import { moveAst, moveTypedTree, type Move } from "../rescript/binary/ast-file.ts";
import { UnknownFormat } from "../rescript/binary/marshal.ts";
import { isInStore, sharedOperators } from "../rescript/installation/store.ts";
import { RECOMMENDED } from "../rescript/installation/versions.ts";
import { isOutOfSpace } from "../rescript/messages/reading.ts";
import {
  astExtension,
  compileArguments,
  outputPrefix,
  parseArguments,
  withoutTreeDumps,
} from "../rescript/programs/arguments.ts";
import type { CompilerArguments } from "../rescript/programs/arguments.ts";
import type { Request } from "../rescript/programs/program.ts";
import { Twin } from "../rewrite/twin.ts";
import { attempt, Failure } from "../system/failure.ts";
import { realPath } from "../system/real-path.ts";
import type { Outcome } from "../system/run.ts";
import { leaveCues } from "./cues.ts";
import { hideSymbols, mustHideSymbols } from "./hide-symbols.ts";
import { writeOurAst } from "./our-asts.ts";
import { rememberTwinTree } from "./twin-tree.ts";

export async function compile(
  request: Request,
  { flags, job }: CompilerArguments,
  sourcePath: string,
  outline: Outline,
): Promise<Outcome> {
  const { program, cwd } = request;
  const file = realPath(path.resolve(cwd, sourcePath));
  if (isInStore(file)) throw sharedOperators(file);
  const twin = new Twin(outline);
  const twinPath = program.scratch.copy(sourcePath, twin.code);
  const move = { twin, twinPath, sourcePath };
  const prefix = outputPrefix(flags, sourcePath);
  const runOnTwin = async (args: string[]): Promise<Outcome> => {
    const outcome = await program.run(args);
    const subject = { sourcePath, outline, copyPath: twinPath, twin };
    return { ...outcome, stderr: repairMessages(outcome.stderr, subject) };
  };

  // The editor wants only messages and the typed tree, which one run of the compiler gives.
  if (job === "check") {
    const checked = await runOnTwin(compileArguments(flags, twinPath, prefix));
    const typedTree = path.resolve(cwd, prefix + (sourcePath.endsWith("i") ? ".cmti" : ".cmt"));
    const isMoved = tryMovingTypedTree(typedTree, move);
    if (mustHideSymbols(request, typedTree)) hideSymbols(typedTree, sourcePath, outline);
    if (isMoved) return checked;
  }

  const twinAst = program.scratch.path(`twin${astExtension(sourcePath)}`);
  const isLastRun = job === "parse" || job === "syntax";
  const parseFlags = isLastRun ? flags : withoutTreeDumps(flags);
  const parsed = await runOnTwin(parseArguments(parseFlags, twinPath, twinAst));
  if (parsed.status !== 0 && isOutOfSpace(parsed.stderr))
    throw new Failure(`Cannot write a temporary file in ${os.tmpdir()}: the disk is full.`);
  // With a flag such as `-v`, the compiler prints something and never parses the file.
  const isUnread = parsed.stdout !== "" && !fs.existsSync(twinAst);
  if (parsed.status !== 0 || job === "syntax" || isUnread) return parsed;
  const ast = movedAst(twinAst, move);
  if (job === "parse") {
    writeOurAst(path.resolve(cwd, prefix + astExtension(sourcePath)), ast);
    leaveCues(cwd, outline);
    return parsed;
  }

  fs.writeFileSync(twinAst, ast);
  const compiled = await program.run(compileArguments(flags, twinAst, prefix));
  const messages = repairMessages(compiled.stderr, { sourcePath, outline });
  return { ...compiled, stderr: parsed.stderr + messages };
}

function movedAst(file: string, move: Move & { twin: Twin }): Buffer {
  const ast = attempt(`read ${file}`, () => fs.readFileSync(file));
  try {
    return moveAst(ast, move);
  } catch (error) {
    if (!(error instanceof UnknownFormat)) throw error;
    throw new Failure(
      `The compiler wrote the syntax tree of ${move.sourcePath} in an AST format that is not ` +
        `recognised: ${error.message}. Use ${RECOMMENDED.tested}, or update rescript-infix.`,
    );
  }
}

/** Moves a typed tree to the user's positions, in place. False if its format is unknown. */
function tryMovingTypedTree(file: string, move: Move): boolean {
  try {
    if (!fs.existsSync(file)) return true;
    const tree = fs.readFileSync(file);
    fs.writeFileSync(file, moveTypedTree(tree, move));
    if (tree.includes(move.twinPath)) rememberTwinTree(file, tree);
    return true;
  } catch (error) {
    if (error instanceof UnknownFormat) return false;
    throw error;
  }
}
