// The edits that turn uses into calls and take annotations out. None adds or removes a line break.
import { BYTE_ORDER_MARK } from "../lexer/lexer.ts";
import { isWordCharacter } from "../lexer/tokens.ts";
import type { AnnotationItem } from "../syntax/outline.ts";
import type { DeclaredOperator } from "../scope/operator.ts";
import type { Span } from "../text/lines.ts";
import { Application, type Folded } from "./analyse.ts";
import { EditList } from "./edit-list.ts";

/** In the order of the output. With `within`, only for the uses inside that span. */
export function callEdits(folded: Folded, within?: Span): EditList {
  const { source, annotations, applications } = folded;
  const edits = new EditList(2 * applications.count + annotations.length + 8);
  if (!within) {
    if (annotations.length > 0 && source.startsWith(BYTE_ORDER_MARK)) edits.add(0, 1, "");
    for (const annotation of annotations) removeAnnotation(source, annotation, edits);
  }
  if (applications.count > 0) new Calls(folded, edits, within).write();
  // Each chain's edits are in order already. Where two chains end together, the inner came first.
  edits.sort();
  return edits;
}

const NONE = -1;

const isBlank = (code: number): boolean => code === 32 || code === 9;

class Calls {
  private readonly folded: Folded;
  private readonly edits: EditList;
  /** By operand: the outermost application that it begins, and how many `)` follow it. */
  private readonly outermost: Int32Array;
  private readonly closers: Int32Array;
  /** By operand: whether a comma takes the place of the operator after it. */
  private readonly isCall: Uint8Array;
  /** By application: the next one inside it that begins with the same operand. */
  private readonly inner: Int32Array;

  constructor(folded: Folded, edits: EditList, within: Span | undefined) {
    const { chains, applications } = folded;
    this.folded = folded;
    this.edits = edits;
    this.outermost = new Int32Array(chains.rows.count).fill(NONE);
    this.closers = new Int32Array(chains.rows.count);
    this.isCall = new Uint8Array(chains.rows.count);
    this.inner = new Int32Array(applications.count);
    for (let index = 0; index < applications.count; index++) {
      const first = applications.get(index, Application.First);
      const last = applications.get(index, Application.Last);
      if (within && (chains.start(first) < within.start || chains.end(last) > within.end)) continue;
      this.inner[index] = this.outermost[first];
      this.outermost[first] = index;
      this.closers[last]++;
      this.isCall[applications.get(index, Application.Link)] = 1;
    }
  }

  write(): void {
    const { source, chains } = this.folded;
    for (let row = 0; row < chains.rows.count; row++) {
      const start = chains.start(row);
      const end = chains.end(row);
      const followsComma = row > 0 && this.isCall[row - 1] === 1;
      if (followsComma && chains.operator(row - 1)!.annotation!.lazyRight)
        this.edits.add(start, start, "() => ");
      this.open(row);
      // An argument cannot begin with a doc comment, though an operand can.
      const beginsArgument = followsComma || this.outermost[row] !== NONE;
      if (
        beginsArgument &&
        start < end &&
        source[start] === "/" &&
        source.startsWith("/**", start)
      ) {
        this.edits.add(start, start, "(");
        this.closers[row]++;
      }
      const closers = ")".repeat(this.closers[row]);
      if (this.isCall[row]) this.separate(row, closers);
      else if (closers) this.edits.add(end, end, closers);
    }
  }

  private open(row: number): void {
    const { source, chains, applications, fragileStatements } = this.folded;
    const start = chains.start(row);
    for (let index = this.outermost[row]; index !== NONE; index = this.inner[index]) {
      const link = applications.get(index, Application.Link);
      const { opener } = chains.operator(link) as DeclaredOperator;
      const isFirst = index === this.outermost[row];
      // `async(a, b)` before `=>` or `:` would be read as a function.
      const isGuarded = opener === "async(" || (isFirst && fragileStatements.has(start));
      const followsOperator = row > 0 && chains.operator(row - 1) !== undefined;
      const touchesKeyword =
        isFirst && !followsOperator && isWordCharacter(source.charCodeAt(start - 1));
      this.edits.add(
        start,
        start,
        (touchesKeyword ? " " : "") + (isGuarded ? "(" : "") + opener,
        link,
      );
      if (isGuarded) this.closers[applications.get(index, Application.Last)]++;
    }
  }

  /** The comma goes right after the left operand, so that the output reads as if written by hand. */
  private separate(row: number, closers: string): void {
    const { source, chains } = this.folded;
    const leftEnd = chains.end(row);
    const link = chains.link(row);
    let { start, end } = link;
    let space = "";
    if (link.startsLine) {
      while (end < chains.start(row + 1) && isBlank(source.charCodeAt(end))) end++;
    } else {
      while (start > leftEnd && isBlank(source.charCodeAt(start - 1))) start--;
      if (source.charCodeAt(end) > 32) space = " ";
    }
    if (start === leftEnd) return this.edits.add(start, end, `${closers},${space}`);
    this.edits.add(leftEnd, leftEnd, `${closers},`);
    this.edits.add(start, end, space);
  }
}

function removeAnnotation(source: string, annotation: AnnotationItem, edits: EditList): void {
  const remove = ({ start, end }: Span, text = ""): void => {
    const lineBreaks = source.slice(start, end).replace(/[^\r\n]+/g, "");
    edits.add(start, end, text + lineBreaks);
  };
  for (const { start, end } of annotation.attributes) {
    // A doc comment would attach itself to the next item, so it becomes an ordinary comment.
    remove(source[start] === "/" ? { start: start + 2, end: start + 3 } : { start, end });
  }
  let text = annotation.separatesItems ? ";" : "";
  let run = annotation.tokens[0];
  for (const token of annotation.tokens.slice(1)) {
    if (source.slice(run.end, token.start).trim() === "") {
      run = { start: run.start, end: token.end };
    } else {
      remove(run, text);
      [run, text] = [token, ""];
    }
  }
  remove(run, text);
}
