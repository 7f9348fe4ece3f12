// The names that a file binds, and how they rank against the symbols that completion offers beside them.
import type { CompletionItem } from "vscode-languageserver";
import type { Document } from "../../document/document.ts";
import { KEYWORDS } from "../../lexer/tokens.ts";
import { entriesOf, type Environment } from "../../scope/bindings.ts";
import { Resolver } from "../../scope/resolve.ts";

/** LSP's kinds of completion item. */
export const KINDS = {
  name: 6,
  module: 9,
  option: 10,
  value: 12,
  keyword: 14,
  operator: 24,
} as const;

/** The file's own values and constructors, or its modules, that complete `typed`: `ad` or `Vec.ad`. */
export function ownNames(
  { source, bindings }: Document,
  from: Environment | undefined,
  typed: string,
  isModule = false,
): string[] {
  const path = typed.split(".");
  const begun = path.pop()!;
  const bound = [...entriesOf(path.length === 0 ? from : undefined)]
    .flatMap(({ names }) => names)
    .filter((one) => one.isModule === isModule && one.name.startsWith(begun))
    .map(({ name }) => name);
  // A module can only be asked for one name at a time, so each word of the file is tried.
  const resolver = new Resolver(bindings);
  const members = [...new Set(typed ? source.match(/[a-zA-Z_][\w']*/g) : [])].filter((word) => {
    const found = word.startsWith(begun) && resolver.resolve(from, [...path, word], isModule);
    return found && found.place && !found.lack;
  });
  return [...new Set([...bound, ...members])];
}

/** Words that every file may write without binding them. */
const EVERYWHERE = [
  ...KEYWORDS,
  ..."Some None Ok Error abs compare decr failwith float fst ignore incr max min mod not".split(
    " ",
  ),
  ..."null panic pred raise ref snd succ throw undefined".split(" "),
];

/**
 * Joins `symbols`, which stand where a name could, to ReScript's `official` items. Enter takes the
 * first item, so each name that the typed word could become is ranked above the symbols: with `π` for `pi`, `p => p` stays.
 *
 * An editor asks at a word's first letter, and filters that list from then on. It ranks by how well
 * `filterText` matches, a whole match above a partial one, and only then by `preselect` and `sortText`.
 */
export function withNamesFirst(
  document: Document,
  offset: number,
  symbols: CompletionItem[],
  official?: CompletionItem[],
): CompletionItem[] {
  if (symbols.length === 0) return official ?? [];
  const { source, bindings, lines } = document;
  const [word] = /[\w']*$/.exec(source.slice(Math.max(0, offset - 200), offset))!;
  const start = offset - word.length;
  const matchesSymbol = (text: string): boolean =>
    symbols.some(({ filterText }) => filterText!.toLowerCase().startsWith(text.toLowerCase()));
  const isRival = ({ label }: CompletionItem): boolean =>
    label.startsWith(word) && matchesSymbol(label.slice(0, 1));

  const known = (): string[] => [
    ...ownNames(document, bindings.at(start), word),
    ...ownNames(document, bindings.at(start), word, true),
    ...EVERYWHERE.filter(matchesSymbol),
    // A symbol's function that needs no module is in scope, even if it comes from another file.
    ...symbols.flatMap(({ labelDetails }) => labelDetails?.description?.match(/^[\w']+$/) ?? []),
  ];
  // ReScript's list is the better one, but it can lack names, as it does before the first build.
  const needsOwn = !official || (word !== "" && !official.some(isRival));
  const range = lines.range({ start, end: offset });
  const own = [...new Set(needsOwn ? known() : [])]
    .map((label) => ({ label, kind: KINDS.name, textEdit: { range, newText: label } }))
    .filter(isRival);
  const others = [...own, ...(official ?? [])];
  if (!others.some(isRival)) return [...symbols, ...others];
  const ranked = (item: CompletionItem): CompletionItem =>
    word && isRival(item) ? { ...item, preselect: true } : item;
  return [
    ...own.map(ranked),
    ...symbols.map((item) => ({
      ...item,
      filterText: `${item.filterText} ${item.label}`,
      sortText: `~${item.filterText}`,
    })),
    ...(official ?? []).map(ranked),
  ];
}
