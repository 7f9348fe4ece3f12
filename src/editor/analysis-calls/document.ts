import fs from "node:fs";
import path from "node:path";
import { targetAtCaret, type Target } from "../../lookup/target.ts";
import { unsavedCopy } from "../../rescript/build-folder.ts";
import type { Call, Program } from "../../rescript/program.ts";
import { findProject } from "../../rescript/project.ts";
import { outlineOf, type Outline, type Use } from "../../rewrite/outline.ts";
import { mask } from "../../rewrite/mask.ts";
import { realPath } from "../../system/real-path.ts";
import { readSource } from "../../system/source-file.ts";
import { Lines, type Position, type Range } from "../../text/lines.ts";

/** Holds the text that the type information for `file` has its positions from. */
export function compiledTextFile({ checksUnsaved }: Call, file: string): string {
  const project = checksUnsaved && findProject(path.dirname(file));
  const unsaved = project && unsavedCopy(project, file);
  return unsaved && fs.existsSync(unsaved) ? unsaved : file;
}

interface Reading {
  lines: Lines;
  outline: Outline;
  masked?: string;
}

/** An editor asks many things of one text, and the helper lives to answer them all. */
const readings: Reading[] = [];
const READINGS_KEPT = 8;

function readingOf(text: string): Reading {
  const known = readings.find(({ lines }) => lines.text === text);
  if (known) return known;
  const outline = outlineOf(text, { bindings: true, layout: true });
  const reading = { lines: new Lines(text), outline };
  if (outline.layout) readings.unshift(reading);
  readings.splice(READINGS_KEPT);
  return reading;
}

/** One state of a source file: saved, unsaved, or as last compiled. */
export class Document {
  readonly path: string;
  readonly lines: Lines;
  readonly outline: Outline;
  private readonly reading: Reading;

  constructor(file: string, textFile: string = file) {
    this.path = file;
    this.reading = readingOf(readSource(textFile).text);
    this.lines = this.reading.lines;
    this.outline = this.reading.outline;
  }

  static asCompiled(call: Call, file: string): Document {
    return new Document(realPath(file), compiledTextFile(call, file));
  }

  targetAt(position: Position): Target | undefined {
    return targetAtCaret(this.outline, this.lines.offset(position));
  }

  /**
   * The use that a range from the analysis is about. It measures a name back from the end of its
   * location, so for an operator only the range's end can be trusted.
   */
  useEndingAt({ end }: Range): Use | undefined {
    const offset = this.lines.offset(end);
    return this.outline.uses.find(({ link }) => link.start < offset && offset <= link.end);
  }

  /** A temporary file that the analysis can parse, with every position unchanged. */
  masked({ scratch }: Program, folder?: string): string {
    return scratch.copy(this.path, (this.reading.masked ??= mask(this.outline)), folder);
  }
}
