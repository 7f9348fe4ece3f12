// Makes an output of the mirror's build into that of the user's files. The JavaScript changes only
// where it names a path, as `%todo` does. A source map leads to a twin, and is led on to its source.
import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import { decode, encode } from "@jridgewell/sourcemap-codec";
import { Twin, type SourceMap } from "../rewrite/twin.ts";
import { isSourcePath } from "../system/source-file.ts";
import { isInside } from "../system/walk.ts";
import { Lines } from "../text/lines.ts";
import type { MirrorLayout } from "./layout.ts";
import { annotatedAt } from "./twins.ts";

const INLINE_MAP =
  /(?<=^\/\/# sourceMappingURL=data:application\/json;(?:charset=utf-8;)?base64,)[\w+/=]+/m;

const RELATIVE_IMPORT = /(?<=^import .* from ")\.\.\/[^"]+/gm;

export function asPublished(layout: MirrorLayout, file: string): Buffer {
  const bytes = fs.readFileSync(file);
  const isMap = file.endsWith(".map");
  const isTouched =
    isMap ||
    bytes.includes("sourceMappingURL=data:") ||
    bytes.includes('from "../../') ||
    bytes.includes(path.basename(layout.mirror));
  if (!isTouched || !isUtf8(bytes)) return bytes;
  const moved = (map: string): string =>
    layout.withRealPaths(movedMap(layout, path.dirname(file), map));
  if (isMap) return Buffer.from(moved(bytes.toString()));
  const text = bytes
    .toString()
    .replace(INLINE_MAP, (map) =>
      Buffer.from(moved(Buffer.from(map, "base64").toString())).toString("base64"),
    );
  return Buffer.from(layout.withRealPaths(withImportsMoved(layout, path.dirname(file), text)));
}

/** `folder` is the map's own, in the mirror. A map of plain files, or in another format, stays. */
function movedMap(layout: MirrorLayout, folder: string, text: string): string {
  let map: Partial<SourceMap> & { sourceRoot?: string };
  try {
    map = { ...JSON.parse(text) };
  } catch {
    return text;
  }
  const twins = (map.sources ?? []).map((name) =>
    twinAt(layout, path.resolve(folder, map.sourceRoot ?? "", name)),
  );
  if (!map.mappings || !twins.some(Boolean)) return text;

  const lines = twins.map((twin) => twin && new Lines(twin.source));
  const mappings = decode(map.mappings);
  for (const segment of mappings.flat()) {
    if (segment.length === 1 || !twins[segment[1]]) continue;
    const start = { line: segment[2], character: segment[3] };
    // One character is enough for a function's name to be found, which leads to its symbol.
    const span = twins[segment[1]]!.sourceRange({
      start,
      end: { ...start, character: start.character + 1 },
    });
    ({ line: segment[2], character: segment[3] } = lines[segment[1]]!.position(span.start));
  }
  const sourcesContent = map.sourcesContent?.map(
    (content, index) => (content && twins[index]?.source) ?? content,
  );
  return JSON.stringify({ ...map, sourcesContent, mappings: encode(mappings) });
}

/** The twin that the mirror holds at this path. Undefined for a file without operators. */
function twinAt(layout: MirrorLayout, file: string): Twin | undefined {
  const isTwin = isSourcePath(file) && isInside(layout.mirror, file);
  const found = isTwin ? annotatedAt(layout.outOfMirror(file)) : undefined;
  return found && new Twin(found.outline);
}

/** With `es6-global`, the compiler imports its library by a relative path, which leaves the mirror. */
function withImportsMoved(layout: MirrorLayout, folder: string, text: string): string {
  return text.replace(RELATIVE_IMPORT, (relative) => {
    const target = path.resolve(folder, relative);
    if (isInside(layout.mirror, target)) return relative;
    const moved = path.relative(layout.outOfMirror(folder), target).replaceAll(path.sep, "/");
    return moved.startsWith("../") ? moved : `./${moved}`;
  });
}
