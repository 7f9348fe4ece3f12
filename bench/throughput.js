// Rewriting real code in a warm process, against the compiler parsing the plain twins.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { rewrite } from "../dist/lib/index.js";
import { outlineOf } from "../dist/lib/rewrite/outline.js";
import { Twin } from "../dist/lib/rewrite/twin.js";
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
  const [compiler, bare, mapped] = await race(
    9,
    () =>
      time(() =>
        execFileSync(path.join(binFolder(), "bsc.exe"), args, {
          env: { RESCRIPT_RUNTIME: runtimeOf() },
          stdio: "ignore",
        }),
      ),
    () => time(() => repeated(sources).forEach((source) => new Twin(outlineOf(source)).code)),
    () => time(() => repeated(sources).forEach((source) => rewrite(source).map)),
  );
  const megabytes = Buffer.byteLength(repeated(sources).join("")) / 1e6;
  const speed = ({ taken }) => `${((megabytes / taken) * 1000).toFixed(1)} MB/s`;
  const baseline = `bsc -only-parse ${speed(compiler)}; ${sources.length} files`;
  report("the rewriter, as a build runs it", bare.ratio, `${speed(bare)}; ${baseline}`);
  report("`rewrite` with its source map", mapped.ratio, speed(mapped));
}
