// Completion and hover inside an annotation.
import type { CompletionItem } from "vscode-languageserver";
import type { Document } from "../../document/document.ts";
import type { AnnotationItem } from "../../parser/records.ts";
import { BUILT_IN_LEVELS } from "../../scope/levels.ts";
import { operatorsAt } from "../../scope/operator.ts";
import { isOptionName, OPTION_NAMES, OPTIONS, printAnnotation } from "../../scope/options.ts";
import { USUAL_PATTERNS } from "../../scope/options.ts";
import type { Range } from "../../text/lines.ts";
import { KINDS, ownNames } from "./names.ts";
import { typingAt, withStringClosed, type Typing } from "./typed-annotation.ts";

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

export interface FunctionName {
  /** The part before the cursor, such as `Vec.ad`. */
  typed: string;
  /** What a completion replaces, which is the `ad`. */
  range: Range;
  typing: Typing;
}

/** Undefined unless the cursor is in the string that names the function. */
export function functionNameAt(document: Document, offset: number): FunctionName | undefined {
  const typing = typingAt(document, offset);
  if (!typing?.string || !typing.word || typing.isInRecord) return undefined;
  const typed = document.source.slice(typing.word.start + 1, offset);
  const isSecond = typing.before.indexOf(",") === typing.before.length - 1;
  if (!isSecond || !/^[\w'.]*$/.test(typed)) return undefined;
  const start = offset - typed.split(".").at(-1)!.length;
  return { typed, range: document.lines.range({ start, end: offset }), typing };
}

/** For a server without the compiler: the file's own names, and those in its modules. */
export function ownFunctionsAt(document: Document, offset: number): CompletionItem[] | undefined {
  const name = functionNameAt(document, offset);
  if (!name) return undefined;
  const { typed, range, typing } = name;
  const closed = withStringClosed(document, typing);
  const operator = closed.operators.find(({ annotation }) => annotation.start === typing.start);
  const from = operator?.scope.lastNames ?? closed.bindings.last;
  return (["value", "module"] as const).flatMap((kind) =>
    ownNames(closed, from, typed, kind === "module").map((label) => ({
      label,
      kind: KINDS[kind],
      textEdit: { range, newText: label },
    })),
  );
}

/** In an annotation's record: the options that it lacks, or the values of one. A symbol gets nothing. */
export function optionsAt(document: Document, offset: number): CompletionItem[] | undefined {
  const typing = typingAt(document, offset);
  if (!typing?.isInRecord) return typing?.string && [];
  const { before, word, start } = typing;
  if (!word) return [];
  const offer = (label: string, kind: keyof typeof KINDS, detail?: string): CompletionItem => ({
    label,
    kind: KINDS[kind],
    // A detail is shown as plain text.
    detail: detail?.replaceAll("`", ""),
    textEdit: { range: document.lines.range(word), newText: label },
  });
  const [name, last] = before.slice(-2);
  if (last === "{" || last === ",")
    return OPTION_NAMES.filter((one) => !before.includes(one)).map((one) =>
      offer(one, "option", OPTIONS[one].summary),
    );
  const takes = last === ":" && isOptionName(name) ? OPTIONS[name].takes : [];
  const declared = operatorsAt(document.operators, start).filter(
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
