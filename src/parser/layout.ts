// What the formatter and the editor need to know of a file beyond its chains.
import { firstIndex, type Span } from "../text/lines.ts";

/** Parentheses around a single expression. */
export interface Group extends Span {
  inner: Span;
  /** True in `let x = (a)`. False where the pair is an operand: `(a)(b)`, `(a).b`, `(a) + b`. */
  isWhole: boolean;
}

export interface FunctionLiteral extends Span {
  arrow: Span;
  body: Span;
  hasReturnType: boolean;
}

export interface SwitchExpression extends Span {
  subject: Span;
  cases: Case[];
}

export interface Case {
  /** The pattern, with any guard. */
  head: Span;
  body: Span;
  statementCount: number;
}

/** A name or constructor, with its arguments. */
export interface CallExpression extends Span {
  name: Span;
  arguments: Span[];
  /** Whether it has no label, placeholder, attribute, `.` or `...`. */
  isPlain: boolean;
  /** Whether it is the value of a JSX prop, where an operator would need braces. */
  isProp: boolean;
  isPattern: boolean;
}

/** A call of `name` that has no arguments yet. */
export function callOf(name: Span, isPattern = false): CallExpression {
  const { start, end } = name;
  return { start, end, name, arguments: [], isPlain: true, isProp: false, isPattern };
}

/** For syntax highlighting: a kind of text that the lexer cannot tell without the grammar. */
export type Role = "string" | "regexp" | "jsx-name" | "type" | "module";

/** Unless a comment says otherwise, the key of each map is the offset at which its entry starts. */
export class Layout {
  readonly groups = new Map<number, Group>();
  readonly functions = new Map<number, FunctionLiteral>();
  readonly calls = new Map<number, CallExpression>();
  readonly switches = new Map<number, SwitchExpression>();
  readonly braces = new Map<number, Span & { isBlock: boolean }>();
  readonly comments = new Map<number, Span>();
  readonly strings = new Map<number, Span>();
  readonly templates = new Map<number, Span>();
  readonly regexes = new Map<number, Span>();
  /** The braces of each `${…}` that holds one statement. */
  readonly interpolations = new Map<number, Span>();
  /** The starts of the expressions that stand as statements. */
  readonly statements = new Set<number>();
  /** For each offset at which expressions end, the start of the innermost of them. */
  readonly innermostStarts = new Map<number, number>();
  /** Names, numbers and strings that stand as expressions, in order. */
  readonly atoms: Span[] = [];
  readonly roles: (Span & { role: Role })[] = [];
  /** Values and constructors that are named without arguments, in expressions and patterns. */
  readonly names: (Span & { isPattern?: boolean })[] = [];
  /** The starts of the operands that follow an attribute. */
  readonly attributed = new Set<number>();
  /** For the start of an operand's attributes, the start of what follows them. */
  readonly afterAttributes = new Map<number, number>();
  /** The ends of conditions, guards and loop bounds. A function there needs parentheses. */
  readonly closedEnds = new Set<number>();
  /** The starts of the tokens that follow a complete operand, or a complete pattern. */
  readonly afterOperands = new Set<number>();
  readonly afterPatterns = new Set<number>();
  // These indexes are built once, on first use, so the parser must not call their methods.
  private groupsByEnd: Map<number, Group> | undefined;
  private groupsByInner: Map<number, Group> | undefined;
  private commentsByEnd: Map<number, Span> | undefined;
  private sortedComments: Span[] | undefined;

  isGroup({ start, end }: Span): boolean {
    return this.groups.get(start)?.end === end;
  }

  isBraced({ start, end }: Span): boolean {
    return this.braces.get(start)?.end === end;
  }

  /** The parentheses directly around `span`, if they hold nothing else. */
  groupAround(span: Span): Group | undefined {
    this.groupsByInner ??= new Map([...this.groups.values()].map((one) => [one.inner.start, one]));
    const group = this.groupsByInner.get(span.start);
    return group?.inner.end === span.end ? group : undefined;
  }

  /** What lies inside any parentheses that make up the whole of `span`. */
  unwrap(span: Span): Span {
    let inner = span;
    while (this.isGroup(inner)) inner = this.groups.get(inner.start)!.inner;
    return inner;
  }

  /** The function that `span` is, in parentheses or not. */
  functionAt(span: Span): FunctionLiteral | undefined {
    const { start, end } = this.unwrap(span);
    const found = this.functions.get(start);
    return found?.end === end ? found : undefined;
  }

  /** The gap between two operands, with their inner-facing parentheses: `) ⊕ (` in `(a) ⊕ (b)`. */
  between(before: Span, after: Span): Span {
    this.groupsByEnd ??= new Map([...this.groups.values()].map((group) => [group.end, group]));
    let [start, end] = [before.end, after.start];
    while (this.groupsByEnd.has(start)) start = this.groupsByEnd.get(start)!.inner.end;
    while (this.groups.has(end)) end = this.groups.get(end)!.inner.start;
    return { start, end };
  }

  commentsIn({ start, end }: Span): Span[] {
    const sorted = (this.sortedComments ??= [...this.comments.values()].toSorted(
      (a, b) => a.start - b.start,
    ));
    const from = (offset: number): number =>
      firstIndex(sorted.length, (index) => sorted[index].start >= offset);
    return sorted.slice(from(start), from(end));
  }

  commentEndingAt(offset: number): Span | undefined {
    this.commentsByEnd ??= new Map([...this.comments.values()].map((one) => [one.end, one]));
    return this.commentsByEnd.get(offset);
  }

  forget({ start, end }: Span): void {
    while ((this.atoms.at(-1)?.start ?? -1) >= start) this.atoms.pop();
    while ((this.names.at(-1)?.start ?? -1) >= start) this.names.pop();
    for (let at = start; at < end; at++) {
      this.functions.delete(at);
      this.calls.delete(at);
    }
  }
}
