/**
 * A growing table of integers. What there is one of per operator lives in these: as objects, a large
 * file's would outlast the garbage collector's young generation and cost several times as much each.
 */
export class Rows {
  count = 0;
  private readonly width: number;
  private cells: Int32Array;

  constructor(width: number, capacity = 32) {
    this.width = width;
    this.cells = new Int32Array(width * Math.max(1, capacity));
  }

  /** Gives the new row's number. Its cells may hold old values. */
  add(): number {
    if ((this.count + 1) * this.width > this.cells.length) {
      const larger = new Int32Array(this.cells.length * 2);
      larger.set(this.cells);
      this.cells = larger;
    }
    return this.count++;
  }

  get(row: number, column: number): number {
    return this.cells[row * this.width + column];
  }

  set(row: number, column: number, value: number): void {
    this.cells[row * this.width + column] = value;
  }

  addCopy(from: Rows, row: number): void {
    const added = this.add();
    for (let column = 0; column < this.width; column++)
      this.set(added, column, from.get(row, column));
  }
}
