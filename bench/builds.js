// Clean builds and watch-mode rebuilds, against plain `rescript` on the plain twin.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { rewrite } from "../dist/lib/index.js";
import { modulesOf, ROOT } from "../test/support/packages.js";
import { ms, race, report, time } from "./measure.js";

const MODULES = 150;
const OURS = path.join(ROOT, "bin/rescript-infix.cjs");
const PLAIN = path.join(ROOT, "node_modules/rescript/cli/rescript.js");

/** Small modules are the hard case: the cost per file is then most of what we add. */
const moduleText = (index) => `@@infix((">>=", "Option.flatMap"))
@@infix(("<|>", "Option.orElse", {sameAs: "||"}))
@@infix(("</>", "join"))

type entry = {name: string, size: int, parent: option<string>}

let join = (a, b) => a ++ "/" ++ b
let positive = number => number > 0 ? Some(number) : None
let sizeOf = (text, fallback) => Int.fromString(text) >>= positive <|> fallback

let pathOf = entry =>
  switch entry.parent {
  | Some(parent) => "root" </> parent </> entry.name
  | None => "root" </> entry.name
  }

let total = entries => entries->Array.reduce(${index}, (sum, entry) => sum + entry.size)
let describe = entries => entries->Array.map(entry => pathOf(entry) </> Int.toString(entry.size))
let inherited = ${index < 10 ? "None" : `M${Math.floor(index / 10)}.sizeOf("1", None)`} >>= positive
`;

function makeProject(root, transform) {
  fs.mkdirSync(path.join(root, "src"), { recursive: true });
  fs.symlinkSync(modulesOf("12.2"), path.join(root, "node_modules"));
  fs.writeFileSync(path.join(root, "package.json"), '{"name": "bench"}');
  fs.writeFileSync(path.join(root, "rescript.json"), '{"name": "bench", "sources": "src"}');
  const save = (index, more = "") =>
    fs.writeFileSync(path.join(root, `src/M${index}.res`), transform(moduleText(index) + more));
  for (let index = 0; index < MODULES; index++) save(index);
  return { root, save };
}

const cleanBuild =
  (command, { root }) =>
  () => {
    fs.rmSync(path.join(root, "lib"), { recursive: true, force: true });
    return time(() =>
      execFileSync(process.execPath, [command, "build"], { cwd: root, stdio: "pipe" }),
    );
  };

async function startWatch(command, { root, save }) {
  const child = spawn(process.execPath, [command, "watch"], { cwd: root });
  const finished = async () => {
    while (!String(await once(child.stdout, "data")).includes("Finished"));
  };
  await finished();
  let edits = 0;
  const rebuild = async () => {
    await pause(500 + ((edits * 37) % 100));
    const start = performance.now();
    save(MODULES - 1, `let edit = ${edits++}\n`);
    await finished();
    return performance.now() - start;
  };
  return { rebuild, stop: () => (child.kill("SIGINT"), once(child, "exit")) };
}

export async function builds(folder) {
  const toPlain = (text) => rewrite(text).code;
  const plain = makeProject(path.join(folder, "plain"), toPlain);
  const none = makeProject(path.join(folder, "none"), toPlain);
  const all = makeProject(path.join(folder, "all"), (text) => text);

  const [baseline, withNone, withAll] = await race(
    12,
    cleanBuild(PLAIN, plain),
    cleanBuild(OURS, none),
    cleanBuild(OURS, all),
  );
  const details = (taken) => `${ms(taken)}; rescript build ${ms(baseline)}; ${MODULES} files`;
  report("clean build, operators in all", withAll.ratio, "≤ 1.25", details(withAll));
  report("clean build, operators in none", withNone.ratio, "≤ 1.10", details(withNone));

  const watchers = [await startWatch(PLAIN, plain), await startWatch(OURS, all)];
  const [theirs, ours] = await race(15, ...watchers.map(({ rebuild }) => rebuild));
  await Promise.all(watchers.map(({ stop }) => stop()));
  report(
    "one-file rebuild in watch mode",
    ours.ratio,
    "≤ 1.5",
    `${ms(ours)}; rescript watch ${ms(theirs)}`,
  );
}
