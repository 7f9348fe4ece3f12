// Whether `(` opens parameters shows only after its `)`. This scan skims the tokens up to there,
// and remembers the answer for each nested pair, so that no token is skimmed twice. It stops at the
// first token that no pattern or type can hold, which in real code comes soon.
import { endOfTemplateText, UNCLOSED } from "../../lexer/raw-text.ts";
import { BRACKETS, CLOSERS, isWordKind, kinds } from "../../lexer/tokens.ts";
import type { Parser } from "../parser.ts";
import { isLabel } from "./keywords.ts";
import { atPlain, symbolHere } from "./operators.ts";

const ONLY_IN_EXPRESSIONS = kinds(
  "/ /. * *. ** ++ +. -. -> == === != !== && || := ! ; if switch let try while for await unknown",
);

interface OpenBracket {
  /** The offset of this bracket if it is a `(` that is still undecided. Otherwise -1. */
  offset: number;
  /** Inside an attribute's or extension's payload, anything may stand. */
  inPayload: boolean;
  isInterpolation: boolean;
  /** Nothing but attributes since the opener or the last comma. */
  atElementStart: boolean;
}

/** Whether the `(` here opens parameters. If a colon follows its `)`, gives that colon's offset. */
export function afterParentheses(p: Parser): boolean | number {
  const { start, previousEnd, indent, passed } = p;
  if (!p.foreseen.has(start)) {
    // Record no comments meanwhile, since the scan may mistake a symbol or a regex for one.
    p.passed = undefined;
    skim(p);
    p.passed = passed;
    p.indent = indent;
    p.seek(previousEnd);
  }
  const answer = p.foreseen.get(start)!;
  // Each answer is needed once. Keeping them all would be a large file's biggest use of memory.
  p.foreseen.delete(start);
  return answer;
}

function skim(p: Parser): void {
  const open: OpenBracket[] = [];
  const push = (offset: number, inPayload: boolean, isInterpolation = false): number =>
    open.push({ offset, inPayload, isInterpolation, atElementStart: true });
  // The `@` or `%` whose name is being read, if any.
  let sigil = "";
  let previous = "";
  do {
    const { kind } = p;
    const inner: OpenBracket | undefined = open.at(-1);
    const inPayload = inner?.inPayload ?? false;
    const isName = sigil !== "" && (kind === "." || (isWordKind(kind) && !isWordKind(previous)));
    const opensPayload = sigil !== "" && kind === "(" && p.start === p.previousEnd;
    if (kind === "eof" || kind === "unclosed") break;
    const symbol = symbolHere(p)?.symbol;
    if (!inPayload && !isName && !symbol && ONLY_IN_EXPRESSIONS.has(kind) && !isLabel(p)) break;

    // Only parameters start with a label or a dot. A default value may follow, so stop here.
    if (inner?.atElementStart && inner.offset >= 0 && !isName && (kind === "~" || kind === ".")) {
      p.foreseen.set(inner.offset, true);
      inner.offset = -1;
      if (open.length === 1) return;
    }
    const isAttribute =
      kind === "@" || kind === "doc" || (sigil === "@" && (isName || opensPayload));
    if (inner && !isAttribute) inner.atElementStart = kind === ",";

    if (BRACKETS.has(kind)) {
      push(kind === "(" ? p.start : -1, inPayload || opensPayload);
      p.next();
    } else if (kind === "`" || (kind === "}" && inner!.isInterpolation)) {
      if (kind === "}") open.pop();
      const end = endOfTemplateText(p.source, p.end);
      const interpolates = end !== UNCLOSED && p.source[end - 1] === "{";
      if (end === UNCLOSED || (interpolates && !inPayload)) break;
      if (interpolates) push(-1, true, true);
      p.seek(end);
    } else if (CLOSERS.has(kind)) {
      const { offset } = open.pop()!;
      p.next();
      if (offset >= 0) p.foreseen.set(offset, answerAfterCloser(p));
    } else {
      // Taken token by token, `<//>` would be skimmed as a comment, and `>=>` as an arrow.
      p.seek(symbol && !isName ? p.start + symbol.length : p.end);
    }
    if (!isName) sigil = kind === "@" || kind === "%" ? kind : "";
    previous = kind;
  } while (open.length > 0);
  for (const { offset } of open) if (offset >= 0) p.foreseen.set(offset, false);
}

function answerAfterCloser(p: Parser): boolean | number {
  return atPlain(p, ":") ? p.start : atPlain(p, "=>");
}
