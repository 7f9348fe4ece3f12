// `format --check` on the published packages' files, once formatted, against `rescript format`.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { mapInParallel } from "../test/support/compiler.js";
import { realSources } from "../test/support/packages.js";
import { AWKWARD, operatorSites, swap } from "../test/support/swap.js";
import { ms, race, report, time } from "./measure.js";
import { makeProject, modules, OURS, PLAIN } from "./projects.js";

const format = (command, cwd, ...flags) =>
  execFileSync(process.execPath, [command, "format", ...flags], { cwd, stdio: "pipe" });

const check = (command, root) => () => time(() => format(command, root, "--check"));

function withOperators({ text, sites }) {
  const used = [...AWKWARD].filter(([builtIn]) => sites.some(({ name }) => name === builtIn));
  return sites.length > 0 ? swap(text, sites, new Map(used)) : text;
}

export async function formatting(folder) {
  const all = (
    await mapInParallel(realSources(), async ({ text }) => ({
      text,
      sites: await operatorSites(text),
    }))
  ).filter(({ sites }) => sites);
  const dense = all.filter(({ sites }) => sites.length > 0);
  // Warming up costs the same however many files follow, so a small project fares worst.
  for (const files of [all, dense, [...dense, ...dense, ...dense, ...dense]]) {
    const formatted = (name, textOf) => {
      const root = makeProject(
        path.join(folder, `format-${name}-${files.length}`),
        modules(files.length, (index) => textOf(files[index])),
      );
      // The official formatter needs a second run for a few files.
      for (let run = 0; run < 3; run++) format(OURS, root);
      return root;
    };
    const plain = formatted("plain", ({ text }) => text);
    const [baseline, without, swapped] = await race(
      11,
      check(PLAIN, plain),
      check(OURS, plain),
      check(OURS, formatted("swapped", withOperators)),
    );
    const count = files.filter(({ sites }) => sites.length > 0).length;
    report(
      `format --check, ${count} of ${files.length} files`,
      swapped.ratio,
      `${ms(swapped)}; rescript format ${ms(baseline)}; without operators ${without.ratio.toFixed(2)}x`,
    );
  }
}
