// The official server's calls, with and without a watcher, against the same calls on the plain twin.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { runtimeOf } from "../test/support/compiler.js";
import { race, report, time } from "./measure.js";
import {
  enable,
  installProject,
  makeProject,
  modules,
  moduleText,
  OURS,
  PLAIN,
  startWatch,
  toPlain,
  twinsOf,
} from "./projects.js";

const ANALYSIS = "rescript-editor-analysis.exe";
/** The calls are short, so a median of few would move by a tenth. */
const ROUNDS = 41;

const env = {
  PATH: process.env.PATH,
  RESCRIPT_RUNTIME: runtimeOf(),
  RESCRIPT_VERSION: "12.2.0",
  RESCRIPT_INCREMENTAL_TYPECHECKING: "true",
  RESCRIPT_PROJECT_CONFIG_CACHE: "true",
};

/** Each call but a hover is about a text that is new, as after a keystroke. */
function callsIn(root, source, transform) {
  const at = (name) => path.join(root, name);
  const programs = path.dirname(
    JSON.parse(fs.readFileSync(at("lib/bs/compiler-info.json"), "utf8")).bsc_path,
  );
  const timed = async (program, cwd, args) => {
    await pause(20);
    const options = { cwd, env, encoding: "utf8", maxBuffer: Infinity };
    return time(() => {
      const answer = execFileSync(path.join(programs, program), args.map(String), options);
      if (/hover|completion/.test(args[0]) && /^(null|\[\])/.test(answer))
        throw new Error(`${args[0]} gave no answer.`);
    });
  };
  const ask = (command, text, line, column, ...rest) => {
    fs.writeFileSync(at("unsaved.res"), text);
    return timed(ANALYSIS, root, [
      command,
      at("src/M0.res"),
      line,
      column,
      at("unsaved.res"),
      ...rest,
    ]);
  };
  const saved = transform(source);
  const lines = saved.split("\n");
  const last = lines.length - 2;
  let edits = 0;
  const typed = (text) => transform(`${source}let edit${edits++} = "a" </> ${text}\n`);
  fs.mkdirSync(at("lib/bs/___incremental"), { recursive: true });
  execFileSync(path.join(programs, ANALYSIS), ["cache-project", root], { env });
  const check = () => {
    const file = at("lib/bs/___incremental/M0.res");
    fs.writeFileSync(file, typed('"b"'));
    const flags = "-I ../ocaml -bs-package-name bench -color never -ignore-parse-errors".split(" ");
    return timed("bsc.exe", at("lib/bs"), [...flags, file]);
  };
  const complete = () => {
    const text = typed("String.tri");
    return ask("completion", text, last + 1, text.split("\n")[last + 1].indexOf(".tri") + 4);
  };
  return {
    hover: () => ask("hover", saved, last, lines[last].search(/>>=|flatMap/) + 1, true),
    "hover on a name": () => ask("hover", saved, last, lines[last].indexOf("positive0") + 1, true),
    completion: complete,
    "completion after a check": () => check().then(complete),
    "unsaved text": check,
    "syntax errors": () => {
      fs.writeFileSync(at("unsaved.res"), typed('"b"'));
      return timed(ANALYSIS, root, ["diagnosticSyntax", at("unsaved.res")]);
    },
    // Editors ask for these at each move of the cursor.
    "code actions": actionsAt("None"),
    "code actions that reprint": actionsAt("fromString"),
  };
  function actionsAt(word) {
    return () => {
      const line = lines.findLastIndex((text) => text.includes(word));
      const place = [line, lines[line].indexOf(word)];
      fs.writeFileSync(at("unsaved.res"), saved);
      return timed(ANALYSIS, root, [
        "codeAction",
        at("src/M0.res"),
        ...place,
        ...place,
        at("unsaved.res"),
      ]);
    };
  }
}

export async function editor(folder) {
  for (const lines of [25, 300, 2000]) await raceCalls(folder, lines, {});
}

/** The other files have 25 lines, and operators in one of four. */
export const crowd = () => ({
  ...modules(1000, (index) => (index % 4 ? toPlain : String)(moduleText(index, 25))),
  "src/Operators.res": '@@infix((">>=", "Option.flatMap"))\n@@infix(("??", "Option.getOr"))\n',
});

export const crowdedEditor = (folder) => raceCalls(path.join(folder, "crowded"), 300, crowd());

async function raceCalls(folder, lines, others) {
  const source = moduleText(0, lines);
  const files = { ...others, "src/M0.res": source };
  const plain = makeProject(path.join(folder, `editor-plain-${lines}`), twinsOf(files));
  const [ours, unwatched] = ["ours", "unwatched"].map((name) =>
    path.join(folder, `editor-${name}-${lines}`),
  );
  makeProject(ours, files);
  // It has a compiler of its own, or the watcher's helper would serve it too.
  const rescript = installProject(unwatched, files);
  enable(unwatched);
  execFileSync(process.execPath, [rescript, "build"], { cwd: unwatched });
  execFileSync(process.execPath, [PLAIN, "build"], { cwd: plain });
  const watcher = await startWatch(OURS, ours);
  const contestants = [
    callsIn(plain, source, toPlain),
    callsIn(ours, source, String),
    callsIn(unwatched, source, String),
  ];
  console.log(
    `The first request without a watcher took ${(await contestants[2].hover()).toFixed(0)} ms.`,
  );
  await pause(500);
  for (const name of Object.keys(contestants[0])) {
    const [theirs, helped, alone] = await race(ROUNDS, ...contestants.map((calls) => calls[name]));
    const times = `${helped.taken.toFixed(1)} ms; plain ${theirs.taken.toFixed(1)} ms`;
    report(
      `${name}, ${lines} lines`,
      helped.ratio,
      `${times}; no watcher ${alone.ratio.toFixed(2)}x`,
    );
  }
  await watcher.stop();
}
