// Works out what was meant by a slip in an annotation: a misspelt word, or the wrong kind of quotes.
import { replacement, type Edit } from "../text/edits.ts";
import { matchAt } from "../text/lines.ts";

/** What word processors and phones write in place of `"`. */
const CURLY = "“”„‟‘’‚‛«»‹›″′＂「」";
export const ANY_QUOTE = `["${CURLY}]`;
const QUOTED = new RegExp(`^[${CURLY}\`']([^]+)[${CURLY}\`']$`);
const IN_ANY_QUOTES = new RegExp(
  `(?<=[(,:] *)${ANY_QUOTE}([^\\s",]+?)${ANY_QUOTE}(?= *[,)}])`,
  "g",
);

/** A pattern for the first string of an annotation and its comma, in any kind of quotes. */
export const FIRST_STRING = `(?:"[^"]*"|[${CURLY}][^\\s",]+${ANY_QUOTE})\\s*,`;

/** `“⊕”` and `'⊕'` give `⊕`. */
export const unquoted = (text: string): string => text.replace(QUOTED, "$1");

/** Gives straight quotes to each string such as `“⊕"`, from `start` to the end of its line. */
export const straightenings = (source: string, start: number): Edit[] =>
  [...matchAt(/.{0,1000}/y, source, start).matchAll(IN_ANY_QUOTES)]
    .filter(([whole, inside]) => whole !== `"${inside}"`)
    .map(({ 0: whole, 1: inside, index }) =>
      replacement({ start: start + index, end: start + index + whole.length }, `"${inside}"`),
    );

/** The candidate that `typed` abbreviates, or else misspells by the fewest letters. */
export function nearest<Word>(typed: string, candidates: readonly Word[]): Word | undefined {
  const lower = typed.toLowerCase().slice(0, 40);
  const distanceTo = (candidate: Word): number => {
    const wanted = String(candidate).toLowerCase();
    const isAlike = lower.length > 2 && (wanted.startsWith(lower) || lower.startsWith(wanted));
    return Math.min(editDistance(lower, wanted), isAlike ? 1 : Infinity);
  };
  return candidates
    .filter((candidate) => distanceTo(candidate) <= 2)
    .toSorted((a, b) => distanceTo(a) - distanceTo(b))[0];
}

function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 0; i < from.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < to.length; j++) {
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(from[i] !== to[j])));
    }
    row = next;
  }
  return row[to.length];
}
