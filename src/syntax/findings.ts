// What the recogniser records. There is no syntax tree: only what later steps need.
import type { Environment } from "../scope/bindings.ts";
import type { DeclaredOperator } from "../scope/operator.ts";
import type { Span } from "../text/lines.ts";
import type { Problem } from "../text/problem.ts";
import type { Chain } from "./chains.ts";
import type { Layout } from "./layout.ts";
import type { Use } from "./uses.ts";

/** An `@@infix` item, whether or not it is valid. */
export interface AnnotationItem extends Span {
  /** Attributes and doc comments before it, which the compiler would drop. */
  attributes: Span[];
  tokens: Span[];
  /** Without a `;` in its place, the items on either side would run together. */
  separatesItems: boolean;
  /** Among statements, where the compiler takes no `@@` at all. */
  isInBlock: boolean;
  /** Only with `bindings`. */
  environment: Environment | undefined;
}

/** A `_` beside a declared symbol, in an expression. */
export interface Placeholder extends Span {
  /** The smallest whole expression that holds it. */
  expression?: Span;
}

export interface Findings {
  source: string;
  operators: DeclaredOperator[];
  annotations: AnnotationItem[];
  /** Inner chains come before the chain that holds them. */
  chains: Chain[];
  /** Those that are no link of a chain. An outline has them all. */
  uses: Use[];
  placeholders: Placeholder[];
  /** Statements at these offsets would be misread if they began with a name. */
  fragileStatements: Set<number>;
  problems: Problem[];
  layout: Layout | undefined;
  /** The names that the file exports. Only with `bindings`. */
  environment: Environment | undefined;
}

export interface RecogniseOptions {
  /** Follow which names are bound where. */
  bindings?: boolean;
  /** Record a Layout, and chains of built-ins too. */
  layout?: boolean;
  /** Read `@@infix` as the compiler does: an attribute like any other. */
  ignoreAnnotations?: boolean;
  /** Read no further than the first item with an error. */
  untilError?: boolean;
}
