// Answers a request to `rescript-tools.exe`: the tool itself never reprints a file with operators.
import fs from "node:fs";
import path from "node:path";
import { lineEndingOf, withLineEnding } from "../document/line-endings.ts";
import { documentOf, reportRefusal } from "../format/format.ts";
import { compilerFor } from "../project/batches.ts";
import { replaceSource } from "../project/changes.ts";
import { diagnoseFile } from "../workspace/neighbours.ts";
import { compilerStyleReport } from "../report/for-compiler.ts";
import { codeBlocksOf } from "../rescript/programs/code-blocks.ts";
import { failed, type Answer, type Request, type Program } from "../rescript/programs/program.ts";
import {
  migrateArguments,
  migrationLine,
  readToolsArguments,
  wasMigrated,
} from "../rescript/programs/tools.ts";
import { isProject } from "../rescript/project/config.ts";
import { packageSources } from "../rescript/project/sources.ts";
import { mask } from "../rewrite/mask.ts";
import { isPlain, outlineOf } from "../rewrite/outline.ts";
import { Failure } from "../system/failure.ts";
import { realPath } from "../system/real-path.ts";
import { inParallel, type Outcome } from "../system/run.ts";
import { isSourcePath, readSource } from "../system/source-file.ts";
import { answerExtract } from "./extract-request.ts";
import { migrate } from "./migrate.ts";

export async function answerTools(request: Request): Promise<Answer> {
  const { args, cwd, program } = request;
  const tool = readToolsArguments(args);
  if (tool.kind === "migrate-all") return migrateAll(request, path.resolve(cwd, tool.root));
  if (tool.kind === "other") return { passOn: args };
  if (tool.kind === "extract") return answerExtract(request, tool.file);
  const file = path.resolve(cwd, tool.file);
  if (!hasOperators(file)) return { passOn: args };

  if (tool.kind === "migrate") return migrateFile(program, realPath(file), tool.printsResult);
  const { text } = readSource(file);
  if (tool.kind === "read") {
    const copy = isSourcePath(file) ? program.scratch.copy(file, mask(outlineOf(text))) : file;
    return { passOn: args.with(args.lastIndexOf(tool.file), copy) };
  }
  return { status: 0, stdout: tool.printsResult ? text : "", stderr: leftAlone(tool.file) };
}

function hasOperators(file: string): boolean {
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return false;
  const { text } = readSource(file);
  // A doc comment is Markdown too, and may open with a code block.
  const blocks = codeBlocksOf(isSourcePath(file) ? text.replace(/\/\*\*+/g, "\n") : text);
  if (/^[ \t*]*@@infix\b/m.test(text) || blocks.some((code) => !isPlain(outlineOf(code))))
    return true;
  if (!isSourcePath(file)) return false;
  const outline = outlineOf(text);
  // A file without annotations may still use operators, if the user forgot to declare them.
  return !isPlain(outline) || diagnoseFile({ path: file }, outline).errors.length > 0;
}

const leftAlone = (file: string): string =>
  `${file}: left as it is, since this tool would break its operators. Make any change by hand.\n`;

/** Migrates a file that may have operators, and answers as the tool does. */
async function migrateFile(tools: Program, name: string, printsResult = false): Promise<Outcome> {
  const file = readSource(name);
  const outline = outlineOf(file.text);
  const { errors } = diagnoseFile(file, outline);
  if (errors.length > 0) return failed(compilerStyleReport(file.path, file.text, errors, false));
  // Only its doc comments have operators, and the tool changes no comment.
  if (isPlain(outline))
    return tools.run([...migrateArguments(file.path), ...(printsResult ? ["--stdout"] : [])]);

  const original = documentOf(file);
  const compiler = await compilerFor(path.dirname(file.path));
  try {
    const { text, notes } = await migrate(tools, compiler, original);
    const isChanged = text !== original.source;
    const written = isChanged ? withLineEnding(text, lineEndingOf(file.text)) : file.text;
    if (isChanged && !printsResult) replaceSource(file, written);
    const stdout = printsResult ? written : migrationLine(path.basename(file.path), isChanged);
    return { status: 0, stdout, stderr: notes.map((note) => `${note}\n`).join("") };
  } catch (error) {
    if (error instanceof Failure) return failed(`${file.path}: left as it is. ${error.message}\n`);
    return failed(await reportRefusal(compiler.printer, original, error));
  } finally {
    compiler.printer.bsc.scratch.clear();
  }
}

async function migrateAll({ args, program }: Request, root: string): Promise<Answer> {
  const files = isProject(root) ? packageSources(realPath(root)) : [];
  const ours = new Set(files.filter(hasOperators));
  if (ours.size === 0) return { passOn: args };

  const count = { migrated: 0, unchanged: 0, failed: 0 };
  let complaints = "";
  await inParallel(files, async (file) => {
    const { status, stdout, stderr } = await (ours.has(file)
      ? migrateFile(program, file)
      : program.run(migrateArguments(file)));
    count[status !== 0 ? "failed" : wasMigrated(stdout) ? "migrated" : "unchanged"]++;
    complaints += stderr;
  });
  const counts = Object.entries(count).map((entry) => entry.join(" "));
  const stdout = `Migration summary: ${counts.join(", ")}, total ${files.length}\n`;
  return { status: count.failed > 0 ? 1 : 0, stdout, stderr: complaints };
}
