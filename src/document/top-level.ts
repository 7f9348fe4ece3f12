// Finds top-level items, so that a part of a long file can be parsed alone.
import type { Document } from "./document.ts";

/** The numbers of the lines that begin with a top-level `let`, in descending order. */
export function topLevelLets({ source, bindings, lines }: Document): number[] {
  const starts: number[] = [];
  for (let entry = bindings.last; entry; entry = entry.parent) {
    const { line, character } = lines.position(entry.names[0]?.start ?? 0);
    if (character === "let ".length && source.startsWith("let ", lines.starts[line]))
      starts.push(line);
  }
  return starts;
}

/** The annotations that hold from `offset` to the end of the file, each with a `;`. */
export const annotationsAbove = ({ source, operators }: Document, offset: number): string =>
  operators
    .filter(({ scope }) => scope.start <= offset && scope.end >= source.length)
    .map(({ annotation }) => `${source.slice(annotation.start, annotation.end)};`)
    .join("");
