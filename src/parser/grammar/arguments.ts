// The arguments of a call.
import { callOf, type CallExpression } from "../layout.ts";
import type { Parser } from "../parser.ts";
import { commaList } from "./brackets.ts";
import { afterUnderscore, constrainedExpression } from "./expressions.ts";
import { allowLabel } from "./keywords.ts";
import { typeExpression } from "./types.ts";

/** Records the name that began at `start`, or reads and records its call. Only with a Layout. */
export function callOfName(p: Parser, start: number, isProp = false): void {
  if (!p.layout) return;
  const name = { start, end: p.previousEnd };
  if (!p.at("(") || p.startsLine) return void p.layout.names.push(name);
  const call = callOf(name);
  call.isPlain = !p.layout.attributed.has(start);
  call.isProp = isProp;
  argumentList(p, call);
  call.end = p.previousEnd;
  p.layout.calls.set(start, call);
}

/** Reads the arguments, starting at `(`. */
export function argumentList(p: Parser, call?: CallExpression): void {
  p.next();
  commaList(p, ")", argument, call);
}

const NOT_PLAIN = [".", "...", "~", "@", "doc"];

function argument(p: Parser, call: CallExpression | undefined): void {
  const { start, kind } = p;
  // `f(. a)` is ReScript 11's uncurried call, and `f(a, ...)` a partial one.
  p.eat(".");
  const isValue = !p.at(")") && !p.at("...") && argumentValue(p);
  const isPartial = p.eat("...");
  if (!call) return;
  const span = { start, end: p.previousEnd };
  // Most calls have one or two arguments, and `push` would make room for 16 more.
  if (call.arguments.length < 2) call.arguments = call.arguments.concat(span);
  else call.arguments.push(span);
  call.isPlain &&= isValue && !isPartial && !NOT_PLAIN.includes(kind);
}

/** Reads one argument, and says whether it held an expression. */
function argumentValue(p: Parser): boolean {
  if (p.eat("~")) {
    allowLabel(p);
    p.expect("lident", "a label");
    if (p.eat(":")) {
      typeExpression(p);
      return false;
    }
    const hasValue = p.eat("=");
    p.eat("?");
    if (!hasValue) return false;
  }
  if (p.at("_") && afterUnderscore(p) === "other") return !p.eat("_");
  constrainedExpression(p);
  return true;
}
