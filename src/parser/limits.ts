import type { Span } from "../text/lines.ts";
import { problem, Refusal, type Problem } from "../text/problem.ts";

/** Chosen so that a file at any limit fits a 512 MB heap, and most nesting Node's stack. */
export const LIMITS = {
  characters: 16_000_000,
  "levels of nesting": 1000,
  operators: 300_000,
  annotations: 50_000,
} as const;

/** A file with more errors than this is not worth describing further. */
export const MAX_PROBLEMS = 100;

export function limitProblem(limit: keyof typeof LIMITS, at: Span): Problem {
  const count = LIMITS[limit].toLocaleString("en-US");
  const hint = limit === "levels of nesting" ? "Name inner parts with `let`." : "Split the file.";
  return problem("limit", at, `This file is past the limit of ${count} ${limit}.`, hint);
}

export function checkLimit(limit: keyof typeof LIMITS, count: number, at: Span): void {
  if (count > LIMITS[limit]) throw new Refusal(limitProblem(limit, at));
}
