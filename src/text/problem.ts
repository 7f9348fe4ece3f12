import type { Edit } from "./edits.ts";
import { Lines, type Range, type Span } from "./lines.ts";

/** Stable names that tools may match on; docs/errors.md explains each. */
export type ProblemCode =
  | "syntax"
  | "undeclared-operator"
  | "invisible-character"
  | "misplaced-operator"
  | "misplaced-placeholder"
  | "missing-operand"
  | "needs-parentheses"
  | "malformed-annotation"
  | "misplaced-annotation"
  | "invalid-symbol"
  | "invalid-function"
  | "invalid-option"
  | "limit"
  | "encoding"
  | "unsafe-format"
  | (typeof WARNING_CODES)[number];

/** These fail no command but `check --deny-warnings`. */
const WARNING_CODES = [
  "missing-mark",
  "unused-annotation",
  "missing-function",
  "inconsistent-level",
  "inconsistent-laziness",
  "shadowed-function",
  "misleading-function",
  "misleading-step",
  "unclear-level",
  "eager-operand",
  "repeated-placeholder",
  "renamed-in-one-file",
] as const;

export const severityOf = ({ code }: Problem): Diagnostic["severity"] =>
  WARNING_CODES.some((warning) => warning === code) ? "warning" : "error";

/** A change to a source that the editor can offer. */
export interface Fix {
  title: string;
  edits: Edit[];
  /** Set where the user is to pick what was meant, so that the fix may change the program. */
  isChoice?: boolean;
}

/** A fix that picks one of two meanings, and so may change the program. */
export const choice = (title: string, edits: Edit[]): Fix => ({ title, edits, isChoice: true });

/** The choice to write `text` in place of a span. */
export const writing = ({ start, end }: Span, text: string): Fix =>
  choice(`Write ${text}`, [{ start, end, text }]);

/** An error or a warning about a span of a source. */
export interface Problem extends Span {
  code: ProblemCode;
  /** One sentence. */
  message: string;
  /** A hint may have several lines, as a list of choices does. */
  hints: string[];
  /** The likeliest comes first. */
  fixes: Fix[];
}

/** The library promises a fix with each warning. */
export interface Warning extends Problem {
  fixes: [Fix, ...Fix[]];
}

/** A problem as the library and `check --json` give it. */
export interface Diagnostic {
  severity: "error" | "warning";
  code: string;
  /** One sentence, then any hints, each on a new line that starts with `Hint:`. */
  message: string;
  range: Range;
}

export function problem(
  code: ProblemCode,
  at: Span,
  message: string,
  hint?: string,
  fixes: Fix[] = [],
): Problem {
  return { code, start: at.start, end: at.end, message, hints: hint ? [hint] : [], fixes };
}

/** Thrown to stop work on one file, which is then left as it is. */
export class Refusal extends Error {
  readonly problem: Problem;

  constructor(reason: Problem) {
    super(reason.message);
    this.problem = reason;
  }
}

/** The Refusal of a change that would alter the program, or lose or repeat a comment. */
export const unsafe = (at: Span, message: string, hint: string): Refusal =>
  new Refusal(problem("unsafe-format", at, message, hint));

export const messageWithHints = ({ message, hints }: Problem): string =>
  [message, ...hints].join("\nHint: ");

export const toDiagnostic = (lines: Lines, found: Problem): Diagnostic => ({
  severity: severityOf(found),
  code: found.code,
  message: messageWithHints(found),
  range: lines.range(found),
});

/** Quotes user text for a message: in backticks, shortened, and with control codes escaped. */
export const quote = (text: string): string =>
  quoteWhole(text.length > 60 ? `${text.slice(0, 58).replace(/\p{Cs}$/u, "")}…` : text);

export function quoteWhole(shown: string): string {
  const escape = (char: string): string => `\\u{${char.charCodeAt(0).toString(16)}}`;
  return `\`${shown.replace(/[\p{Cc}\p{Cs}]/gu, escape)}\``;
}

export const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? "" : noun.endsWith("ch") ? "es" : "s"}`;

/** Such as "3 calls and 1 switch". */
export const andSwitches = (count: number, noun: string, switches: number): string =>
  [
    ...(count > 0 || switches === 0 ? [counted(count, noun)] : []),
    ...(switches > 0 ? [counted(switches, "switch")] : []),
  ].join(" and ");
