import fs from "node:fs";
import path from "node:path";
import { findProject } from "../../compiler/project.ts";
import { analyse, type Analysis, type Use } from "../../rewrite/analyse.ts";
import { mask } from "../../rewrite/mask.ts";
import { scratchCopy } from "../../system/scratch.ts";
import { readSource } from "../../system/source-file.ts";
import { Lines, type Position, type Range } from "../../text/lines.ts";
import { targetAt, type Target } from "../../lookup/target.ts";

/** Holds the text that the type information for `file` has its positions from. */
export function compiledTextFile(file: string): string {
  const checksUnsaved = process.env.RESCRIPT_INCREMENTAL_TYPECHECKING === "true";
  const project = checksUnsaved && findProject(path.dirname(file));
  const unsaved = project && path.join(project, "lib", "bs", "___incremental", path.basename(file));
  return unsaved && fs.existsSync(unsaved) ? unsaved : file;
}

/** One state of a source file: saved, unsaved, or as last compiled. */
export class Document {
  readonly path: string;
  readonly lines: Lines;
  readonly analysis: Analysis;

  constructor(file: string, textFile: string = file) {
    const { text } = readSource(textFile);
    this.path = file;
    this.lines = new Lines(text);
    this.analysis = analyse(text, { bindings: true, layout: true });
  }

  static asCompiled(file: string): Document {
    return new Document(file, compiledTextFile(file));
  }

  targetAt(position: Position): Target | undefined {
    return targetAt(this.analysis, this.lines.offset(position));
  }

  /**
   * The use that a range from the analysis is about. It measures a name back from the end of its
   * location, so for an operator only the range's end can be trusted.
   */
  useEndingAt({ end }: Range): Use | undefined {
    const offset = this.lines.offset(end);
    return this.analysis.uses.find(({ link }) => link.start < offset && offset <= link.end);
  }

  /** A temporary file that the analysis can parse, with every position unchanged. */
  masked(folder?: string): string {
    return scratchCopy(this.path, mask(this.analysis), folder);
  }
}
