// The plain-call text of a file, its "twin", with positions mapped both ways.
import { applyInOrder } from "../text/edits.ts";
import { firstIndex, type Span } from "../text/lines.ts";
import type { Folded } from "./analyse.ts";
import { callEdits } from "./calls.ts";
import type { EditList } from "./edit-list.ts";

export class Twin {
  readonly analysis: Folded;
  readonly edits: EditList;
  readonly code: string;
  private knownStarts: Int32Array | undefined;

  /** With `within`, only the uses inside that span become calls. */
  constructor(analysis: Folded, within?: Span) {
    const edits = callEdits(analysis, within);
    this.analysis = analysis;
    this.edits = edits;
    this.code = applyInOrder(analysis.source, edits.count, (index) => edits.at(index));
  }

  /** Where each edit's text starts in `code`. */
  private get starts(): Int32Array {
    const { edits } = this;
    let growth = 0;
    return (this.knownStarts ??= new Int32Array(edits.count).map((_, index) => {
      const start = edits.start(index) + growth;
      growth += edits.text(index).length - (edits.end(index) - edits.start(index));
      return start;
    }));
  }

  /** Where a node that starts at `offset` in the twin starts in the source. */
  sourceStart(offset: number): number {
    const index = this.lastEditBefore(offset + 1);
    if (index < 0) return offset;
    const past = offset - this.endOf(index);
    return past < 0 ? this.edits.start(index) : this.edits.end(index) + past;
  }

  /** Differs from `sourceStart` where text was added or removed at `offset`. */
  sourceEnd(offset: number): number {
    const index = this.lastEditBefore(offset);
    if (index < 0) return offset;
    const past = offset - this.endOf(index);
    // A node ends at a `)` that we added, not after the symbol that the same edit removes.
    return past < 0 ? this.edits.start(index) : this.edits.end(index) + past;
  }

  /** A function's name maps to its operator. Other added text has no place of its own. */
  sourceSpan({ start, end }: Span): Span & { isAdded: boolean } {
    const index = this.lastEditBefore(start + 1);
    const isInEdit = index >= 0 && end <= this.endOf(index) && start < end;
    if (isInEdit && this.edits.call(index) >= 0) {
      const link = this.analysis.chains.link(this.edits.call(index));
      return { start: link.start, end: link.end, isAdded: false };
    }
    const sourceStart = this.sourceStart(start);
    // The compiler makes a few spans that run backwards; an empty one stays empty.
    const sourceEnd = start === end ? sourceStart : this.sourceEnd(end);
    return { start: sourceStart, end: sourceEnd, isAdded: isInEdit };
  }

  /** Where a cursor at `offset` in the source stands in the twin: before any `)` added there. */
  twinOffset(offset: number): number {
    const index = firstIndex(this.edits.count, (at) => this.edits.start(at) >= offset) - 1;
    if (index < 0) return offset;
    return this.endOf(index) + Math.max(0, offset - this.edits.end(index));
  }

  private lastEditBefore(offset: number): number {
    return firstIndex(this.starts.length, (index) => this.starts[index] >= offset) - 1;
  }

  private endOf(index: number): number {
    return this.starts[index] + this.edits.text(index).length;
  }
}
