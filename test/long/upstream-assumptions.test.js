// Tries each row of "What we assume of ReScript" in docs/architecture.md. The weekly workflow runs this
// on the newest ReScript, so a failure has the name of the assumption that broke. Later checks build on
// earlier ones: mend the first that fails.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { PROGRAMS, toolchainAt } from "../../src/rescript/installation/toolchain.ts";
import { GUARDED_TOOLS } from "../../src/rescript/programs/tools.ts";
import {
  astsOf,
  filesOfBuild,
  readCompilerRecord,
} from "../../src/rescript/project/build-folder.ts";
import { isGenerated, isLock, isStateFolder } from "../../src/rescript/project/outputs.ts";
import { ROOT } from "../support/packages.js";
import { PLUS, positionOf, rangeOf } from "../support/project.js";
import { MAIN, succeeds, upstreamProjects, WANTED } from "../support/upstream.js";

const project = upstreamProjects({ standIns: true });

const PLAIN = { "src/Main.res": "Console.log(3)\n" };
const toolchainOf = (folder) => toolchainAt(folder.path("node_modules/rescript"));

function builtPlainly() {
  const folder = project(PLAIN);
  succeeds(folder.plain(["rescript", "build"]));
  return folder;
}

/** Asks the analysis about the place after `before` in `text`, as the official server does. */
function ask(folder, command, text, before) {
  const { line, character } = positionOf(text, before, before.length);
  folder.write({ "../unsaved.res": text });
  const args = [
    command,
    folder.path("src/Main.res"),
    line,
    character,
    folder.path("../unsaved.res"),
  ];
  const { version, env: needed } = toolchainOf(folder);
  // Left to itself, the stand-in would start a helper that outlives the test.
  const env = { ...needed, RESCRIPT_VERSION: version, RESCRIPT_INFIX_HELPER: "" };
  const more = command === "hover" ? ["true"] : [];
  const result = folder.exec(folder.standIn(PROGRAMS.analysis), [...args.map(String), ...more], {
    env,
  });
  succeeds(result);
  return JSON.parse(result.stdout);
}

