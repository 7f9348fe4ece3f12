// Asks the analysis for hovers and definitions, of an operator's function or of other code in a
// file with operators.
import os from "node:os";
import { pathToFileURL } from "node:url";
import type { Location } from "vscode-languageserver";
import type { Document } from "../../document/document.ts";
import { placeOfFunction, usesOf } from "../../document/targets.ts";
import type { Use } from "../../parser/records.ts";
import { ask, queryAbout } from "../../rescript/programs/analysis.ts";
import type { MarkdownHover, Query } from "../../rescript/programs/analysis.ts";
import type { Request } from "../../rescript/programs/program.ts";
import type { DeclaredOperator } from "../../scope/operator.ts";
import { Lines, type Position, type Range } from "../../text/lines.ts";
import { textOf } from "../../workspace/texts.ts";
import { Workspace } from "../../workspace/workspace.ts";
import type { Occurrence } from "../features/occurrence.ts";
import { asCompiled, isMistakable } from "./compiled.ts";
import { TwinQuery } from "./on-twin.ts";

/** The uses in `compiled` to ask about. After an edit, any with the same symbol and function. */
function usesFor(compiled: Document, current: Document, { operator, use }: Occurrence): Use[] {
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

/**
 * A position on the symbol where the analysis answers about the operator's function. It must not
 * touch an operand, nor be near the symbol's start, which the analysis takes for the `M` of `M.f`.
 * So `x ⊕ y` has one, but `x⊕y`, a prefix, a postfix and a constant have none.
 */
export const probeFor = (
  compiled: Document,
  current: Document,
  occurrence: Occurrence,
): Position | undefined =>
  usesFor(compiled, current, occurrence).flatMap((use) =>
    [use.link.end - 1, use.link.end]
      .filter((offset) => use.leftEnd < offset && offset < use.rightStart)
      .map((offset) => compiled.lines.position(offset))
      .filter((position) => !isMistakable(compiled, position, use)),
  )[0];

/** Hovers with an empty text, so the analysis answers from the typed tree and never guesses. */
const typedHover = ({ program }: Request, query: Query): Promise<MarkdownHover | null> =>
  ask<MarkdownHover>(program, { ...query, textFile: os.devNull });

/** The type and doc comment of the occurrence's function, in Markdown. */
export async function functionHover(
  request: Request,
  compiled: Document,
  current: Document,
  occurrence: Occurrence,
  query = queryAbout("hover", current.path),
): Promise<string | undefined> {
  const position = probeFor(compiled, current, occurrence);
  const [use] = usesFor(compiled, current, occurrence);
  const atUse = position
    ? await typedHover(request, { ...query, position })
    : use && (await new TwinQuery(request, compiled, query, use).ask<MarkdownHover>());
  if (atUse) return atUse.contents.value;

  // No compiled use has a type. So write `let _ = f` over the annotation, and hover on the `f`.
  const { start, end, target: name } = occurrence.operator.annotation;
  const { mask } = current;
  const text = `${mask.slice(0, start)}let _ = ${name.value}${mask.slice(end)}`;
  const { line, character } = current.lines.position(start);
  const byName = await ask<MarkdownHover>(request.program, {
    ...query,
    position: { line, character: character + "let _ =".length + name.value.length },
    textFile: request.program.scratch.copy(current.path, text),
  });
  return byName?.contents.value;
}

/** The hover at a position that is not on an operator. */
export async function otherHover(
  request: Request,
  document: Document,
  query: Query,
): Promise<MarkdownHover | null> {
  const isClear = !isMistakable(asCompiled(request, query.file), query.position);
  return (
    (isClear && (await typedHover(request, query))) ||
    new TwinQuery(request, document, query).ask<MarkdownHover>()
  );
}

/** Asks on the twin for a location or for several, and moves them to the user's files. */
export async function locationsOnTwin(
  request: Request,
  document: Document,
  query: Query,
  use?: Use,
): Promise<Location[]> {
  const twin = new TwinQuery(request, document, query, use);
  const found = await twin.ask<Location | Location[]>();
  return [found ?? []].flat().map((location) => twin.location(location));
}

/** Finds the definition of the operator's function, or of its type, whichever `query` asks for. */
export async function locateFunction(
  request: Request,
  document: Document,
  occurrence: Occurrence,
  query: Query,
): Promise<Location | null> {
  const position = probeFor(document, document, occurrence);
  if (position) return ask<Location>(request.program, { ...query, position });
  const [use] = usesFor(document, document, occurrence);
  return (use && (await locationsOnTwin(request, document, query, use))[0]) ?? null;
}

/** Where the operator's function is defined. Searches by name with no `request` or compiled use. */
export async function functionLocation(
  request: Request | undefined,
  document: Document,
  occurrence: Occurrence,
): Promise<Location | undefined> {
  const query = queryAbout("definition", document.path);
  const found = request && (await locateFunction(request, document, occurrence, query));
  if (found) return found;
  const { file, range } =
    locateInSources(new Workspace(), document, occurrence.operator, occurrence.use) ?? {};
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
