// Operators are per file, so the commonest mistake is to use one that only another file declares.
import { outlineOf, layOut, type Outline } from "../rewrite/outline.ts";
import { exportedPath, findBinding } from "../scope/bindings.ts";
import { escaped } from "../scope/names.ts";
import { isDeclared, namesOf, operatorsAt, type DeclaredOperator } from "../scope/operator.ts";
import { isReplaceable } from "../scope/scope.ts";
import { recognise } from "../syntax/recognise.ts";
import { insertion, type Edit } from "../text/edits.ts";
import { Lines, type Range } from "../text/lines.ts";
import { problem, quote, type Problem } from "../text/problem.ts";
import { lookupPlaces } from "./target.ts";

export interface OtherFile {
  moduleName: string;
  source: string;
}

/** Without a fix, no file declares the symbol. */
export interface Forgotten extends Problem {
  fix?: { title: string; edit: Edit };
}

interface Declaration {
  moduleName: string;
  outline: Outline;
  operator: DeclaredOperator;
}

/** `others` is called only for a file with errors. */
export function findForgotten(
  file: OtherFile,
  others: () => OtherFile[],
  rejected?: Range[],
): Forgotten[] {
  const { source } = file;
  const own = recognise(source);
  const lines = new Lines(source);
  const faults = [...(rejected ?? []), ...own.problems.map((found) => lines.range(found))];
  // Our grammar takes ReScript 11's `|>`, which ReScript 12 does not.
  if (!rejected && source.includes("|>")) {
    const links = layOut(source).chains.flatMap((chain) => chain.links);
    const pipes = links.filter(({ operator }) => operator.symbol === "|>" && !isDeclared(operator));
    faults.push(...pipes.map((link) => lines.range(link)));
  }
  if (faults.length === 0) return [];

  // A symbol that this file declares somewhere has an explanation of its own.
  const isForeign = (symbol: string): boolean =>
    !isReplaceable(symbol) && !own.operators.some((operator) => operator.symbol === symbol);
  const declarations = new Map<string, Declaration>();
  for (const { moduleName, source: text } of others().toReversed()) {
    const outline = outlineOf(text, { bindings: true });
    for (const operator of outline.operators.toReversed()) {
      const { symbol, annotation } = operator;
      const isValid = !outline.problems.some(
        ({ start }) => annotation.start <= start && start < annotation.end,
      );
      if (isValid && isForeign(symbol) && source.includes(symbol))
        declarations.set(symbol, { moduleName, outline, operator });
    }
  }

  // With those symbols declared, the grammar tells which of their occurrences are operators.
  const trial = [...declarations.keys()].map((symbol) => `@@infix(("${escaped(symbol)}", "f"));`);
  const shift = trial.join("").length;
  const tried = outlineOf(trial.join("") + source.replace(/^\ufeff/, " "));
  const found = tried.uses.flatMap(({ link, operator, rightStart }): Forgotten[] => {
    const declaration = declarations.get(operator.symbol);
    const at = { start: link.start - shift, end: link.end - shift };
    const [first, last] = [lines.lineOf(at.start), lines.lineOf(rightStart - shift)];
    const isRejected = faults.some(({ start, end }) => start.line <= last && first <= end.line);
    if (!declaration || !isRejected) return [];
    const wanted = annotationsFor(declaration, file.moduleName).filter(
      ({ symbol }) => !operatorsAt(own.operators, at.start).some((have) => have.symbol === symbol),
    );
    const texts = wanted.map(({ text }) => text);
    const message =
      `Operators are per file, and this one does not declare ${quote(operator.symbol)}, ` +
      `as ${declaration.moduleName} does.`;
    const hint = `Add ${texts.map((text) => `\`${text}\``).join(" and ")} above its first use.`;
    // After the annotations that hold here, which its level may be measured from.
    const latest = operatorsAt(own.operators, at.start).find(
      ({ scope }) => scope.end >= source.length,
    );
    const lineBreak = source.includes("\r\n") ? "\r\n" : "\n";
    const edit = latest
      ? insertion(endOfItem(source, latest.annotation.end), lineBreak + texts.join(lineBreak))
      : insertion(source.startsWith("\ufeff") ? 1 : 0, texts.join(lineBreak) + lineBreak);
    const fix = { title: `Add ${texts.at(-1)}`, edit };
    return [{ ...problem("undeclared-operator", at, message, hint), fix }];
  });

  // With the symbols declared, our parser's other errors are no longer their echoes.
  const remaining =
    found.length > 0
      ? tried.problems.map((other) => ({
          ...other,
          start: other.start - shift,
          end: other.end - shift,
        }))
      : own.problems;
  if (own.annotations.length > 0) return found.length > 0 ? [...found, ...remaining] : [];
  return [...found, ...remaining.filter((other) => isUnknownSymbol(source, other))];
}

/** An accented letter in a name is no attempt at an operator. */
function isUnknownSymbol(source: string, { code, start, end }: Problem): boolean {
  const text = source.slice(start, end);
  const isInName = /^\p{L}/u.test(text) && /\w/.test(source[start - 1] ?? "");
  return code === "undeclared-operator" && /\P{ASCII}/u.test(text) && !isInName;
}

/** Passes over a comment on the same line. */
const endOfItem = (source: string, end: number): number =>
  end + (/^;?[ \t]*(\/\/[^\r\n]*)?(?=\r?\n)/.exec(source.slice(end))?.[0].length ?? 0);

/** The annotation as another file must write it, after any that its level is measured from. */
function annotationsFor(
  declaration: Declaration,
  user: string,
): { symbol: string; text: string }[] {
  const { symbol, annotation, anchor } = declaration.operator;
  const { placement, associativity, lazyRight } = annotation;
  const options = [
    placement && `${placement.relation}: "${escaped(placement.anchor.value)}"`,
    associativity && `associativity: "${associativity.value}"`,
    lazyRight && "lazyRight: true",
  ].filter(Boolean);
  const names = qualifiedNames(declaration);
  const name = (names[0] === user && names.length > 1 ? names.slice(1) : names).join(".");
  const record = options.length > 0 ? `, {${options.join(", ")}}` : "";
  const own = { symbol, text: `@@infix(("${escaped(symbol)}", "${escaped(name)}"${record}))` };
  // Copying the replacement of a built-in would change what this file means.
  const needsAnchor = anchor && isDeclared(anchor) && !isReplaceable(anchor.symbol);
  return needsAnchor ? [...annotationsFor({ ...declaration, operator: anchor }, user), own] : [own];
}

function qualifiedNames({ moduleName, outline, operator }: Declaration): string[] {
  const names = namesOf(operator);
  for (const place of lookupPlaces(outline, operator)) {
    const binding = findBinding(place, names.slice(0, 1), names.length > 1);
    const modules = binding && exportedPath(outline.environment, binding);
    if (modules) return [moduleName, ...modules, ...names];
  }
  return names;
}
