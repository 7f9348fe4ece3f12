import { Lines, type Range, type Span } from "./lines.ts";

/** Stable names that tools may match on; docs/errors.md explains each. */
export type ProblemCode =
  | "syntax"
  | "undeclared-operator"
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

/** These never fail a command. */
const WARNING_CODES = ["missing-mark", "unused-annotation"] as const;

export const severityOf = ({ code }: Problem): Diagnostic["severity"] =>
  WARNING_CODES.some((warning) => warning === code) ? "warning" : "error";

/** A fault in a source text, by offset. */
export interface Problem extends Span {
  code: ProblemCode;
  message: string;
}

export interface Diagnostic {
  severity: "error" | "warning";
  code: string;
  /** One sentence, and where there is one, a second line starting with `Hint:`. */
  message: string;
  range: Range;
}

export function problem(code: ProblemCode, at: Span, message: string, hint?: string): Problem {
  return {
    code,
    start: at.start,
    end: at.end,
    message: hint ? `${message}\nHint: ${hint}` : message,
  };
}

export function toDiagnostics(source: string, problems: Problem[]): Diagnostic[] {
  if (problems.length === 0) return [];
  const lines = new Lines(source);
  return problems.map((found) => ({
    severity: severityOf(found),
    code: found.code,
    message: found.message,
    range: lines.range(found),
  }));
}

/** Users' text inside a message: short, on one line, and unable to drive a terminal. */
export function quote(text: string): string {
  const shown = text.length > 60 ? `${text.slice(0, 58).replace(/\p{Cs}$/u, "")}…` : text;
  const escape = (char: string): string => `\\u{${char.charCodeAt(0).toString(16)}}`;
  return `\`${shown.replace(/[\p{Cc}\p{Cs}]/gu, escape)}\``;
}
