// JSX. Props and children are single atoms, so an operator stands only inside their brackets.
import { isWordKind, KEYWORDS } from "../../lexer/tokens.ts";
import type { Parser } from "../parser.ts";
import { Context } from "../records.ts";
import { callOfName } from "./arguments.ts";
import { close, eatAngle } from "./brackets.ts";
import { expression } from "./expressions.ts";
import { allowField, allowLabel, allowName } from "./keywords.ts";
import { ATOM_STARTS, symbolHere } from "./operators.ts";
import { atom, path, postfix } from "./primaries.ts";
import { eatConstant } from "./uses.ts";

const WANTED_PROP = "a prop, `>` or `/>`";

export function jsx(p: Parser): void {
  p.descend();
  p.next();
  if (eatAngle(p)) children(p);
  else if (isWordKind(p.kind)) element(p);
  else p.unexpected("a tag's name");
  p.ascend();
}

function element(p: Parser): void {
  name(p);
  while (!p.atRestart() && prop(p));
  if (p.eat("/")) closeTag(p);
  else if (eatAngle(p)) children(p);
  else p.unexpected(WANTED_PROP, "jsx");
}

function name(p: Parser): void {
  const { start } = p;
  do p.next();
  while ((p.eat(".") || p.eat("-")) && isWordKind(p.kind));
  p.noteRole("jsx-name", start);
}

function prop(p: Parser): boolean {
  if (p.eat("{")) {
    p.expect("...");
    expression(p);
    close(p, "}");
    return true;
  }
  p.eat("?");
  // On a new line, a keyword may instead begin the item after a tag that is not finished.
  if (p.startsLine) allowField(p, "=");
  else if (KEYWORDS.has(p.kind)) p.kind = "lident";
  if (!p.at("lident")) return false;
  name(p);
  if (p.eat("=")) {
    p.eat("?");
    allowName(p);
    const { start, kind } = p;
    if (symbolHere(p)?.annotation.form === "prefix") p.unexpected(WANTED_PROP, "jsx");
    atom(p);
    if (kind === "lident" || kind === "uident") callOfName(p, start, true);
    postfix(p, start, Context.Anywhere);
  }
  return true;
}

function children(p: Parser): void {
  // ReScript 11 can spread the children.
  p.eat("...");
  while (!(p.at("<") && p.peek() === "/")) {
    allowName(p);
    if (ATOM_STARTS.has(p.kind) && !p.atRestart()) atom(p);
    else if (!eatConstant(p)) return p.unexpected("a child or a closing tag", "jsx");
    while (p.eat(".")) {
      allowLabel(p);
      path(p, false);
    }
  }
  p.next();
  p.next();
  if (isWordKind(p.kind)) name(p);
  closeTag(p);
}

function closeTag(p: Parser): void {
  if (!eatAngle(p)) p.unexpected("`>`");
}
