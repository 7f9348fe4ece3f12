// The project's commands over 1,000 files of the published packages, against `rescript format`.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { needDebianPackages } from "../scripts/debian.mjs";
import { mapInParallel, officialFormat } from "../test/support/compiler.js";
import { realSources } from "../test/support/packages.js";
import { ms, race, report, time } from "./measure.js";
import { makeProject, modules, OURS, PLAIN } from "./projects.js";

const FILES = 1000;
const CALL = '\nlet size = settings->Dict.get("size")->Option.getOr("0")\n';

export async function converting(folder) {
  const texts = (await mapInParallel(realSources(), ({ text }) => officialFormat(text))).filter(
    Boolean,
  );
  // The worst case is that of a call in every file. In an application, one in four had any.
  for (const every of [4, 1]) {
    const root = makeProject(
      path.join(folder, `convert-${every}`),
      modules(FILES, (index) => texts[index % texts.length] + (index % every ? "" : CALL)),
    );
    const run = (command, ...args) =>
      execFileSync(process.execPath, [command, ...args], { cwd: root, stdio: "pipe" });
    const [sources, kept, converted] = ["src", "kept", "converted"].map((name) =>
      path.join(root, name),
    );
    run(PLAIN, "format");
    fs.cpSync(sources, kept, { recursive: true });
    const afresh =
      (from, ...args) =>
      () => {
        fs.cpSync(from, sources, { recursive: true });
        return time(() => run(...args));
      };
    run(OURS, "add", "??");
    fs.cpSync(sources, converted, { recursive: true });
    const commands = {
      add: afresh(kept, OURS, "add", "??"),
      suggest: afresh(kept, OURS, "suggest"),
      list: afresh(converted, OURS, "list"),
      check: afresh(converted, OURS, "check"),
      change: afresh(converted, OURS, "change", "??", "--symbol", "|?", "--same-as", "*"),
    };
    const [baseline, ...ours] = await race(
      5,
      afresh(kept, PLAIN, "format"),
      ...Object.values(commands),
    );
    for (const [index, name] of Object.keys(commands).entries())
      report(
        `${name}, a call in 1 file of ${every}`,
        ours[index].ratio,
        `${ms(ours[index])}; rescript format ${ms(baseline)}; ${FILES} files`,
      );
  }
}

/** `add` on one file, in which the compiler refuses to convert the call on every tenth line. */
export async function addScaling(folder) {
  const contestant = (lines) => {
    const line = (_, index) =>
      `let v${index} = ${index % 10 ? "a->plus(1)" : "%ext(a->plus(2))"}\n`;
    const root = makeProject(path.join(folder, `add-${lines}`), {});
    return () => {
      fs.writeFileSync(path.join(root, "src/M0.res"), Array.from({ length: lines }, line).join(""));
      return time(() =>
        execFileSync(process.execPath, [OURS, "add", "⊕", "plus"], { cwd: root, stdio: "pipe" }),
      );
    };
  };
  const [small, large] = await race(5, contestant(800), contestant(8000));
  report("add, 10x input with calls that stay", large.ratio, `${ms(large)} and ${ms(small)}`);
}

const LINES = 20_000;
/** GNU's, which reports the peak of the largest process among a command and its children. */
const TIME = "/usr/bin/time";

/** The peak memory of `add` and `suggest` on one long file, against that of `rescript format`. */
export async function memory(folder) {
  needDebianPackages({ [TIME]: "time" });
  let real = "";
  for (const [index, { text }] of realSources().entries()) {
    if (real.split("\n").length >= LINES) break;
    const formatted = await officialFormat(text);
    if (formatted) real += `module M${index} = {\n${formatted}${CALL}}\n`;
  }
  const line = (_, index) => CALL.trimStart().replace("size", `size${index}`);
  const shapes = {
    "real code": real,
    "a call a line": Array.from({ length: LINES }, line).join(""),
  };
  for (const [shape, text] of Object.entries(shapes)) {
    const root = makeProject(fs.mkdtempSync(path.join(folder, "memory-")), {});
    const figure = path.join(root, "peak.txt");
    // A peak hardly varies from run to run, so one of each will do.
    const peakOf = (...args) => {
      fs.writeFileSync(path.join(root, "src/M0.res"), text);
      const command = ["-f", "%M", "-o", figure, process.execPath, ...args];
      execFileSync(TIME, command, { cwd: root, stdio: "pipe" });
      return Math.round(Number(fs.readFileSync(figure, "utf8")) / 1024);
    };
    const baseline = peakOf(PLAIN, "format");
    for (const args of [["add", "??"], ["suggest"]]) {
      const peak = peakOf(OURS, ...args);
      const details = `${peak} MB; rescript format ${baseline} MB; ${LINES} lines`;
      report(`memory of ${args[0]}, ${shape}`, peak / baseline, details);
    }
  }
}
