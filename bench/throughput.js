// Rewriting real code in a warm process, against the compiler parsing the plain twins.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { rewrite } from "../dist/lib/index.js";
import { tokenRules } from "../dist/lib/lexer/tokens.js";
import { binFolder, mapInParallel, runtimeOf } from "../test/support/compiler.js";
import { realSources } from "../test/support/packages.js";
import { AWKWARD, operatorSites, swap } from "../test/support/swap.js";
import { race, report, time } from "./measure.js";

export async function throughput(folder) {
  const swapped = await mapInParallel(realSources(), async ({ text }) => {
    const sites = (await operatorSites(text)) ?? [];
    const used = new Map(
      [...AWKWARD].filter(([builtIn]) => sites.some(({ name }) => name === builtIn)),
    );
    return sites.length > 0 ? [swap(text, sites, used)] : [];
  });
  const sources = swapped.flat();
  const twins = sources.map((source, index) => {
    const file = path.join(folder, `F${index}.res`);
    fs.writeFileSync(file, rewrite(source).code);
    return file;
  });

  // One process takes every file ten times over, so that its start-up hardly counts.
  const repeated = (items) => Array(10).fill(items).flat();
  const args = ["-only-parse", "-bs-syntax-only", "-w", "-a", ...repeated(twins)];
  const [compiler, ours, lexer] = await race(
    15,
    () =>
      time(() =>
        execFileSync(path.join(binFolder(), "bsc.exe"), args, {
          env: { RESCRIPT_RUNTIME: runtimeOf() },
          stdio: "ignore",
        }),
      ),
    () => time(() => repeated(sources).forEach((source) => rewrite(source).map)),
    () => time(() => repeated(sources).forEach(lexAll)),
  );
  const megabytes = Buffer.byteLength(repeated(sources).join("")) / 1e6;
  const speed = ({ taken }) => `${((megabytes / taken) * 1000).toFixed(1)} MB/s`;
  report(
    "rewrite with map, throughput",
    1 / ours.ratio,
    "≥ 1.5",
    `${speed(ours)}; bsc -only-parse ${speed(compiler)}; ${sources.length} files`,
  );
  report("  a bare moo loop, the limit", 1 / lexer.ratio, "", speed(lexer));
}

/** Our token rules, with white space, comments and strings passed over by the cheapest means. */
function lexAll(source) {
  const lexer = tokenRules.reset(source);
  for (let token = lexer.next(); token; token = lexer.next()) {
    const closer =
      token.text === '"'
        ? '"'
        : token.text === "/" && { "*": "*/", "/": "\n" }[source[lexer.index]];
    if (closer) lexer.index = source.indexOf(closer, lexer.index) + closer.length || source.length;
    if (lexer.index <= token.offset) return;
    while (source.charCodeAt(lexer.index) <= 32) lexer.index++;
  }
}
