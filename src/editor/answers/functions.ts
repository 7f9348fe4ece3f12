// Finds an operator's function: through one of its uses, or by its name where it has none.
import { pathToFileURL } from "node:url";
import type { Location } from "vscode-languageserver";
import type { Document } from "../../document/document.ts";
import { placeOfFunction, usesOf } from "../../document/targets.ts";
import type { Use } from "../../parser/records.ts";
import type { MarkdownHover } from "../../rescript/programs/analysis.ts";
import type { DeclaredOperator } from "../../scope/operator.ts";
import { Lines, type Range } from "../../text/lines.ts";
import { textOf } from "../../workspace/texts.ts";
import { Workspace } from "../../workspace/workspace.ts";
import type { Occurrence } from "../features/occurrence.ts";
import type { Asker } from "./question.ts";

/** The uses in `compiled` to ask about. After an edit, any with the same symbol and function. */
export function usesFor(
  compiled: Document,
  current: Document,
  { operator, use }: Occurrence,
): Use[] {
  // A use that is a `switch` does not name the function.
  if (compiled.source === current.source)
    return (use ? [use] : usesOf(current, operator)).filter(({ stop }) => !stop);
  return compiled.uses.filter(
    (other) =>
      !other.stop &&
      other.operator.symbol === operator.symbol &&
      other.operator.annotation.target.value === operator.annotation.target.value,
  );
}

/** For a function of which no use has a type. It writes `let _ = f` over the annotation, and hovers on the `f`. */
export async function hoverByName(
  asker: Asker,
  { mask, lines }: Document,
  { annotation: { start, end, target: name } }: DeclaredOperator,
): Promise<string | undefined> {
  const text = `${mask.slice(0, start)}let _ = ${name.value}${mask.slice(end)}`;
  const { line, character } = lines.position(start);
  const position = { line, character: character + "let _ =".length + name.value.length };
  const hover = await asker.ask<MarkdownHover>({ text, range: { start: position, end: position } });
  return hover?.contents.value;
}

export function definitionInSources(
  document: Document,
  { operator, use }: Occurrence,
): Location | undefined {
  const { file, range } = locateInSources(new Workspace(), document, operator, use) ?? {};
  return range && { uri: pathToFileURL(file!).href, range };
}

/**
 * Finds an operator's function without the compiler, or with `length` a module in its path. That serves
 * unused annotations, which the compiler never sees, and modules, whose places it does not record.
 * A file's own module has no range.
 */
export function locateInSources(
  workspace: Workspace,
  document: Document,
  operator: DeclaredOperator,
  use?: Use,
  length?: number,
): { file: string; range?: Range } | undefined {
  const home = workspace.sourceAt(document.path);
  const place = placeOfFunction(
    document,
    operator,
    use,
    home.resolverFor(document.bindings),
    length,
  );
  if (!place) return undefined;
  const [file, lines] =
    place.file === home.path
      ? [document.path, document.lines]
      : [place.file, new Lines(textOf(place.file).source)];
  return { file, range: place.span && lines.range(place.span) };
}
