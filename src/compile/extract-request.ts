// Answers `rescript-tools extract-codeblocks`, which parses and reprints each code block. The tool
// runs on a copy of its input, in which each block that declares operators is replaced by its twin.
import fs from "node:fs";
import path from "node:path";
import { diagnose } from "../diagnostics/diagnose.ts";
import { compilerStyleReport } from "../report/for-compiler.ts";
import { mapStrings, UnknownFormat } from "../rescript/binary/marshal.ts";
import { mapCodeBlocks, projectAround, typedTreeOf } from "../rescript/programs/code-blocks.ts";
import type { Answer, Request } from "../rescript/programs/program.ts";
import { extractionError } from "../rescript/programs/tools.ts";
import { isPlain, outlineOf } from "../rewrite/outline.ts";
import { Twin } from "../rewrite/twin.ts";
import { mayHaveAnnotation } from "../scope/quick-check.ts";
import { Failure } from "../system/failure.ts";
import { realPath } from "../system/real-path.ts";
import { writeTemporaryFiles } from "../system/scratch.ts";
import { isSourcePath } from "../system/source-file.ts";

export function answerExtract({ args, cwd, program }: Request, given: string): Answer {
  const file = realPath(path.resolve(cwd, given));
  const input = isSourcePath(file) ? typedTreeOf(file) : file;
  const isFile = input && fs.statSync(input, { throwIfNoEntry: false })?.isFile();
  const bytes = isFile ? fs.readFileSync(input) : undefined;
  if (!bytes || !mayHaveAnnotation(bytes.toString("latin1"))) return { passOn: args };

  const reports = new Set<string>();
  const withPlainCalls = (markdown: string): string =>
    mapCodeBlocks(markdown, (code, line) => {
      // The blank lines in front give errors the line numbers of the Markdown.
      const outline = outlineOf("\n".repeat(line) + code);
      if (isPlain(outline)) return code;
      const { errors } = diagnose(outline);
      if (errors.length === 0) return new Twin(outline).code.slice(line);
      reports.add(compilerStyleReport(path.basename(file), outline.source, errors, false));
      return code;
    });

  let copy: string;
  if (input === file) copy = program.scratch.copy(file, withPlainCalls(bytes.toString()));
  else {
    const { entry, files } = projectAround(file, input!, mapDocs(input!, bytes, withPlainCalls));
    const root = program.scratch.path("project");
    writeTemporaryFiles(root, files);
    copy = path.join(root, entry);
  }
  return reports.size > 0 ? extractionError([...reports].join("")) : { passOn: args.with(1, copy) };
}

function mapDocs(file: string, tree: Buffer, change: (markdown: string) => string): Buffer {
  try {
    return mapStrings(tree, (text) =>
      mayHaveAnnotation(text.toString()) ? Buffer.from(change(text.toString())) : text,
    );
  } catch (error) {
    if (!(error instanceof UnknownFormat)) throw error;
    throw new Failure(`The format of ${file} is not recognised: ${error.message}.`);
  }
}
