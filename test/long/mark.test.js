// With operators off, a formatted file must never pass for another program. Plain `bsc` is the judge.
import { execFile, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify, stripVTControlCharacters } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { outlineOf } from "../../src/rewrite/outline.ts";
import { symbolFault } from "../../src/scope/names.ts";
import { binFolder, mapInParallel } from "../support/compiler.js";
import { formatAll } from "../support/format.js";
import { Folder } from "../support/project.js";

const PUNCTUATION = [..."!#$%&*+-./:<=>?@\\^_|~"];
const ofLength = (length) =>
  length === 0
    ? [""]
    : ofLength(length - 1).flatMap((head) => PUNCTUATION.map((char) => head + char));
const isAllowed = (symbol) => !symbolFault(symbol);

const inBatches = (items, size) =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );

/** The texts that plain `bsc` takes. A shell starts it, which is much cheaper than Node doing so. */
async function takenAsPlain(texts) {
  const loop =
    'for file in *.res; do if "$0" -format "$file" >/dev/null 2>&1; then echo "$file"; fi; done';
  const taken = await mapInParallel(inBatches(texts, 500), async (batch) => {
    const folder = new Folder(
      Object.fromEntries(batch.map((text, index) => [`${index}.res`, text])),
    );
    const args = ["-c", loop, path.join(binFolder(), "bsc.exe")];
    const { stdout } = await promisify(execFile)("sh", args, { cwd: folder.path(".") });
    return (stdout.match(/\d+/g) ?? []).map((index) => batch[index]);
  });
  return taken.flat();
}

const fileFor = (symbol, use) =>
  `@@infix((${JSON.stringify(symbol)}, "f"))\n${use.replaceAll("§", () => symbol)}\n`;

/** Formats many files as the modules of a few, which spares most of the formatter's work. */
function formatTogether(texts) {
  const sources = inBatches(texts, 500).map((batch) =>
    batch.map((text) => `module M = {\n${text}}\n`).join(""),
  );
  return formatAll(sources)
    .flatMap((source) => source.split(/^module M = \{\n/m).slice(1))
    .map((body) => body.replace(/^\}\s*$/m, "").replace(/^ {2}/gm, ""));
}

const ON_ONE_LINE = "let x = a § b\nlet y = 1";
const AT_LINE_START = "let x =\n  a\n  § b\nlet y = 1";

test("the judge takes such files while they lack the mark", async () => {
  const texts = ["+", "+-", "@@", "@>", ">>="].map((symbol) => fileFor(symbol, AT_LINE_START));
  expect(await takenAsPlain(texts)).toEqual(texts.slice(0, -1));
});

test("the error that a teammate then sees is the one in the docs", () => {
  const page = fs.readFileSync(new URL("../../docs/errors.md", import.meta.url), "utf8");
  const [, shown] = /```\n( {2}Syntax error![^]*?)```/.exec(page);
  const source = shown.match(/(?<=│ ).*/g).join("\n");
  const folder = new Folder({ "src/Main.res": source });
  const bsc = path.join(binFolder(), "bsc.exe");
  const { stderr } = spawnSync(bsc, ["-format", "src/Main.res"], {
    cwd: folder.path("."),
    encoding: "utf8",
  });
  const printed = stripVTControlCharacters(stderr).replace(folder.path("src"), "src");
  expect(printed.trim()).toBe(shown.trim());
});

test.each([ON_ONE_LINE, AT_LINE_START])(
  "with any symbol of up to three characters, %j is refused",
  async (use) => {
    const symbols = [1, 2, 3].flatMap(ofLength).filter(isAllowed);
    const formatted = formatTogether(symbols.map((symbol) => fileFor(symbol, use)));
    expect(formatted).toHaveLength(symbols.length);
    expect(await takenAsPlain(formatted)).toEqual([]);
    const marked = formatted.filter((text) => text.startsWith("@@infix!"));
    console.log(`Of ${symbols.length} symbols, ${marked.length} got the mark.`);
    expect(marked.length).toBeLessThan(symbols.length / 10);
  },
);

test("so are longer symbols and words, among other operands", async () => {
  const joined = (pieces, minLength, maxLength) =>
    fc.array(fc.constantFrom(...pieces), { minLength, maxLength }).map((parts) => parts.join(""));
  const symbol = fc.oneof(
    joined(PUNCTUATION, 4, 6),
    // Most runs of these read as built-ins.
    joined("+ - -. ! ~~~ * == < > / % @ # . : a B".split(" "), 2, 4),
    fc.constantFrom(..."mod in as to and catch lazy async </> <.> <> :: 😀 é".split(" ")),
  );
  const use = fc.constantFrom(
    ON_ONE_LINE,
    AT_LINE_START,
    "let x = a § b § c",
    "let x =\n  a\n  § (b + 1)\n  § [c]",
    "let x = f(A § 1)",
    'let x = c ? a.x § "s" : d',
    "let x = () => {\n  log(a)\n  a\n  § {k: 1}\n}",
    "let x = <p> {a § <br />} </p>",
  );
  const cases = fc.sample(fc.tuple(symbol.filter(isAllowed), use), {
    seed: Number(process.env.FUZZ_SEED ?? 1),
    numRuns: 600,
  });
  // A keyword at a line's start is no operator.
  const texts = cases
    .map((parts) => fileFor(...parts))
    .filter((text) => outlineOf(text).problems.length === 0);
  expect(texts.length).toBeGreaterThan(550);
  expect(await takenAsPlain(formatAll(texts))).toEqual([]);
});
