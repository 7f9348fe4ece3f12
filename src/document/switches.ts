// Finds the hand-written `switch`es that do just what an operator with `stopAt` does:
//
//   switch a { | Some(x) => x | None => b }        for "Some(v)", and also with `_` or with `None` first
//   switch a { | Some(_) as x => x | None => b }   for "Some(_)"
import { Lexer } from "../lexer/lexer.ts";
import type { Case, SwitchExpression } from "../parser/layout.ts";
import { Inertness } from "../rewrite/inert.ts";
import { stopOf } from "../scope/operator.ts";
import type { Options } from "../scope/options.ts";
import { stoppingCase, type Stop } from "../scope/stop.ts";
import type { Span } from "../text/lines.ts";
import type { Document } from "./document.ts";

export interface StoppingSwitch extends Span {
  subject: Span;
  /** The body of the other case, which can do something. */
  fallback: Span;
  /** Whether that body is no single expression, so that it needs braces to be an operand. */
  isBlock: boolean;
}

/** Those that an annotation with these options could replace, in the order of the file. */
export function stoppingSwitches(document: Document, options: Options): StoppingSwitch[] {
  const stop = stopOf({ options });
  if (!stop || !document.source.includes("switch")) return [];
  const inertness = new Inertness(document);
  return [...document.layout.switches.values()]
    .flatMap((one) => asStopping(document, one, stop) ?? [])
    .filter(({ fallback }) => !inertness.holdsFor(fallback))
    .sort((a, b) => a.start - b.start);
}

function asStopping(
  document: Document,
  { start, end, subject, cases }: SwitchExpression,
  stop: Stop,
): StoppingSwitch | undefined {
  const { source, layout } = document;
  if (cases.length !== 2 || layout.attributed.has(start)) return undefined;
  const stops = ({ head, body }: Case): boolean => {
    const name = document.textOf(body);
    if (!/^[a-z_][\w']*$/.test(name) || name === "true" || name === "false") return false;
    const wanted = stoppingCase(stop, name);
    return (
      tokensIn(source, { start: head.start, end: body.end }) ===
      tokensIn(wanted, { start: 0, end: wanted.length })
    );
  };
  const index = cases.findIndex(stops);
  if (index < 0) return undefined;
  const { head, body, statementCount } = cases[1 - index];
  // As the first case, `_` would take every value.
  const pattern = document.textOf(head);
  // In a type of the file's own, `None` may leave out a third constructor, which `_` would take.
  const { constructors } = document.bindings;
  const isOption =
    stop.constructorPath === "Some" && !constructors.has("Some") && !constructors.has("None");
  if (!(pattern === "_" && index === 0) && !(pattern === "None" && isOption)) return undefined;

  const fallback = { ...body };
  while (source[fallback.end - 1] === ";")
    fallback.end = document.endOfCodeBefore(fallback.end - 1);
  const first = new Lexer(source, body.start).kind;
  const isBlock = statementCount > 1 || ["let", "open", "module", "exception"].includes(first);
  return { start, end, subject, fallback, isBlock };
}

/** The text without its comments, and with one space between tokens. */
function tokensIn(source: string, { start, end }: Span): string {
  const tokens: string[] = [];
  for (const lexer = new Lexer(source, start); lexer.start < end; lexer.next())
    tokens.push(lexer.text);
  return tokens.join(" ");
}
