// The tokens of ReScript 11 and 12. A keyword's or punctuation's kind is its own text.
import moo from "moo";

/** Going through property names interns the strings, so that comparing kinds compares pointers. */
const words = (list: string): string[] =>
  Object.keys(Object.fromEntries(list.split(" ").map((word) => [word, true])));

export const KEYWORDS: ReadonlySet<string> = new Set(
  words(
    "and as assert await constraint else exception external false for if in include let module " +
      "mutable of open private rec switch true try type when while",
  ),
);

const SINGLE_CHARACTERS = words('( ) [ ] { } , ; ? ` "');

const PUNCTUATION = words(
  "~~~ ~ #= # ** *. * @@ @ %% % ||| || | &&& && & ^^^ ^ := :> : /. / -. -> - +. ++ += + " +
    ">>> >> >= > << <= < ... .. . !== != ! === == => = '",
);

const slotOf = (first: number, length: number): number => (first << 4) | (length & 15);

/** The tokens that are a kind of their own. A Map would have to hash the text of every name. */
const OWN_KINDS: string[][] = Array(128 << 4).fill([]);
for (const kind of [...KEYWORDS, ...PUNCTUATION, ...words("_ list{ dict{")]) {
  const slot = slotOf(kind.charCodeAt(0), kind.length);
  OWN_KINDS[slot] = [...OWN_KINDS[slot], kind];
}

function kindOf(text: string): string {
  const candidates = OWN_KINDS[slotOf(text.charCodeAt(0), text.length)];
  for (let index = 0; index < candidates.length; index++) {
    if (candidates[index] === text) return candidates[index];
  }
  return text === "let?" ? "let" : "lident";
}

const HEXADECIMAL = /0[xX][\da-fA-F_]*(?:\.[\da-fA-F_]*)?(?:[pP][+-]?[\da-fA-F_]*)?[g-zG-Z]?/;
const DECIMAL = /(?:0[oObB]|\d)[\d_]*(?:\.[\d_]*)?(?:[eEpP][+-]?[\d_]*)?[g-zG-Z]?/;
const ESCAPED_CHARACTER = /'\\(?:\d{3}|x\w\w|o\d{3}|u\{\w*\}|u\w{4}|[^"])'/;
const PLAIN_CHARACTER = /'(?:[^\\]|[\ud800-\udbff][\udc00-\udfff])'/;
const CHARACTER = new RegExp(`${ESCAPED_CHARACTER.source}|${PLAIN_CHARACTER.source}`);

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
  single: { match: SINGLE_CHARACTERS, type: (text) => text },
  lident: {
    match: /list\{|dict\{|let\?|[a-z][\w']*|_(?:\w[\w']*)?|\\"[^"\n\r]+"/,
    type: kindOf,
  },
  uident: /[A-Z][\w']*/,
  number: [HEXADECIMAL, DECIMAL],
  character: { match: CHARACTER, lineBreaks: true },
  punctuation: {
    match: new RegExp(PUNCTUATION.map((text) => text.replace(/[*.|^+]/g, "\\$&")).join("|")),
    type: kindOf,
  },
  unknown: { match: /[\ud800-\udbff][\udc00-\udfff]|[^]/, lineBreaks: true },
}) as TokenRules;

/** By ASCII code: the token that the character is alone, and whether it can go on a longer one. */
const ALONE: (string | undefined)[] = Array(128).fill(undefined);
const GOES_ON = new Uint8Array(128);
for (const kind of [...SINGLE_CHARACTERS, ...PUNCTUATION]) {
  if (kind.length > 1) GOES_ON[kind.charCodeAt(1)] = 1;
  else if (kind !== '"' && kind !== "'") ALONE[kind.charCodeAt(0)] = kind;
}

/** Half of all tokens are one punctuation character, and need no call to moo. */
export function lonePunctuation(source: string, offset: number): string | undefined {
  const code = source.charCodeAt(offset);
  if (!(code < 128)) return undefined;
  const next = source.charCodeAt(offset + 1);
  return next < 128 && GOES_ON[next] ? undefined : ALONE[code];
}

/** The end of a name that can be no keyword, or `offset` itself. These are most of the rest. */
export function endOfPlainName(source: string, offset: number): number {
  const first = source.charCodeAt(offset);
  if ((first | 32) < 97 || (first | 32) > 122 || !(first < 128)) return offset;
  let end = offset + 1;
  while (isWordCharacter(source.charCodeAt(end))) end++;
  const candidates = OWN_KINDS[slotOf(first, end - offset)];
  const next = source.charCodeAt(end);
  const couldBeKeyword =
    next === 123 || next === 63 || candidates.some((kind) => source.startsWith(kind, offset));
  return couldBeKeyword ? offset : end;
}

export const kinds = (list: string): ReadonlySet<string> => new Set(words(list));

export const isWordKind = (kind: string): boolean =>
  kind === "lident" || kind === "uident" || KEYWORDS.has(kind);

export function isWordCharacter(code: number): boolean {
  const lower = code | 32;
  return (lower >= 97 && lower <= 122) || (code >= 48 && code <= 57) || code === 95 || code === 39;
}
