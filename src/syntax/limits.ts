import type { Span } from "../text/lines.ts";
import { problem, type Problem } from "../text/problem.ts";

/** Chosen so that a file at any limit fits Node's default stack and a 512 MB heap. */
export const LIMITS = {
  characters: 16_000_000,
  "levels of nesting": 1000,
  operators: 300_000,
  annotations: 50_000,
} as const;

/** A file with more errors than this is not worth describing further. */
export const MAX_PROBLEMS = 100;

export class LimitReached extends Error {
  readonly problem: Problem;

  constructor(limit: keyof typeof LIMITS, at: Span) {
    super();
    const count = LIMITS[limit].toLocaleString("en-US");
    const hint = limit === "levels of nesting" ? "Name inner parts with `let`." : "Split the file.";
    this.problem = problem("limit", at, `This file is past the limit of ${count} ${limit}.`, hint);
  }
}
