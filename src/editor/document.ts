import { targetAtCaret, type Target } from "../lookup/target.ts";
import { mask } from "../rewrite/mask.ts";
import { outlineOf, type Outline } from "../rewrite/outline.ts";
import { Twin } from "../rewrite/twin.ts";
import { readSource } from "../system/source-file.ts";
import { Lines, type Position } from "../text/lines.ts";

interface Reading {
  lines: Lines;
  outline: Outline;
  mask?: string;
  twin?: Twin;
}

/** An editor asks many things of one text. */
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
  /** Empty for a text that is not on disk. */
  readonly path: string;
  readonly lines: Lines;
  readonly outline: Outline;
  private readonly reading: Reading;

  constructor(file: string, text: string) {
    this.path = file;
    this.reading = readingOf(text);
    this.lines = this.reading.lines;
    this.outline = this.reading.outline;
  }

  static read(file: string, textFile: string = file): Document {
    return new Document(file, readSource(textFile).text);
  }

  get mask(): string {
    return (this.reading.mask ??= mask(this.outline));
  }

  get twin(): Twin {
    return (this.reading.twin ??= new Twin(this.outline));
  }

  targetAt(position: Position): Target | undefined {
    return targetAtCaret(this.outline, this.lines.offset(position));
  }
}
