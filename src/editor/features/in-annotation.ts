// Completion and hover inside an annotation.
import type { CompletionItem } from "vscode-languageserver";
import type { Document } from "../../document/document.ts";
import type { AnnotationItem } from "../../parser/records.ts";
import { entriesOf } from "../../scope/bindings.ts";
import { BUILT_IN_LEVELS } from "../../scope/levels.ts";
import { operatorsAt } from "../../scope/operator.ts";
import { isOptionName, OPTION_NAMES, OPTIONS, printAnnotation } from "../../scope/options.ts";
import { USUAL_PATTERNS } from "../../scope/options.ts";
import { touches, type Range } from "../../text/lines.ts";

/** LSP's kinds of completion item. */
export const KINDS = { option: 10, value: 12, keyword: 14, operator: 24 } as const;

const itemAt = ({ annotations }: Document, offset: number): AnnotationItem | undefined =>
  annotations.find(({ start, end }) => start < offset && offset <= end);

/** `infix`, after `@@` and any of its first letters. */
export function annotationNameAt({ source, lines }: Document, offset: number): CompletionItem[] {
  const typed = /@@(\w*)$/.exec(source.slice(Math.max(0, offset - "@@infix".length), offset))?.[1];
  if (typed === undefined || !"infix".startsWith(typed) || /[\w(!.]/.test(source[offset] ?? ""))
    return [];
  const range = lines.range({ start: offset - typed.length, end: offset });
  const detail = `Declares an operator: ${printAnnotation("??", "Option.getOr", { stopAt: "Some(v)" })}`;
  return [{ label: "infix", kind: KINDS.keyword, detail, textEdit: { range, newText: "infix" } }];
}

/** With the cursor in the string that names the function: the part of it before the cursor. */
export function functionNameAt(document: Document, offset: number): string | undefined {
  const name = itemAt(document, offset)?.tokens.filter(
    ({ start }) => document.source[start] === '"',
  )[1];
  const typed =
    name &&
    name.start < offset &&
    offset < name.end &&
    document.source.slice(name.start + 1, offset);
  return typed !== false && typed !== undefined && /^[\w'.]*$/.test(typed) ? typed : undefined;
}

/** For a server without the compiler: the file's own top-level names. */
export function ownFunctionsAt(document: Document, offset: number): CompletionItem[] | undefined {
  const typed = functionNameAt(document, offset);
  if (typed === undefined) return undefined;
  const names = new Set<string>();
  for (const entry of entriesOf(document.bindings.last))
    for (const { name, isModule } of entry.names)
      if (!isModule && name.startsWith(typed)) names.add(name);
  return [...names].map((label) => ({ label, kind: KINDS.value }));
}

/** In an annotation's record: the options that it lacks, or the values of one. */
export function optionsAt(document: Document, offset: number): CompletionItem[] | undefined {
  const item = itemAt(document, offset);
  if (!item) return undefined;
  const words = item.tokens.filter(({ start }) => /[\w"]/.test(document.source[start]));
  const typed = words.find((word) => touches(word, offset)) ?? { start: offset, end: offset };
  const before = item.tokens
    .filter(({ end }) => end <= typed.start)
    .map((one) => document.textOf(one));
  if (!before.includes("{") || before.includes("}")) return undefined;
  const offer = (label: string, kind: keyof typeof KINDS, detail?: string): CompletionItem => ({
    label,
    kind: KINDS[kind],
    detail,
    textEdit: { range: document.lines.range(typed), newText: label },
  });
  const [name, last] = before.slice(-2);
  if (last === "{" || last === ",")
    return OPTION_NAMES.filter((one) => !before.includes(one)).map((one) =>
      offer(one, "option", OPTIONS[one].summary),
    );
  const takes = last === ":" && isOptionName(name) ? OPTIONS[name].takes : [];
  const declared = operatorsAt(document.operators, item.start).filter(
    ({ annotation }) => annotation.form === "infix",
  );
  const symbols = new Set([...declared.map(({ symbol }) => symbol), ...BUILT_IN_LEVELS.flat()]);
  const values = takes === "operator" ? symbols : takes === "pattern" ? USUAL_PATTERNS : takes;
  return [...values].map((one) => offer(JSON.stringify(one), "value"));
}

/** Explains the option whose name or value is at `offset`, in Markdown. */
export function optionHoverAt(
  document: Document,
  offset: number,
): { value: string; range: Range } | undefined {
  const tokens = itemAt(document, offset)?.tokens ?? [];
  const index = tokens.findIndex(({ start, end }) => start <= offset && offset < end);
  const textAt = (at: number): string => (tokens[at] ? document.textOf(tokens[at]) : "");
  const name =
    textAt(index + 1) === ":" ? textAt(index) : textAt(index - 1) === ":" ? textAt(index - 2) : "";
  if (!isOptionName(name)) return undefined;
  const { summary, explanation } = OPTIONS[name];
  return {
    value: `\`${name}\`: ${summary}.\n\n${explanation}`,
    range: document.lines.range(tokens[index]),
  };
}
