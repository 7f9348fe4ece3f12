// Makes code with operators out of real code. The compiler says where the built-ins are, and each is
// swapped for a symbol declared to call that built-in, so the tree must come out unchanged.
import { bsc, TREE_FLAGS } from "./compiler.js";

const BUILT_INS =
  "|| && ||| ^^^ &&& == === != !== < > <= >= << >> >>> + +. - -. ++ * *. / /. % **".split(" ");

const table = (symbols) => new Map(BUILT_INS.map((builtIn, index) => [builtIn, symbols[index]]));

/** These also occur in JSX, types and comments, or start like one of ReScript's tokens. */
export const AWKWARD = table(
  "<||> /\\ ||= ^? &: is =<< =/= <//> <: >>= ≤ >=> <~ ~> ::> 🙂 .+ 👎🏽 -~ </> times .* ÷ /: rem ^^".split(
    " ",
  ),
);

export const REPLACED = table(BUILT_INS);

export const annotationsFor = (symbols) =>
  [...symbols]
    .map(([builtIn, symbol]) => {
      const [name, call, level] = [symbol, `\\"${builtIn}"`, builtIn].map((text) =>
        JSON.stringify(text),
      );
      return `@@infix((${name}, ${call}, {sameAs: ${level}}))\n`;
    })
    .join("");

/** The binary operators of `plain`, last first; undefined where the compiler refuses it. */
export async function operatorSites(plain) {
  const tree = (await bsc([...TREE_FLAGS, "-bs-loc"], plain))?.stderr;
  if (tree === undefined) return undefined;
  const lines = plain.split("\n");
  const sites = new Map();
  for (const [, name, line, column] of tree.matchAll(
    /Pexp_ident "([^"\w]+)" \(F\.res\[(\d+),\d+\+(\d+)\]/g,
  )) {
    const site = { name, line: line - 1, column: Number(column) };
    if (BUILT_INS.includes(name) && lines[site.line].startsWith(name, site.column))
      sites.set(`${line}:${column}`, site);
  }
  return [...sites.values()].toSorted((a, b) => b.line - a.line || b.column - a.column);
}

/** Leaves every `keepEach`-th built-in as it is, so that the two kinds meet. */
export function swap(plain, sites, symbols, keepEach = Infinity) {
  const lines = plain.split("\n");
  sites.forEach(({ name, line, column }, index) => {
    const [before, after] = [lines[line].slice(0, column), lines[line].slice(column + name.length)];
    const strandsWord =
      /^\w/.test(symbols.get(name)) && before.trim() === "" && !/^ *[\w("]/.test(after);
    if ((index + 1) % keepEach !== 0 && !strandsWord)
      lines[line] = `${before} ${symbols.get(name)} ${after}`;
  });
  return annotationsFor(symbols) + lines.join("\n");
}
