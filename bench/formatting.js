// `format --check` on the published packages' files, once formatted, against `rescript format`.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { mapInParallel } from "../test/support/compiler.js";
import { realSources } from "../test/support/packages.js";
import { AWKWARD, operatorSites, swap } from "../test/support/swap.js";
import { ms, race, report, time } from "./measure.js";
import { makeProject, modules, OURS, PLAIN } from "./projects.js";

export async function formatting(folder) {
  const files = (
    await mapInParallel(realSources(), async ({ text }) => ({
      text,
      sites: await operatorSites(text),
    }))
  ).filter(({ sites }) => sites?.length > 0);
  const format = (command, cwd, ...flags) =>
    execFileSync(process.execPath, [command, "format", ...flags], { cwd, stdio: "pipe" });
  const formatted = (name, textOf) => {
    const root = makeProject(
      path.join(folder, name),
      modules(files.length, (index) => textOf(files[index])),
    );
    // The official formatter needs a second run for a few files.
    for (let run = 0; run < 3; run++) format(OURS, root);
    return root;
  };
  const plain = formatted("format-plain", ({ text }) => text);
  const swapped = formatted("format-swapped", ({ text, sites }) =>
    swap(
      text,
      sites,
      new Map([...AWKWARD].filter(([builtIn]) => sites.some(({ name }) => name === builtIn))),
    ),
  );
  const check = (command, root) => () => time(() => format(command, root, "--check"));
  const [baseline, without, withOperators] = await race(
    11,
    check(PLAIN, plain),
    check(OURS, plain),
    check(OURS, swapped),
  );
  const details = (taken) => `${ms(taken)}; rescript format ${ms(baseline)}; ${files.length} files`;
  report("format --check, with operators", withOperators.ratio, details(withOperators));
  report("format --check, without", without.ratio, details(without));
}
