// Hints for the compiler's type errors. The compiler sees only plain calls, so it cannot say that
// an operator, its level or one of its options is the cause.
import { asDocument, type Document } from "../document/document.ts";
import { isOpenEnded } from "../document/operands.ts";
import { readingOf, shortened } from "../document/reading.ts";
import type { Layout } from "../parser/layout.ts";
import { Context, hasDeclared, operandsOf } from "../parser/records.ts";
import type { Chain, Outline, Use } from "../parser/records.ts";
import { isDeclared, isSign, operatorsAt } from "../scope/operator.ts";
import { printAnnotation } from "../scope/options.ts";
import { isReplaceable } from "../scope/scope.ts";
import { contains, isSameSpan, keyOf, Lines, type Span } from "../text/lines.ts";
import { quote, quoteWhole } from "../text/problem.ts";

/** What one of the compiler's messages complains of. */
export type Complaint =
  | "unbound-value"
  | "unbound-constructor"
  | "await-outside-async"
  | "wrong-type"
  | "wants-thunk"
  | "wants-function"
  | "wrong-arity";

export const useWithSymbolAt = ({ uses }: Outline, span: Span): Use | undefined =>
  uses.find(({ link }) => isSameSpan(link, span));

/** The use that is a `switch`, and whose cases the compiler's message at `span` is about. */
export const switchBehind = ({ source, uses }: Outline, span: Span): Use | undefined =>
  uses.find(
    ({ stop, link, rightStart: start, end }) =>
      stop && (isSameSpan(link, span) || isWhole(source, { start, end }, span)),
  );

/** Hints from the operators that could explain the compiler's message, which points at `span`. */
export function typeHints(outline: Outline, complaint: Complaint, span: Span): string[] {
  if (complaint === "unbound-value") {
    // As in `let add = (a, b) => a + b`, below the annotation that makes `+` call `add`.
    const symbol = useWithSymbolAt(outline, span)?.operator.symbol ?? "";
    if (!isReplaceable(symbol)) return [];
    return [
      `${quote(symbol)} is replaced here. To use ReScript's own, move its \`@@infix\` further down.`,
    ];
  }
  if (complaint === "unbound-constructor") return stopHints(outline, span);
  const lazy = lazinessHint(outline, complaint, span);
  if (complaint === "await-outside-async" || outline.uses.length === 0) return lazy ? [lazy] : [];
  const document = asDocument(outline);
  return [
    lazy,
    functionHint(document, complaint, span),
    signHint(document, span) ?? meaningHint(document, span),
    groupingHint(document, span),
  ].flatMap((hint) => hint ?? []);
}

/** The constructor of `stopAt` is looked up at the symbol, where the user sees no such name. */
function stopHints(outline: Outline, span: Span): string[] {
  const use = useWithSymbolAt(outline, span);
  if (!use?.stop) return [];
  const { symbol, annotation } = use.operator;
  const line = new Lines(outline.source).lineOf(annotation.start) + 1;
  return [
    `${quote(symbol)} has ${quote(`stopAt: "${annotation.options.stopAt}"`)} on line ${line}, and that constructor is looked up here.`,
  ];
}

/** Whether `span` is all of `outer`, apart from brackets around it. */
const isWhole = (source: string, outer: Span, span: Span): boolean =>
  contains(outer, span) &&
  !/[^\s(){}]/.test(source.slice(outer.start, span.start) + source.slice(span.end, outer.end));

function lazinessHint(
  { source, uses }: Outline,
  complaint: Complaint,
  span: Span,
): string | undefined {
  const isAwait = complaint === "await-outside-async";
  const use = uses.find(({ rightStart: start, end, operator }) =>
    isAwait
      ? contains({ start, end }, span) && operator.annotation.options.lazyRight
      : isWhole(source, { start, end }, span),
  );
  if (use?.operator.annotation.form !== "infix") return undefined;
  const symbol = quote(use.operator.symbol);
  if (use.operator.annotation.options.lazyRight) {
    const result = isAwait ? ", which is not async" : "";
    return `${symbol} has \`lazyRight\`, which wraps this operand in a function, \`() => …\`${result}.`;
  }
  if (complaint !== "wants-thunk") return undefined;
  return `To pass this operand as a function, add \`lazyRight: true\` to the options of ${symbol}.`;
}

/** For a left operand that is to be a function, as in `make <$> name <*> age`. */
function functionHint(
  { source, uses, layout }: Document,
  complaint: Complaint,
  span: Span,
): string | undefined {
  const use = uses.find(
    ({ start, leftEnd }) => start < leftEnd && isWhole(source, { start, end: leftEnd }, span),
  );
  if (!use) return undefined;
  const [symbol, target] = [use.operator.symbol, use.operator.annotation.target.value].map(quote);
  if (complaint === "wrong-arity")
    return `${symbol} calls ${target}. If that gives this function one argument at a time, write it as \`a => b => …\`.`;
  const isBody = [...layout.functions.values()].some(({ body }) => body.start === use.start);
  if (complaint !== "wants-function" || !isBody) return undefined;
  return `This ${symbol} is inside the function. To make all of the function its left operand, put that in parentheses.`;
}

