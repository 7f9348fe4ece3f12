// Asks the analysis for hovers and definitions, of an operator's function or of other code in a
// file with operators.
import os from "node:os";
import type { Location } from "vscode-languageserver";
import type { Document } from "../../document/document.ts";
import type { Use } from "../../parser/records.ts";
import { ask, queryAbout } from "../../rescript/programs/analysis.ts";
import type { MarkdownHover, Query } from "../../rescript/programs/analysis.ts";
import type { Request } from "../../rescript/programs/program.ts";
import type { Position } from "../../text/lines.ts";
import { definitionInSources, hoverByName, usesFor } from "../answers/functions.ts";
import type { Occurrence } from "../features/occurrence.ts";
import { asCompiled, isMistakable } from "./compiled.ts";
import { askerFor, TwinQuery } from "./on-twin.ts";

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

  return hoverByName(askerFor(request, query), current, occurrence.operator);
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
  return found || definitionInSources(document, occurrence);
}
