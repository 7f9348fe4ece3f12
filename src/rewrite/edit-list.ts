// One list of edits feeds the twin's text, its source map and the locations in its AST.
import type { Edit } from "../text/edits.ts";
import { Rows } from "../text/rows.ts";

const [START, END, TEXT, CALL] = [0, 1, 2, 3];
const WIDTH = 4;
/** Above the most edits that a file within the limits can have. */
const INDEX_RANGE = 2 ** 26;

export class EditList {
  private rows: Rows;
  private readonly texts: string[] = [];
  private readonly textNumbers = new Map<string, number>();
  private isInOrder = true;

  constructor(expectedCount: number) {
    this.rows = new Rows(WIDTH, expectedCount);
  }

  get count(): number {
    return this.rows.count;
  }

  /** `call` is the operator's row in the chains, where `text` ends in its function's name and `(`. */
  add(start: number, end: number, text: string, call = -1): void {
    const { rows } = this;
    let number = this.textNumbers.get(text);
    if (number === undefined) this.textNumbers.set(text, (number = this.texts.push(text) - 1));
    const row = rows.add();
    rows.set(row, START, start);
    rows.set(row, END, end);
    rows.set(row, TEXT, number);
    rows.set(row, CALL, call);
    if (row > 0 && this.placeOf(row) < this.placeOf(row - 1)) this.isInOrder = false;
  }

  /** By their start, insertions first, and otherwise as they were added. */
  sort(): void {
    if (this.isInOrder) return;
    const keys = new Float64Array(this.count);
    for (let row = 0; row < keys.length; row++) keys[row] = this.placeOf(row) * INDEX_RANGE + row;
    const sorted = new Rows(WIDTH, this.count);
    for (const key of keys.sort()) sorted.addCopy(this.rows, key % INDEX_RANGE);
    this.rows = sorted;
    this.isInOrder = true;
  }

  private placeOf(index: number): number {
    return 2 * this.start(index) + Number(this.end(index) > this.start(index));
  }

  start(index: number): number {
    return this.rows.get(index, START);
  }

  end(index: number): number {
    return this.rows.get(index, END);
  }

  text(index: number): string {
    return this.texts[this.rows.get(index, TEXT)];
  }

  /** -1 for an edit that opens no call. */
  call(index: number): number {
    return this.rows.get(index, CALL);
  }

  at(index: number): Edit {
    return { start: this.start(index), end: this.end(index), text: this.text(index) };
  }
}
