// Moves any message between the editor's terms and the server's. It goes by the protocol's names for
// fields, so it also serves requests that we have no code for.
import type { Document } from "../document/document.ts";
import { withLinksMoved } from "../rescript/programs/analysis.ts";
import { isPlain } from "../rewrite/outline.ts";
import type { Position, Range } from "../text/lines.ts";
import { pathOf, type Files } from "./files.ts";

type Fields = Record<string, unknown>;

const isUri = (text: unknown): text is string => typeof text === "string" && /^file:\S/.test(text);
const isPosition = (value: unknown): value is Position =>
  typeof Object(value).character === "number";

/** A copy of `value` in which `change` has had each string and each key. `key` is the string's field. */
function mapStrings<Value>(
  value: Value,
  change: (text: string, key: string) => string,
  key = "",
): Value {
  if (typeof value === "string") return change(value, key) as Value;
  if (Array.isArray(value)) return value.map((item) => mapStrings(item, change)) as Value;
  if (!(value instanceof Object)) return value;
  const copy: Fields = {};
  for (const [name, item] of Object.entries(value))
    copy[isUri(name) ? change(name, "uri") : name] = mapStrings(item, change, name);
  return copy as Value;
}

const namesFile = (text: string, key: string): boolean => isUri(text) && /ur[il]$/i.test(key);

export const withServersPaths = <Value>(files: Files, value: Value): Value =>
  mapStrings(value, (text, key) => {
    if (namesFile(text, key)) return files.serverUri(text);
    // A completion item names its file so, and comes back when the editor wants its documentation.
    return key === "filePath" ? (files.siteAround(text)?.paths.inMirror(text) ?? text) : text;
  });

export const withEditorsPaths = <Value>(files: Files, value: Value): Value =>
  mapStrings(value, (text, key) => {
    if (namesFile(text, key)) return files.editorUri(files.ownFile(text).file);
    const linked = withLinksMoved(text, ({ uri, range }) => {
      const { file, isTwin } = files.ownFile(uri);
      return {
        uri: files.editorUri(file),
        range: isTwin ? sourceRange(files.read(file), range) : range,
      };
    });
    return files.withRealPaths(linked);
  });

const sourceRange = (document: Document, range: Range): Range =>
  isPlain(document) ? range : document.lines.range(document.twin.sourceRange(range));

/** Takes a value with the editor's paths. A place is in the file of the nearest `uri`, or else in `document`. */
export function withEditorsPlaces<Value>(files: Files, value: Value, document?: Document): Value {
  const documents = new Map<string, Document | undefined>();
  const documentAt = (uri: string): Document | undefined => {
    if (!documents.has(uri)) {
      const file = pathOf(uri);
      documents.set(uri, files.siteAround(file) && files.read(file));
    }
    return documents.get(uri);
  };
  const moved = (item: unknown, within?: Document): unknown => {
    if (Array.isArray(item)) return item.map((one) => moved(one, within));
    if (!(item instanceof Object)) return item;
    const { start, end, uri, targetUri, textDocument } = item as Fields;
    if (isPosition(item))
      return within ? sourceRange(within, { start: item, end: item }).end : item;
    if (isPosition(start) && isPosition(end))
      return within ? sourceRange(within, { start, end }) : item;
    const named = [uri, targetUri, Object(textDocument).uri].find(isUri);
    const inner = named ? documentAt(named) : within;
    const fields = Object.entries(item).map(([name, field]) => [
      name,
      moved(
        field,
        isUri(name) ? documentAt(name) : name === "originSelectionRange" ? within : inner,
      ),
    ]);
    return Object.fromEntries(fields);
  };
  return moved(value, document) as Value;
}

/** The first file with operators that an edit in `value` could change. An edit that names none is for `document`. */
export function editedWithOperators(
  files: Files,
  value: unknown,
  document?: Document,
  except?: string,
): string | undefined {
  const concerned = document ? [document] : [];
  let hasEdits = false;
  mapStrings(value, (text, key) => {
    hasEdits ||= key === "newText" || key === "oldUri";
    if (namesFile(text, key)) concerned.push(files.read(pathOf(text)));
    return text;
  });
  return hasEdits ? concerned.find((one) => !isPlain(one) && one.path !== except)?.path : undefined;
}
