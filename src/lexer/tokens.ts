// The tokens of ReScript 11 and 12. A keyword's or punctuation's kind is its own text.
import moo from "moo";

export const kinds = (list: string): ReadonlySet<string> => new Set(list.split(" "));

export const KEYWORDS = kinds(
  "and as assert await constraint else exception external false for if in include let module " +
    "mutable of open private rec switch true try type when while",
);

/** The tokens that can begin an item of a module, apart from attributes and expressions. */
export const ITEM_STARTS = kinds("let type module open include external exception @@ %%");

export interface Bracket {
  closer: string;
  /** Tells the grammar how to read the inside, in an expression and in a pattern. */
  holds: "group" | "block" | "elements" | "fields";
}

/** Every kind of bracket, by its opener. The lexer, the grammar and the highlighting read this. */
export const BRACKETS: ReadonlyMap<string, Bracket> = new Map([
  ["(", { closer: ")", holds: "group" }],
  ["{", { closer: "}", holds: "block" }],
  ["[", { closer: "]", holds: "elements" }],
  ["list{", { closer: "}", holds: "elements" }],
  ["dict{", { closer: "}", holds: "fields" }],
]);

/** The end of the file closes every bracket. */
export const CLOSERS = new Set([...[...BRACKETS.values()].map(({ closer }) => closer), "eof"]);

/** Openers such as `list{`, which begin like a name. */
export const NAMED_OPENERS = [...BRACKETS.keys()].filter(({ length }) => length > 1);

const SINGLE_CHARACTERS = [...'()[]{},;?`"'];

/** Where one is the start of another, the longer comes first. */
const PUNCTUATION = (
  "~~~ ~ #= # ** *. * @@ @ %% % ||| || | &&& && & ^^^ ^ := :> : /. / -. -> - +. ++ += + " +
  ">>> >> >= > << <= < ... .. . !== != ! === == => = '"
).split(" ");

const HEXADECIMAL = /0[xX][\da-fA-F_]*(?:\.[\da-fA-F_]*)?(?:[pP][+-]?[\da-fA-F_]*)?[g-zG-Z]?/;
const DECIMAL = /(?:0[oObB]|\d)[\d_]*(?:\.[\d_]*)?(?:[eEpP][+-]?[\d_]*)?[g-zG-Z]?/;
const ESCAPED_CHARACTER = /'\\(?:\d{3}|x\w\w|o\d{3}|u\{\w*\}|u\w{4}|[^"])'/;
const PLAIN_CHARACTER = /'(?:[^\\]|[\ud800-\udbff][\udc00-\udfff])'/;

const CHARACTER = new RegExp(`${ESCAPED_CHARACTER.source}|${PLAIN_CHARACTER.source}`);

const LOWER_CASE_NAME = /let\?|[a-z][\w']*|_(?:\w[\w']*)?|\\"[^"\n\r]+"/;

const anyOf = (texts: string[]): string =>
  texts.map((text) => text.replace(/[*.|^+([{]/g, "\\$&")).join("|");

const ownKinds = (texts: string[]): Record<string, string> =>
  Object.fromEntries(texts.map((text) => [text, text]));

/** The parts of moo's lexer that its published types leave out. */
export interface TokenRules extends moo.Lexer {
  index: number;
  clone(): TokenRules;
}

/**
 * White space, comments and the insides of strings, templates and regular expressions are not
 * here: they nest, depend on the grammar, or are too long for a backtracking match (see raw-text).
 */
export const tokenRules = moo.compile({
  // moo matches leading one-character literals without running its regular expression.
  ...ownKinds(SINGLE_CHARACTERS),
  lident: {
    match: new RegExp(`${anyOf(NAMED_OPENERS)}|${LOWER_CASE_NAME.source}`),
    type: moo.keywords({ ...ownKinds([...KEYWORDS, "_", ...NAMED_OPENERS]), let: ["let", "let?"] }),
  },
  uident: /[A-Z][\w']*/,
  number: [HEXADECIMAL, DECIMAL],
  character: { match: CHARACTER, lineBreaks: true },
  punctuation: { match: new RegExp(anyOf(PUNCTUATION)), type: moo.keywords(ownKinds(PUNCTUATION)) },
  unknown: { match: /[\ud800-\udbff][\udc00-\udfff]|[^]/, lineBreaks: true },
}) as TokenRules;

export const isWordKind = (kind: string): boolean =>
  kind === "lident" || kind === "uident" || KEYWORDS.has(kind);

export function isWordCharacter(code: number): boolean {
  const lower = code | 32;
  return (lower >= 97 && lower <= 122) || (code >= 48 && code <= 57) || code === 95 || code === 39;
}

/** Whether `offset` lies between two characters of one word. */
export const splitsWord = (text: string, offset: number): boolean =>
  isWordCharacter(text.charCodeAt(offset - 1)) && isWordCharacter(text.charCodeAt(offset));
