// The compiler's type, doc comment and definition for an operator's function.
import { pathToFileURL } from "node:url";
import { mask } from "../../rewrite/mask.ts";
import type { Use } from "../../rewrite/outline.ts";
import { namesOf } from "../../scope/operator.ts";
import type { Position } from "../../text/lines.ts";
import { lookupPlaces, usesOf, type Target } from "../../lookup/target.ts";
import type { Document } from "./document.ts";
import type { Program } from "../../rescript/program.ts";
import { ask, type Location } from "../../rescript/analysis-program.ts";
import { resolveName } from "./project-files.ts";

interface OfficialHover {
  contents: { kind: string; value: string };
}

/** Where in `compiled` to ask about the target's function. */
export function probeFor(
  compiled: Document,
  current: Document,
  { operator, use }: Target,
): Position | undefined {
  const isSameText = compiled.lines.text === current.lines.text;
  const alike = compiled.outline.uses.filter(
    (other) =>
      other.operator.symbol === operator.symbol &&
      other.operator.annotation.target.value === operator.annotation.target.value,
  );
  const candidates = !isSameText ? alike : use ? [use] : usesOf(current.outline, operator);
  const [offset] = candidates.flatMap((candidate) => unmistakableOffset(candidate) ?? []);
  return offset === undefined ? undefined : compiled.lines.position(offset);
}

/**
 * The analysis may take a symbol's first characters for the `M` of `M.f`, and takes a place where an
 * operand starts or ends for that operand. So `x⊕y` has none.
 */
function unmistakableOffset({ link, leftEnd, rightStart }: Use): number | undefined {
  return [link.end - 1, link.end].find((offset) => leftEnd < offset && offset < rightStart);
}

/** In Markdown. */
export async function functionHover(
  program: Program,
  compiled: Document,
  current: Document,
  target: Target,
  withLinks = "false",
): Promise<string | undefined> {
  const hoverAt = async (position: Position, textFile: string): Promise<string | undefined> =>
    (await ask<OfficialHover>(program, "hover", current.path, position, textFile, withLinks))
      ?.contents.value;
  const probe = probeFor(compiled, current, target);
  const atUse = probe && (await hoverAt(probe, compiled.masked(program)));
  if (atUse) return atUse;

  // Where its types have no entry, the analysis looks up the name under the cursor instead.
  const { start, end, target: name } = target.operator.annotation;
  const masked = mask(current.outline);
  const text = `${masked.slice(0, start)}let _ = ${name.value}${masked.slice(end)}`;
  const { line, character } = current.lines.position(start);
  return hoverAt(
    { line, character: character + "let _ =".length + name.value.length },
    program.scratch.copy(current.path, text),
  );
}

export async function functionLocation(
  program: Program | undefined,
  document: Document,
  target: Target,
): Promise<Location | undefined> {
  const probe = probeFor(document, document, target);
  const found =
    program && probe && (await ask<Location>(program, "definition", document.path, probe));
  if (found) return found;
  const places = lookupPlaces(document.outline, target.operator, target.use);
  const place = resolveName(document, places, namesOf(target.operator), false);
  return place?.range && { uri: pathToFileURL(place.file).href, range: place.range };
}
