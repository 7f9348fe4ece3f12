// Clean builds and watch-mode rebuilds, against plain `rescript` on the plain twin.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { modulesOf } from "../test/support/packages.js";
import { ms, race, report, time } from "./measure.js";
import { makeProject, modules, moduleText, OURS, PLAIN, toPlain } from "./projects.js";

/** Small modules are the hard case: the cost per file is then most of what we add. */
const SMALL = { count: 150, lines: 20 };
/** Two sizes, since the helper's warming up is a fixed cost. */
const REALISTIC = [
  { count: 60, lines: 300, rounds: 21 },
  { count: 300, lines: 300, rounds: 11 },
];

const cleanBuild = (command, root) => () => {
  fs.rmSync(path.join(root, "lib"), { recursive: true, force: true });
  return time(() =>
    execFileSync(process.execPath, [command, "build"], { cwd: root, stdio: "pipe" }),
  );
};

/** Has operators in every `each`-th module. */
const sized = (folder, { count, lines }, each) =>
  makeProject(
    path.join(folder, `${count}-by-${lines}-${each}`),
    modules(count, (index) =>
      ((index + 1) % each === 0 ? String : toPlain)(moduleText(index, lines)),
    ),
  );

/** Gives the project a compiler of its own, and the path of its `rescript` command. */
function enable(root) {
  const own = path.join(root, "node_modules");
  fs.rmSync(own);
  for (const name of ["rescript", "@rescript"])
    fs.cpSync(path.join(modulesOf("12.2"), name), path.join(own, name), { recursive: true });
  execFileSync(process.execPath, [OURS, "enable"], { cwd: root });
  return path.join(own, "rescript/cli/rescript.js");
}

export async function builds(folder) {
  const [plain, none, all] = [
    ["plain", Infinity],
    ["none", Infinity],
    ["all", 1],
  ].map(([name, each]) => sized(path.join(folder, name), SMALL, each));
  const enabled = sized(path.join(folder, "enabled"), SMALL, 1);
  const [baseline, withNone, withAll, afterEnable] = await race(
    25,
    cleanBuild(PLAIN, plain),
    cleanBuild(OURS, none),
    cleanBuild(OURS, all),
    cleanBuild(enable(enabled), enabled),
  );
  const details = (taken) => `${ms(taken)}; rescript build ${ms(baseline)}`;
  report("clean build, operators in all", withAll.ratio, "≤ 1.25", details(withAll));
  report("  the same, plain after enable", afterEnable.ratio, "+ 0.05", details(afterEnable));
  report("clean build, operators in none", withNone.ratio, "≤ 1.10", details(withNone));

  const watchers = [await rebuilder(PLAIN, plain, toPlain), await rebuilder(OURS, all, String)];
  const [theirs, ours] = await race(15, ...watchers.map(({ rebuild }) => rebuild));
  await Promise.all(watchers.map(({ stop }) => stop()));
  report(
    "one-file rebuild in watch mode",
    ours.ratio,
    "≤ 1.5",
    `${ms(ours)}; rescript watch ${ms(theirs)}`,
  );
}

export async function realistic(folder) {
  for (const size of REALISTIC) {
    const [baseline, ours] = await race(
      size.rounds,
      cleanBuild(PLAIN, sized(folder, size, Infinity)),
      cleanBuild(OURS, sized(folder, size, 10)),
    );
    report(
      `realistic build, ${size.count} modules`,
      ours.ratio,
      "≤ 1.05",
      `${ms(ours)}; rescript build ${ms(baseline)}`,
    );
  }
}

export async function startWatch(command, root) {
  const child = spawn(process.execPath, [command, "watch"], { cwd: root });
  const finished = async () => {
    while (!String(await once(child.stdout, "data")).includes("Finished"));
  };
  await finished();
  return { finished, stop: () => (child.kill("SIGINT"), once(child, "exit")) };
}

async function rebuilder(command, root, transform) {
  const { finished, stop } = await startWatch(command, root);
  const last = SMALL.count - 1;
  let edits = 0;
  const rebuild = async () => {
    await pause(500 + ((edits * 37) % 100));
    const text = transform(`${moduleText(last, SMALL.lines)}let edit = ${edits++}\n`);
    const start = performance.now();
    fs.writeFileSync(path.join(root, `src/M${last}.res`), text);
    await finished();
    return performance.now() - start;
  };
  return { rebuild, stop };
}
