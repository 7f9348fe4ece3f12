// What the recogniser records. There is no syntax tree: only what later steps need.
import type { Environment } from "../scope/bindings.ts";
import type { DeclaredOperator } from "../scope/operator.ts";
import type { Span } from "../text/lines.ts";
import type { Problem } from "../text/problem.ts";
import type { Chains } from "./chains.ts";

/** An `@@infix` item, whether or not it is valid. */
export interface AnnotationItem extends Span {
  /** Attributes and doc comments before it, which the compiler would drop. */
  attributes: Span[];
  tokens: Span[];
  /** Without a `;` in its place, the items on either side would run together. */
  separatesItems: boolean;
  /** Only with `bindings`. */
  environment: Environment | undefined;
}

/** What the formatter needs beyond the rewrite. */
export interface Layout {
  /** For each `(` around a single expression, by its offset: the whole, and what it holds. */
  groups: Map<number, { end: number; inner: Span }>;
  /** Names, numbers and strings that stand as expressions, in order. */
  atoms: Span[];
  comments: Map<number, Span>;
}

export interface Outline {
  source: string;
  operators: DeclaredOperator[];
  annotations: AnnotationItem[];
  chains: Chains;
  /** Statements at these offsets would be misread if they began with a name. */
  fragileStatements: Set<number>;
  problems: Problem[];
  layout: Layout | undefined;
  /** The names that the file exports. Only with `bindings`. */
  environment: Environment | undefined;
}

export interface OutlineOptions {
  /** Follow which names are bound where. */
  bindings?: boolean;
  /** Record a Layout, and chains of built-ins too. */
  layout?: boolean;
  /** Read `@@infix` as the compiler does: an attribute like any other. */
  ignoreAnnotations?: boolean;
}
