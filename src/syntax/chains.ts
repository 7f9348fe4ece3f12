// The chains of a file, such as `a ⊕ b * c`, before precedence is applied. Each operand is a row,
// together with the operator after it; the last row of a chain has none. Inner chains come before
// the chain that holds them.
import type { Environment } from "../scope/bindings.ts";
import type { Operator } from "../scope/operator.ts";
import type { Span } from "../text/lines.ts";
import { Rows } from "../text/rows.ts";

/** One binary operator, built in or declared, where it stands. */
export interface Link extends Span {
  operator: Operator;
  startsLine: boolean;
  /** Only with `bindings`. */
  environment: Environment | undefined;
}

/** A chain as objects, for those who can afford them. It has one more operand than links. */
export interface Chain extends Span {
  operands: Span[];
  links: Link[];
  /** The operand of `await`, which only takes operators at the level of the pipe. */
  isAwaited: boolean;
}

const [START, END, LINK_START, OPERATOR, FLAG] = [0, 1, 2, 3, 4];
const WIDTH = 5;
const NONE = -1;

export class Chains {
  readonly rows = new Rows(WIDTH);
  /** Chains that are still being read, innermost last. */
  private readonly open = new Rows(WIDTH);
  private readonly operators: Operator[] = [];
  private readonly operatorNumbers = new Map<Operator, number>();
  private readonly environments = new Map<number, Environment>();

  /** Gives the mark that `finish` takes. */
  begin(): number {
    return this.open.count;
  }

  /** An operand and the operator after it. */
  extend(start: number, end: number, link: Link): void {
    const { operator, environment } = link;
    if (!this.operatorNumbers.has(operator))
      this.operatorNumbers.set(operator, this.operators.push(operator) - 1);
    if (environment) this.environments.set(link.start, environment);
    this.addOpen(start, end, link.start, this.operatorNumbers.get(operator)!, link.startsLine);
  }

  finish(mark: number, start: number, end: number, isAwaited: boolean): void {
    this.addOpen(start, end, NONE, NONE, isAwaited);
    for (let row = mark; row < this.open.count; row++) this.rows.addCopy(this.open, row);
    this.discard(mark);
  }

  discard(mark: number): void {
    this.open.count = mark;
  }

  forgetSince(offset: number): void {
    while (this.rows.count > 0 && this.start(this.rows.count - 1) >= offset) this.rows.count--;
  }

  start(row: number): number {
    return this.rows.get(row, START);
  }

  end(row: number): number {
    return this.rows.get(row, END);
  }

  /** Undefined on a chain's last row. */
  operator(row: number): Operator | undefined {
    const number = this.rows.get(row, OPERATOR);
    return number === NONE ? undefined : this.operators[number];
  }

  link(row: number): Link {
    const start = this.rows.get(row, LINK_START);
    const operator = this.operator(row)!;
    const end = start + operator.symbol.length;
    const environment = this.environments.size > 0 ? this.environments.get(start) : undefined;
    return { start, end, operator, startsLine: this.rows.get(row, FLAG) === 1, environment };
  }

  toObjects(): Chain[] {
    const chains: Chain[] = [];
    let operands: Span[] = [];
    let links: Link[] = [];
    for (let row = 0; row < this.rows.count; row++) {
      const end = this.end(row);
      operands.push({ start: this.start(row), end });
      if (this.operator(row)) {
        links.push(this.link(row));
        continue;
      }
      chains.push({
        start: operands[0].start,
        end,
        operands,
        links,
        isAwaited: this.rows.get(row, FLAG) === 1,
      });
      operands = [];
      links = [];
    }
    return chains;
  }

  private addOpen(
    start: number,
    end: number,
    linkStart: number,
    operator: number,
    flag: boolean,
  ): void {
    const { open } = this;
    const row = open.add();
    open.set(row, START, start);
    open.set(row, END, end);
    open.set(row, LINK_START, linkStart);
    open.set(row, OPERATOR, operator);
    open.set(row, FLAG, Number(flag));
  }
}
