// Closing brackets and comma-separated lists, with recovery from errors inside them.
import { CLOSERS } from "../../lexer/tokens.ts";
import type { Parser } from "../parser.ts";
import { expression } from "./expressions.ts";
import { atOperand } from "./operators.ts";

export function close(p: Parser, closer: string, wanted?: string): void {
  skipTo(p, closer, wanted);
  p.eat(closer);
}

/** Where `closer` is not next, reports that and reads on to it, still finding the operators. */
export function skipTo(p: Parser, closer: string, wanted?: string): void {
  if (p.kind === closer) return;
  p.unexpected(wanted ?? `\`${closer}\``);
  while (!CLOSERS.has(p.kind) && !p.atRestart()) skipStray(p);
}

export function skipStray(p: Parser): void {
  const { start } = p;
  // A stray `<` or `/` is seldom JSX or a regular expression, and reading one would swallow code.
  if (atOperand(p) && !p.at("<") && !p.at("/")) expression(p);
  if (p.start === start) p.next();
}

/** Reads `a, b, …` and the `closer`. The caller has taken the opening bracket. */
export function commaList<State = undefined>(
  p: Parser,
  closer: string,
  element: (p: Parser, state: State) => void,
  state?: State,
): void {
  while (p.kind !== closer) {
    element(p, state as State);
    if (!p.eat(",")) break;
  }
  if (!p.eat(closer)) close(p, closer, `\`,\` or \`${closer}\``);
}

/** Takes one `>`, even where the lexer read it as the start of `>>` or `>=`. */
export function eatAngle(p: Parser): boolean {
  if (p.source[p.start] !== ">") return false;
  p.seek(p.start + 1);
  return true;
}
