// Which strings may be a symbol, and which a function.
import { KEYWORDS } from "../lexer/tokens.ts";

const RESERVED: Record<string, string> = {
  "=": "bindings",
  "=>": "functions and cases",
  "->": "the pipe",
  ".": "fields and module paths",
  "...": "spreads",
  ":": "types, record fields and the ternary",
  ":>": "coercions",
  "?": "the ternary and optional arguments",
  "|": "the cases of a switch",
  "~": "labelled arguments",
  "@": "attributes",
  _: "placeholders",
};

/** Why `symbol` cannot be an operator, or undefined where it can. */
export function symbolFault(symbol: string): string | undefined {
  if (symbol === "") return "it is empty";
  if (/\s/.test(symbol)) return "it holds white space, which separates tokens";
  if (/["'`]/.test(symbol)) return "it holds a quote or backtick, which would start a literal";
  if (/[()[\]{}]/.test(symbol)) return "it holds a bracket, and brackets must pair up";
  if (/[,;]/.test(symbol)) return "it holds a comma or semicolon, which ends an expression";
  if (/\p{Cs}/u.test(symbol)) return "it holds an escape that is not a Unicode character";
  if (/^\d/.test(symbol)) return "it starts with a digit, which would start a number";
  if (/^\/[/*]/.test(symbol)) return "it starts like a comment";
  if (Object.hasOwn(RESERVED, symbol)) return `ReScript needs it for ${RESERVED[symbol]}`;
  return undefined;
}

const PATH = /^((?:[A-Z][\w']*\.)*)([a-zA-Z][\w']*|_\w[\w']*|\\"[^"\n\r\p{Cs}]+")$/u;

/** `M.f` gives `["M", "f"]`. Undefined unless the text is the path of a value or constructor. */
export function splitPath(text: string): string[] | undefined {
  const match = PATH.exec(text);
  if (!match || KEYWORDS.has(match[2])) return undefined;
  return [...match[1].split(".").slice(0, -1), withoutNeedlessQuotes(match[2])];
}

/** `\"add"` is the name `add`. `\"+"` and `\"type"` keep their quotes. */
export function withoutNeedlessQuotes(name: string): string {
  const inner = name[0] === "\\" && /^\\"([a-z][\w']*|_[\w']+)"$/.exec(name)?.[1];
  return inner && !KEYWORDS.has(inner) ? inner : name;
}

/** The paths of the modules that the `-open` flags in a text name, in their order. */
export const openFlagsIn = (text: string): string[][] =>
  [...text.matchAll(/(?<![\w-])-open[\s",]+([A-Z][\w'.]*)/g)].map(([, name]) => name.split("."));

/** Symbols that differ only in variation selectors look the same on screen. */
export const withoutVariationSelectors = (symbol: string): string =>
  symbol.replace(/\p{Variation_Selector}/gu, "");

/** Writes each variation selector as an escape, so that a message can show it. */
export const withVisibleSelectors = (symbol: string): string =>
  symbol.replace(
    /\p{Variation_Selector}/gu,
    (char) => `\\u{${char.codePointAt(0)!.toString(16).toUpperCase()}}`,
  );

/** Escapes text for a string literal, without adding the quotes: `a\b` gives `a\\b`. */
export const escaped = (value: string): string => JSON.stringify(value).slice(1, -1);
