// Scans strings, templates, comments and regular expressions. Each `endOf…` takes the offset just
// inside the opener, and finds the offset just past the token. Most give UNCLOSED if it never ends.

export const UNCLOSED = -1;

const BACKSLASH = 92;

export function endOfString(source: string, from: number): number {
  for (let at = from; at < source.length; at++) {
    const code = source.charCodeAt(at);
    if (code === 34) return at + 1;
    if (code === BACKSLASH) at++;
  }
  return UNCLOSED;
}

/** A template's text runs to its closing backtick or to the next `${`. */
export function endOfTemplateText(source: string, from: number): number {
  for (let at = from; at < source.length; at++) {
    const code = source.charCodeAt(at);
    if (code === 96) return at + 1;
    if (code === 36 && source[at + 1] === "{") return at + 2;
    if (code === BACKSLASH) at++;
  }
  return UNCLOSED;
}

export function endOfBlockComment(source: string, from: number): number {
  let depth = 1;
  for (let at = from; at < source.length; at++) {
    const code = source.charCodeAt(at);
    if (code === 47 && source.charCodeAt(at + 1) === 42) {
      depth++;
      at++;
    } else if (code === 42 && source.charCodeAt(at + 1) === 47) {
      at++;
      if (--depth === 0) return at + 1;
    }
  }
  return UNCLOSED;
}

export function endOfLineComment(source: string, from: number): number {
  let at = from;
  for (; at < source.length; at++) {
    const code = source.charCodeAt(at);
    if (code === 10 || code === 13) break;
  }
  return at;
}

/** An unclosed regular expression ends with its line. */
export function endOfRegex(source: string, from: number): { end: number; isClosed: boolean } {
  let inClass = false;
  let at = from;
  for (; at < source.length && source[at] !== "\n"; at++) {
    const char = source[at];
    if (char === "\\") at++;
    else if (char === "[") inClass = true;
    else if (char === "]") inClass = false;
    else if (char === "/" && !inClass) {
      do at++;
      while (at < source.length && "dgimsuvy".includes(source[at]));
      return { end: at, isClosed: true };
    }
  }
  return { end: Math.min(at, source.length), isClosed: false };
}

const NAMED_ESCAPES: Record<string, string> = {
  n: "\n",
  t: "\t",
  r: "\r",
  b: "\b",
  f: "\f",
  v: "\v",
  0: "\0",
};

/** The value of a string literal, given with its quotes. */
export function stringValue(literal: string): string {
  const escapes = /\\(?:u\{([\da-fA-F]+)\}|u([\da-fA-F]{4})|x([\da-fA-F]{2})|(\d{3})|([^]))/g;
  return literal.slice(1, -1).replace(escapes, (_, braced, four, two, decimal, other) => {
    if (other !== undefined) return NAMED_ESCAPES[other] ?? other;
    const code = decimal ? Number(decimal) : parseInt(braced ?? four ?? two, 16);
    // A lone surrogate stands for "no such character"; callers refuse those.
    return String.fromCodePoint(code > 0x10ffff ? 0xd800 : code);
  });
}
