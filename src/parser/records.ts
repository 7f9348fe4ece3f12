// What the parser records about a file. There is no syntax tree: only what later steps need.
import type { Bindings } from "../scope/bindings.ts";
import { hasLeft, hasRight, isConstructor, isDeclared, namesOf } from "../scope/operator.ts";
import type { DeclaredOperator, Operator } from "../scope/operator.ts";
import type { Stop } from "../scope/stop.ts";
import type { Span } from "../text/lines.ts";
import type { Problem } from "../text/problem.ts";

/** Where an expression stands, as flags. Brackets clear them all. */
export const Context = {
  Anywhere: 0,
  /** In a guard or a condition, where `x =>` does not begin a function. */
  NoFunction: 1,
  /** Between `?` and `:`, where `(x):` does not begin a function with a return type. */
  TernaryBranch: 2,
  /** The first bound of a `for`, which `to` or `downto` ends. */
  BeforeTo: 4,
  BeforeCatch: 8,
  /** After `await`, whose operand may hold pipes but no looser operator. */
  PipesOnly: 16,
  /** In a pattern, not an expression. */
  Pattern: 32,
} as const;

/** One occurrence of a built-in operator or a declared symbol. */
export interface Link extends Span {
  operator: Operator;
  startsLine: boolean;
}

/** Operands with binary operators between them, as in `a ⊕ b * c`, before precedence is applied. */
export interface Chain extends Span {
  operands: Span[];
  links: Link[];
  /** The flags of `Context` that hold where it stands. */
  context: number;
}

export const hasDeclared = ({ links }: Chain): boolean =>
  links.some(({ operator }) => isDeclared(operator));

/** A declared symbol with its operands. An operand that its form lacks is an empty span. */
export interface Use extends Span {
  operator: DeclaredOperator;
  /** The symbol itself. */
  link: Link;
  leftEnd: number;
  rightStart: number;
  isPattern: boolean;
  /** Set where the use is a `switch` and no call: it has `stopAt`, and its right operand can do something. */
  stop?: Stop;
}

export const operandsOf = ({ operator, start, leftEnd, rightStart, end }: Use): Span[] => [
  ...(hasLeft(operator.annotation.form) ? [{ start, end: leftEnd }] : []),
  ...(hasRight(operator.annotation.form) ? [{ start: rightStart, end }] : []),
];

/** The name of the constructor that the compiler finds at the place of the use's symbol, if there is one. */
export const constructorAt = ({ operator, stop }: Use): string | undefined =>
  stop
    ? stop.constructorPath.split(".").at(-1)
    : isConstructor(operator)
      ? namesOf(operator).at(-1)
      : undefined;

/** An `@@infix` item, whether or not it is valid. */
export interface AnnotationItem extends Span {
  /** Attributes and doc comments before it, which the compiler would drop. */
  attributes: Span[];
  tokens: Span[];
  /** Without a `;` in its place, the items on either side would run together. */
  separatesItems: boolean;
  /** Whether it stands among statements, where the compiler takes no `@@` at all. */
  isInBlock: boolean;
}

/** A `_` beside a declared symbol, in an expression. */
export interface Placeholder extends Span {
  /** The smallest whole expression that holds it. */
  expression?: Span;
}

/** A syntax error. Its message is written at the end, when every annotation is known. */
export interface UnexpectedToken extends Span {
  kind: string;
  /** What the grammar expected, in words for the message. */
  wanted: string;
  /** Set where an operand should have begun, and among the props or children of JSX. */
  place?: "operand" | "jsx";
  previousEnd: number;
  /** The start of the token after the latest complete operand, where a symbol could begin. */
  afterOperand: number;
}

/** What a parse without a Layout finds. It is all that a build needs; a Document has more. */
export interface Outline {
  source: string;
  operators: DeclaredOperator[];
  annotations: AnnotationItem[];
  /** A use that is an operand of another comes before it. */
  uses: Use[];
  /** Those with a declared operator. Inner chains come before the chain that holds them. */
  chains: Chain[];
  placeholders: Placeholder[];
  /** Statements at these offsets would be read as record fields if they began with a name. */
  fragileStatements: Set<number>;
  /** For the offset at which each function literal starts, the one at which it ends. */
  functionEnds: Map<number, number>;
  bindings: Bindings;
  /** The errors that the file shows by itself. To show them to a user, go through `diagnose`. */
  problems: Problem[];
}

/** The parser's result. Its `uses` lack the infix ones, which come from folding the chains. */
export type Parse = Outline;