/** By the first file in the assumption's row. */
const CHECKS = {
  "installation/toolchain.ts"() {
    const programs = fs.readdirSync(toolchainOf(project()).binFolder);
    expect(programs).toEqual(expect.arrayContaining(Object.values(PROGRAMS)));
  },

  "installation/path-table.ts"() {
    const folder = project(PLAIN);
    succeeds(folder.run(["enable"]));
    succeeds(folder.plain(["rescript", "build"]));
    expect(readCompilerRecord(folder.root).bsc_path).toContain(".rescript-infix");
  },

  "programs/arguments.ts"() {
    const folder = project(PLAIN);
    const { bsc } = toolchainOf(folder);
    folder.write({ "bsc.sh": '#!/bin/sh\necho "$*" >>"$RUNS"\nexec "$REAL" "$@"\n' });
    fs.chmodSync(folder.path("bsc.sh"), 0o755);
    const env = { RESCRIPT_BSC_EXE: folder.path("bsc.sh"), REAL: bsc, RUNS: folder.path("runs") };
    succeeds(folder.exec(process.execPath, ["node_modules/.bin/rescript", "build"], { env }));
    expect(folder.read("runs")).toMatch(/-bs-ast -o \S*Main\.ast \S*Main\.res$/m);
    expect(folder.read("runs")).toMatch(/^(?!.*-bs-ast).* \S*Main\.ast$/m);
  },

  "binary/ast-file.ts"() {
    const source = `${PLUS}let sum = 1 😀 2; Console.log(__POS__)\n`;
    const folder = project({ "src/Main.res": source });
    succeeds(folder.run(["build"]));
    const { start, end } = rangeOf(source, "__POS__");
    expect(folder.node("src/Main.res.mjs")).toContain(`3, ${start.character}, ${end.character} ]`);
  },

  "project/build-folder.ts"() {
    const { root, path: at } = builtPlainly();
    const files = [...astsOf(root, at("src/Main.res")), filesOfBuild(root).log];
    expect(files.filter((file) => !fs.existsSync(file))).toEqual([]);
    expect(readCompilerRecord(root)).toHaveProperty("bsc_path");
  },

  messages() {
    const line = 'let q = 1 😀 2 😀 "three"';
    const folder = project({ "src/Main.res": `${PLUS}${line}\n` });
    const { output } = folder.run(["build"]);
    for (const part of ["src/Main.res:3:19-25\n", `3 │ ${line}\n`, "This has type: string"])
      expect(output).toContain(part);
  },

  "project/config.ts"() {
    const names = ["src/Main", "src/deep/A", "flat/B", "flat/deep/C", "test/D", "other/E"];
    const files = Object.fromEntries(names.map((name) => [`${name}.res`, "let a=1"]));
    const sources = [{ dir: "src", subdirs: true }, "flat", { dir: "test", type: "dev" }];
    const [ours, plain] = [project(files, { sources }), project(files, { sources })];
    // Without operators in any file, our command would leave the choice to ReScript's.
    ours.write({ "src/Operators.res": MAIN });
    succeeds(ours.run(["format"]));
    succeeds(plain.plain(["rescript", "format"]));
    expect(Object.keys(files).map(ours.read)).toEqual(Object.keys(files).map(plain.read));
    expect(ours.read("src/deep/A.res")).toBe("let a = 1\n");
  },

  "programs/printer.ts"() {
    const folder = project({ "src/Main.res": MAIN.replace(" = 1 😀 2", "=1😀2") });
    succeeds(folder.run(["format"]));
    expect(folder.read("src/Main.res")).toBe(MAIN);
    succeeds(folder.run(["remove", "--all"]));
    expect(folder.read("src/Main.res")).not.toContain("😀");
  },

  "programs/analysis.ts"() {
    const source = `${PLUS}let name = "a"\nlet n = 1 😀 2 😀 String.length(name)\n`;
    const folder = project({ "src/Main.res": source });
    succeeds(folder.run(["build"]));
    expect(ask(folder, "hover", source, "length(n").contents.value).toMatch(/^```rescript\nstring/);
  },

  "src/editor/analysis/twin-project.ts"() {
    const source = `@@infix((">>=", "Option.map"))
type user = {age: int}
let n = Some({age: 1}) >>= user => user.age\n`;
    const folder = project({ "src/Main.res": source });
    succeeds(folder.run(["build"]));
    const items = ask(folder, "completion", source.replace("user.age", "user.a"), "user.a");
    expect(items.map(({ label }) => label)).toContain("age");
  },

  "programs/tools.ts"() {
    const help = succeeds(project().plain(["rescript-tools", "--help"]));
    const commands = help.split("Commands:")[1].match(/^[a-z][\w-]*/gm);
    const harmless = ["doc", "reanalyze", "reanalyze-server"];
    expect(commands).toContain("migrate");
    expect(commands.filter((name) => ![...harmless, ...GUARDED_TOOLS].includes(name))).toEqual([]);
  },

  "project/outputs.ts"() {
    const folder = builtPlainly();
    expect(isGenerated(folder.read("src/Main.res.mjs"))).toBe(true);
    expect(isStateFolder(folder.path("lib/bs"))).toBe(true);
    const entries = fs.readdirSync(folder.path("lib")).filter((name) => !isLock(name));
    expect(entries.toSorted()).toEqual(["bs", "ocaml"]);
  },
};

/** The official server is no part of the `rescript` package, and the last of these is for Windows. */
const NOT_CHECKED = [
  "project/locks.ts",
  "installation/borrowed-analysis.ts",
  "programs/server-settings.ts",
  "programs/program.ts",
];

const page = fs.readFileSync(path.join(ROOT, "docs/architecture.md"), "utf8");
const [, table] = /^## What we assume of ReScript$([^]*?)^## /m.exec(page);
const ROWS = [...table.matchAll(/^\| (.*?) +\| `(.*?)`/gm)].map(([, words, file]) => [words, file]);

test("each assumption in the docs is checked, or is known not to be", () =>
  expect(ROWS.map(([, file]) => file).toSorted()).toEqual(
    [...Object.keys(CHECKS), ...NOT_CHECKED].toSorted(),
  ));

describe(`we assume of rescript@${WANTED}`, () =>
  test.each(ROWS.filter(([, file]) => file in CHECKS))("%s (%s)", (_, file) => CHECKS[file]()));
