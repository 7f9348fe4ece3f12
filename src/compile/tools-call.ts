// Answers a call to `rescript-tools.exe`: a file with operators is never reprinted.
import fs from "node:fs";
import path from "node:path";
import { diagnoseFile } from "../project/diagnose-file.ts";
import { codeBlocksOf } from "../rescript/programs/code-blocks.ts";
import type { Answer, Call } from "../rescript/programs/program.ts";
import { migrateArguments, readToolsCall, wasMigrated } from "../rescript/programs/tools.ts";
import { isProject, packageSources } from "../rescript/project/config.ts";
import { mask } from "../rewrite/mask.ts";
import { isPlain, outlineOf } from "../rewrite/outline.ts";
import { inParallel } from "../system/run.ts";
import { isSourcePath, readSource } from "../system/source-file.ts";
import { extractCall } from "./extract-call.ts";

export async function toolsCall(call: Call): Promise<Answer> {
  const { args, cwd, program } = call;
  const tool = readToolsCall(args);
  if (tool.kind === "reprint-all") return migrateAll(call, path.resolve(cwd, tool.root));
  if (tool.kind === "other") return { passOn: args };
  if (tool.kind === "extract") return extractCall(call, tool.file);
  const file = path.resolve(cwd, tool.file);
  if (!hasOperators(file)) return { passOn: args };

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

async function migrateAll({ args, program }: Call, root: string): Promise<Answer> {
  const files = isProject(root) ? packageSources(root) : [];
  const left = files.filter(hasOperators);
  if (left.length === 0) return { passOn: args };

  const count = { migrated: 0, unchanged: 0, failed: 0, "left as they are": left.length };
  let complaints = left.map(leftAlone).join("");
  await inParallel(
    files.filter((file) => !left.includes(file)),
    async (file) => {
      const { status, stdout, stderr } = await program.run(migrateArguments(file));
      count[status !== 0 ? "failed" : wasMigrated(stdout) ? "migrated" : "unchanged"]++;
      complaints += stderr;
    },
  );
  const counts = Object.entries(count).map((entry) => entry.join(" "));
  const stdout = `Migration summary: ${counts.join(", ")}, total ${files.length}\n`;
  return { status: count.failed > 0 ? 1 : 0, stdout, stderr: complaints };
}
