// Completion gets a new text at each keystroke, and parsing all of a long file would add a fifth to
// the wait. So only the top-level items around the change are parsed.
import { Document } from "../document/document.ts";
import { annotationsAbove, topLevelLets } from "../document/top-level.ts";
import { isPlain } from "../rewrite/outline.ts";
import { mayHaveAnnotation } from "../scope/quick-check.ts";
import { documentFor } from "./documents.ts";

let lastWhole: Document | undefined;

/** Gives an Excerpt where the change is small, and otherwise the whole Document. */
export function readAround(file: string, text: string, line: number): Document {
  const excerpt =
    lastWhole?.path === file && !isPlain(lastWhole) ? excerptOf(lastWhole, text, line) : undefined;
  return excerpt ?? (lastWhole = documentFor(file, text));
}

/** Some top-level items at their original line numbers, with the annotations that they need. */
export class Excerpt extends Document {
  constructor(
    file: string,
    text: string,
    private readonly before: string[],
    private readonly after: string[],
  ) {
    super(text, file);
  }

  /** The whole file's twin: `code`, the excerpt's own twin, between the unchanged lines. */
  wholeTwin(code: string): string {
    const own = code.split("\n").slice(this.before.length);
    return [...this.before, ...own, ...this.after].join("\n");
  }
}

function excerptOf(known: Document, text: string, line: number): Excerpt | undefined {
  const [old, now] = [known.source.split("\n"), text.split("\n")];
  let [head, tail] = [0, 0];
  while (head < line && head < old.length && old[head] === now[head]) head++;
  const longestTail = Math.min(now.length - line - 1, old.length - head);
  while (tail < longestTail && old.at(-tail - 1) === now.at(-tail - 1)) tail++;

  const starts = topLevelLets(known);
  const from = starts.find((start) => start < head);
  const to = starts.findLast((start) => start >= old.length - tail) ?? old.length;
  if (from === undefined) return undefined;
  const items = now.slice(from, now.length - (old.length - to)).join("\n");
  const replaced = old.slice(from, to).join("\n");
  if (items.length > text.length / 2 || mayHaveAnnotation(items + replaced)) return undefined;

  const annotations = annotationsAbove(known, known.lines.starts[from]);
  const gap = "\n".repeat(from - annotations.split("\n").length + 1);
  const twin = known.twin.code.split("\n");
  return new Excerpt(known.path, annotations + gap + items, twin.slice(0, from), twin.slice(to));
}