/** For the `a` of `-a`, where the binary minus is replaced and the unary one is not. */
function signHint(
  { source, operators, chains, uses }: Document,
  { start }: Span,
): string | undefined {
  const [lead, sign] = /(-\.?)\(*$/.exec(source.slice(Math.max(0, start - 9), start)) ?? [];
  const links = [...chains.flatMap((chain) => chain.links), ...uses.map(({ link }) => link)];
  if (!lead || links.some((link) => link.start === start - lead.length)) return undefined;
  if (!operatorsAt(operators, start).some((one) => one.symbol === sign && !isSign(one)))
    return undefined;
  return `Only the binary ${quote(sign)} is replaced. For ${quote(`${sign}a`)}, add ${quote(printAnnotation(sign, "negate", { form: "prefix" }, true))} with your function.`;
}

/** Says which function a symbol is, since other files may give it another: `>>=` for options, or for promises. */
function meaningHint(document: Document, span: Span): string | undefined {
  const { source, uses, lines } = document;
  const among = (some: Use[]): Use | undefined =>
    some.find((one) => operandsOf(one).some((operand) => isWhole(source, operand, span))) ??
    some.find((one) => isWhole(source, one, span) || isSameSpan(one.link, span));
  const use =
    among(uses.filter(({ operator }) => isReplaceable(operator.symbol))) ??
    among(uses) ??
    uses.find((one) => operandsOf(one).some((operand) => isResultOf(document, operand, span)));
  if (!use) return undefined;
  const { symbol, annotation } = use.operator;
  const { target, options } = annotation;
  const stopping = use.stop ? ` and stops at ${quote(options.stopAt!)}` : "";
  const meaning = `${quote(symbol)} is ${quote(target.value)} here${stopping}, as line ${lines.lineOf(annotation.start) + 1} declares.`;
  if (!isReplaceable(symbol)) return meaning;
  const own = isSign(use.operator) ? `\\"~${symbol}"(a)` : `\\"${symbol}"(a, b)`;
  return `${meaning} For ReScript's own, write ${quote(own)}, or move that annotation into the block that needs it.`;
}

/** Whether `span` is what a function or a block gives: the `f(x)` of `x => f(x)` or of `{log(x); f(x)}`. */
function isResultOf({ source, layout }: Document, operand: Span, span: Span): boolean {
  const body = layout.functionAt(operand)?.body ?? operand;
  const isLast = contains(body, span) && isWhole(source, { ...span, end: body.end }, span);
  return isLast && (isWhole(source, body, span) || layout.statements.has(span.start));
}

function groupingHint(document: Document, span: Span): string | undefined {
  const { source, layout } = document;
  const around = document.chains.filter(
    (chain) =>
      contains(chain, span) &&
      !(chain.context & Context.Pattern) &&
      standsIn(document, chain, span),
  );
  // The outermost shows every function that the place is in.
  const chain = around.findLast(hasDeclared);
  if (!chain) return undefined;
  const bySpan = new Map(document.chains.map((one) => [keyOf(one), one]));
  const operandText = (operand: Span, depth: number): string => {
    const literal = layout.functions.get(operand.start);
    if (literal?.end !== operand.end) {
      const text = shortened(document.textOf(operand));
      return !layout.isGroup(operand) && isOpenEnded(document, operand) ? `(${text})` : text;
    }
    const inner = depth < DEEPEST_SHOWN && bySpan.get(keyOf(literal.body));
    const body = inner
      ? readingOf(inner, (one) => operandText(one, depth + 1))
      : shortened(document.textOf(literal.body));
    return `(${shortened(source.slice(literal.start, literal.arrow.end))} ${inner ? `(${body})` : body})`;
  };
  const { links, operands } = chain;
  const isMixed = links.some(({ operator }) => operator !== links[0].operator);
  const hasOpenOperand = operands.some((one) => !layout.isGroup(one) && isOpenEnded(document, one));
  const repeated = links.find(
    ({ operator }, index) =>
      isDeclared(operator) &&
      operator.associativity === "left" &&
      !isReplaceable(operator.symbol) &&
      links[index + 1]?.operator === operator,
  );
  if (!isMixed && !hasOpenOperand && !repeated) return undefined;
  const reading = `This is read as ${quoteWhole(readingOf(chain, (one) => operandText(one, 0)))}.`;
  if (!repeated) return reading;
  return `${reading} To group ${quote(repeated.operator.symbol)} from the right, give it \`associativity: "right"\`.`;
}

const DEEPEST_SHOWN = 2;

/** Whether the chain's grouping could matter to `span`, which it cannot inside an operand's brackets. */
function standsIn({ source, layout }: Document, { operands }: Chain, span: Span): boolean {
  const operand = operands.find((one) => contains(one, span));
  if (!operand || isWhole(source, operand, span)) return true;
  const literal = layout.functions.get(operand.start);
  // A block's last expression is its value, as in `x => {…; f(x)} <|> y`.
  if (literal?.end === operand.end)
    return (
      span.start >= literal.body.start &&
      (!layout.isBraced(literal.body) || isWhole(source, { ...span, end: literal.end }, span)) &&
      !isInCall(layout, literal.body, span)
    );
  return !/[([{]/.test(source.slice(operand.start, span.start));
}

const isInCall = ({ calls }: Layout, outer: Span, span: Span): boolean =>
  [...calls.values()].some(
    (call) => contains(outer, call) && call.arguments.some((one) => contains(one, span)),
  );
