// The plain-call text of a file, its "twin", with positions mapped both ways.
import { applyEdits } from "../text/edits.ts";
import { firstIndex, type Span } from "../text/lines.ts";
import type { Analysis } from "./analyse.ts";
import { callEdits, type CallEdit } from "./calls.ts";

export class Twin {
  readonly analysis: Analysis;
  readonly edits: CallEdit[];
  readonly code: string;
  /** Where each edit's text starts in `code`. */
  private readonly starts: Int32Array;

  constructor(analysis: Analysis) {
    this.analysis = analysis;
    this.edits = callEdits(analysis);
    this.code = this.edits.length > 0 ? applyEdits(analysis.source, this.edits) : analysis.source;
    this.starts = new Int32Array(this.edits.length);
    let growth = 0;
    this.edits.forEach(({ start, end, text }, index) => {
      this.starts[index] = start + growth;
      growth += text.length - (end - start);
    });
  }

  /** Where a node that starts at `offset` in the twin starts in the source. */
  sourceStart(offset: number): number {
    const index = this.lastEditBefore(offset + 1);
    if (index < 0) return offset;
    const past = offset - this.endOf(index);
    return past < 0 ? this.edits[index].start : this.edits[index].end + past;
  }

  /** Differs from `sourceStart` where text was added or removed at `offset`. */
  sourceEnd(offset: number): number {
    const index = this.lastEditBefore(offset);
    if (index < 0) return offset;
    const past = offset - this.endOf(index);
    // A node ends at a `)` that we added, not after the symbol that the same edit removes.
    return past < 0 ? this.edits[index].start : this.edits[index].end + past;
  }

  /** A function's name maps to its operator. Other added text has no place of its own. */
  sourceSpan({ start, end }: Span): Span & { isAdded: boolean } {
    const index = this.lastEditBefore(start + 1);
    const isInEdit = index >= 0 && end <= this.endOf(index) && start < end;
    const use = isInEdit ? this.edits[index].use : undefined;
    if (use) return { start: use.link.start, end: use.link.end, isAdded: false };
    const sourceStart = this.sourceStart(start);
    // The compiler makes a few spans that run backwards; an empty one stays empty.
    const sourceEnd = start === end ? sourceStart : this.sourceEnd(end);
    return { start: sourceStart, end: sourceEnd, isAdded: isInEdit };
  }

  /** Where a cursor at `offset` in the source stands in the twin: before any `)` added there. */
  twinOffset(offset: number): number {
    const index = firstIndex(this.edits.length, (at) => this.edits[at].start >= offset) - 1;
    if (index < 0) return offset;
    return this.endOf(index) + Math.max(0, offset - this.edits[index].end);
  }

  private lastEditBefore(offset: number): number {
    return firstIndex(this.starts.length, (index) => this.starts[index] >= offset) - 1;
  }

  private endOf(index: number): number {
    return this.starts[index] + this.edits[index].text.length;
  }
}
