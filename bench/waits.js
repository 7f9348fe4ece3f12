// What a user waits for, through plain `rescript` after `enable`, against the plain twin's wait.
import fs from "node:fs";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { isEleven } from "../test/support/packages.js";
import { race, reportWait, timeNode } from "./measure.js";
import {
  enable,
  INSTALLED,
  installProject,
  lowerToFloor,
  modules,
  moduleText,
  startWatch,
  toPlain,
} from "./projects.js";

/** Operators are in every `each`-th module. The second has the shape of a real application. */
export const SIZES = [
  { count: 100, lines: 300, each: 5 },
  { count: 500, lines: 100, each: 12 },
];

/** A generated project, and each wait on it. `side` is "plain", "ours" or "floor". */
export function contestant(root, size, side, version = "12.2", isMirrored = false) {
  const { count, lines, each } = size;
  const textOf = (index) =>
    (side === "ours" && (index + 1) % each === 0 ? String : toPlain)(moduleText(index, lines));
  const official = installProject(root, modules(count, textOf), version);
  const command = side === "ours" && isMirrored ? path.join(root, INSTALLED) : official;
  if (side !== "plain" && !isMirrored) enable(root);
  if (side === "floor") lowerToFloor(root);
  const env = { ...process.env, RESCRIPT_INFIX_MIRROR: isMirrored ? "1" : "" };
  // The last module with operators. Nothing depends on it, which makes our share the largest.
  const file = path.join(root, `src/M${count - (count % each) - 1}.res`);
  return waitsOn(root, command, file, env, version);
}

/** Each wait on a project, as a function that gives the time taken. The edits go to `file`. */
export function waitsOn(root, command, file, env = process.env, version = "12.2") {
  const options = { cwd: root, env, stdio: "pipe" };
  const rescript = (...args) => timeNode([command, ...args], options);
  const whole = isEleven(version) ? ["-all"] : [];
  rescript("format", ...whole);

  const saved = fs.readFileSync(file, "utf8");
  let edits = 0;
  const edit = () => fs.writeFileSync(file, `${saved}let _edit = ${edits++}\n`);
  return {
    root,
    rescript,
    clean() {
      fs.rmSync(path.join(root, "lib"), { recursive: true, force: true });
      return rescript("build");
    },
    idle: () => rescript("build"),
    edited: () => (edit(), rescript("build")),
    check: () => rescript("format", ...whole, isEleven(version) ? "-check" : "--check"),
    async watch() {
      const { finished, stop } = await startWatch(command, root, env);
      const rebuild = async () => {
        // The watcher looks for changes at intervals, so the edits come at varying moments.
        await pause(200 + ((edits * 37) % 100));
        const start = performance.now();
        edit();
        await finished();
        return performance.now() - start;
      };
      return { rebuild, stop };
    },
  };
}

const raced = new Map();

/** Makes a part of the benchmark. The parts of one run share their projects. */
const row =
  (name, measure, version = "12.2", isMirrored = false) =>
  async (folder) => {
    for (const size of SIZES) {
      const key = `${version}-${size.count}-${isMirrored}`;
      const make = (side) =>
        contestant(path.join(folder, `${side}-${key}`), size, side, version, isMirrored);
      const sides = isMirrored ? ["plain", "ours"] : ["plain", "ours", "floor"];
      if (!raced.has(key)) raced.set(key, sides.map(make));
      const [plain, ours, floor] = await measure(raced.get(key));
      reportWait(`${name}, ${size.count} modules`, ours, plain);
      if (floor) reportWait("  its floor", floor, plain);
    }
  };

export const racing = (rounds, sides, wait) => race(rounds, ...sides.map((side) => side[wait]));

export async function underWatch(sides) {
  const watchers = [];
  for (const side of sides) watchers.push(await side.watch());
  const results = await racing(41, watchers, "rebuild");
  await Promise.all(watchers.map(({ stop }) => stop()));
  return results;
}

export const waits = {
  cleanBuild: row("clean build", (sides) => racing(11, sides, "clean")),
  idleBuild: row("nothing to do", (sides) => racing(41, sides, "idle")),
  editedBuild: row("build after one edit", (sides) => racing(31, sides, "edited")),
  watch: row("one edit under watch", underWatch),
  formatCheck: row("rescript format --check", (sides) => racing(11, sides, "check")),
  cleanBuild11: row("11: clean build", (sides) => racing(11, sides, "clean"), "11.1"),
  idleBuild11: row("11: nothing to do", (sides) => racing(41, sides, "idle"), "11.1"),
  editedBuild11: row("11: build after one edit", (sides) => racing(31, sides, "edited"), "11.1"),
  formatCheck11: row("11: format -all -check", (sides) => racing(11, sides, "check"), "11.1"),
  cleanMirror: row("mirror: clean build", (sides) => racing(11, sides, "clean"), "12.2", true),
  editedMirror: row("mirror: one edit", (sides) => racing(21, sides, "edited"), "12.2", true),
  watchMirror: row("mirror: one edit under watch", underWatch, "12.2", true),
};
