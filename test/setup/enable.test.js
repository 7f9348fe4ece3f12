import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { withInstallHooks, withoutHooks } from "../../src/setup/hooks.ts";
import { Manifest } from "../../src/setup/manifest.ts";
import { isEleven, RELEASES, VERSIONS } from "../support/packages.js";
import {
  CONFIG,
  configFor,
  installedProject,
  PLUS,
  project,
  MARKED_TIMES,
  tableOf,
  TIMES,
} from "../support/project.js";

const TABLE = tableOf("12.2");
const EARLIER_SCRIPT = "rescript-infix enable || echo Operators are not enabled.";
const SCRIPT = `${EARLIER_SCRIPT} 1>&2`;
const AS_HOOK = { env: { npm_lifecycle_event: "prepare" } };

describe.each(VERSIONS)("on ReScript %s", (modules) => {
  const table = tableOf(modules);

  test("after `enable` ReScript's own commands know operators, and `disable` restores all", () => {
    const manifest = '{\n\t"name": "project",\n\t"scripts": {}\n}\n';
    const folder = installedProject(
      { "package.json": manifest, "src/Main.res": TIMES },
      { modules },
    );
    expect(folder.plain(["rescript", "build"]).status).toBe(0);
    expect(folder.node("src/Main.res.mjs")).toBe("7\n");
    const beside = () => fs.readdirSync(path.dirname(folder.path(table)));
    const [original, installed] = [folder.read(table), beside()];
    // As pnpm and Bun do, with their store.
    fs.linkSync(folder.path(table), folder.path("../store.js"));

    expect(folder.run(["enable"]).stdout).toMatch(/Pointed .*bin\w*\.js[^]*Added .* package\.json/);
    expect(folder.run(["enable"]).stdout).toBe("Operators are already enabled.\n");
    expect(folder.read("../store.js")).toBe(original);
    // The editor must not go on with the plain compiler that is on record.
    expect(folder.read("lib/bs/compiler-info.json")).not.toMatch(/node_modules.*bsc/);

    expect(folder.plain(["rescript", "build"]).status).toBe(0);
    expect(folder.node("src/Main.res.mjs")).toBe("12\n");
    folder.write({ "src/Main.res": MARKED_TIMES });
    folder.plain(["rescript", "build"]);
    expect(folder.run(["build"]).output).not.toMatch(/Compiled [1-9]|Main/);
    folder.write({ "src/Main.res": TIMES, "src/A.res": `${PLUS}let q=(1😀2)*3` });
    expect(
      folder.plain(["rescript", "format", ...(isEleven(modules) ? ["-all"] : [])]).status,
    ).toBe(0);
    expect(folder.read("src/A.res")).toBe(`${PLUS}let q = (1 😀 2) * 3\n`);
    expect(folder.plain(["bsc", "src/A.res"]).stdout).toContain(" q = 9;");
    expect(folder.plain(["bsc", "-e", TIMES.replace("Console", "Js")]).stdout).toContain(
      "console.log(12)",
    );
    for (const command of ["rescript", "bsc"])
      expect(
        folder.plain([command, isEleven(modules) || command === "bsc" ? "-v" : "-V"]).stdout,
      ).toContain(RELEASES[modules]);

    expect(folder.run(["disable"]).stdout).toMatch(
      /Restored[^]*Removed.*\n2 files still use operators.*`npx rescript-infix remove --all`/,
    );
    expect([folder.read(table), folder.read("package.json"), beside()]).toEqual([
      original,
      manifest,
      installed,
    ]);
    expect(fs.readdirSync(folder.tmp).filter((name) => !name.startsWith("eval"))).toEqual([]);
  });

  test("a hook enables it again after an install, and `add` says when that is needed", () => {
    const source = "let times = (a, b) => a * b\nConsole.log(times(3, 4))\n";
    const folder = installedProject({ "src/Main.res": source, "pnpm-lock.yaml": "" }, { modules });
    const add = () => folder.run(["add", "⊗", "times", "--dry-run"]).stderr;
    expect(add()).toMatch(/Operators are off.*run `pnpm exec rescript-infix enable`/);
    folder.run(["enable"]);
    folder.install();
    expect(folder.run(["enable"], AS_HOOK).status).toBe(0);
    expect(add()).not.toContain("off");
    folder.run(["add", "⊗", "times"]);
    expect([folder.plain(["rescript"]).status, folder.node("src/Main.res.mjs")]).toEqual([
      0,
      "12\n",
    ]);
  });
});

test("members on different majors are all enabled, and one can move to the other", () => {
  const member = (version) => ({
    [`${version}/package.json`]: { name: version },
    [`${version}/rescript.json`]: configFor(version),
    [`${version}/src/Main.res`]: MARKED_TIMES,
  });
  const folder = installedProject({
    "package.json": { workspaces: ["*"] },
    ...member("11.1"),
    ...member("12.2"),
  });
  fs.rmSync(folder.path("rescript.json"));
  folder.install("11.1", "11.1");
  expect(folder.run(["enable"]).stdout.match(/^Pointed/gm)).toHaveLength(2);
  for (const [cwd, script] of [
    ["11.1", "node_modules/rescript/rescript"],
    ["12.2", folder.script("rescript")],
  ]) {
    expect(folder.exec(process.execPath, [script], { cwd })).toMatchObject({ status: 0 });
    expect(folder.node(`${cwd}/src/Main.res.mjs`)).toBe("12\n");
  }
  expect(
    ["11.1", "12.2"].map((at) => folder.exec(folder.standIn("bsc.exe", at), ["-v"]).stdout),
  ).toEqual(["ReScript 12.0.0-alpha.5\n", "ReScript 12.2.0\n"]);
  fs.rmSync(folder.path("11.1/node_modules"), { recursive: true });
  folder.run(["enable"], AS_HOOK);
  expect(folder.read("11.1/lib/bs/compiler-info.json")).not.toContain("bsc_path");
});

test("plain `rescript` starts no further Node, and works once this package is gone", () => {
  const note = 'require("fs").appendFileSync(process.env.STARTS, "x")';
  const folder = installedProject({ "src/Main.res": TIMES, "note.cjs": note });
  folder.run(["enable"]);
  const env = {
    NODE_OPTIONS: `--require ${folder.path("note.cjs")}`,
    STARTS: folder.path("starts"),
  };
  expect(folder.plain(["rescript"], { env }).status).toBe(0);
  expect([folder.read("starts"), folder.node("src/Main.res.mjs")]).toEqual(["x", "12\n"]);

  const bsc = folder.standIn("bsc.exe");
  fs.rmSync(folder.path("node_modules/rescript-infix"), { recursive: true });
  expect(folder.exec(bsc, ["-v"]).stdout).toBe("ReScript 12.2.0\n");
  folder.write({ "src/Main.res": "Console.log(1)" });
  expect(folder.plain(["rescript"]).status).toBe(0);
  expect(folder.node("src/Main.res.mjs")).toBe("1\n");
});

test("before any build, the table gives the editor programs that know operators", () => {
  const folder = installedProject({
    "A.res": '@@infix(("+", "times", {sameAs: "**"}))\nlet x=(2 * 3) + 4',
  });
  folder.run(["enable"]);
  const lookUp = `import("./${TABLE}").then(({ binPaths }) => console.log(JSON.stringify(binPaths)))`;
  const table = JSON.parse(folder.exec(process.execPath, ["-e", lookUp]).stdout);
  expect(folder.exec(table.bsc_exe, ["-color", "never", "-format", "A.res"]).stdout).toContain(
    "let x = (2 * 3) + 4",
  );
  // The Code Analyzer takes what comes before the first node_modules for the workspace.
  expect(table.rescript_tools_exe.split("/node_modules/")[0]).toBe(folder.root);
});

test.runIf(process.features.require_module)("the table still loads with `require`", () => {
  const folder = installedProject({ "A.res": `${PLUS}let q=1😀2` });
  folder.run(["enable"]);
  const lookUp = `require("./${TABLE}").binPaths.bsc_exe`;
  const bsc = folder.exec(process.execPath, ["-p", lookUp]).stdout.trim();
  expect(folder.exec(bsc, ["-format", "A.res"]).stdout).toBe(`${PLUS}let q = 1 😀 2\n`);
});

test("`enable` and `disable` hold for every compiler and member of a workspace", () => {
  const member = (name) => ({
    [`${name}/package.json`]: { name },
    [`${name}/rescript.json`]: { ...CONFIG, name },
    [`${name}/src/Main.res`]: TIMES,
  });
  const folder = installedProject({
    "package.json": { workspaces: ["a", "b"] },
    ...member("a"),
    ...member("b"),
    ...member("apart"),
    "apart/package-lock.json": {},
  });
  fs.rmSync(folder.path("rescript.json"));
  // As pnpm lays it out: each member has its own, and the top has none.
  const members = ["a", "b", "apart"];
  for (const name of members)
    fs.cpSync(folder.path("node_modules"), folder.path(`${name}/node_modules`), {
      recursive: true,
    });
  fs.rmSync(folder.path("node_modules"), { recursive: true });
  folder.command = folder.path("a/node_modules/rescript-infix/bin/rescript-infix.cjs");
  const state = () =>
    members.map((name) =>
      [TABLE, "package.json"].map((file) => folder.read(`${name}/${file}`).includes("infix")),
    );

  expect(folder.run(["enable"], { cwd: "a" })).toMatchObject({ status: 0 });
  expect(state()).toEqual([
    [true, true],
    [true, true],
    [false, false],
  ]);
  folder.exec(process.execPath, ["node_modules/rescript/cli/rescript.js"], { cwd: "b" });
  expect(folder.node("b/src/Main.res.mjs")).toBe("12\n");
  expect(folder.run(["enable"], { cwd: "b" }).stdout).toBe("Operators are already enabled.\n");
  folder.run(["disable"], { cwd: "b" });
  expect(state().flat()).not.toContain(true);
});

test.each(VERSIONS)(
  "`enable` refuses a %s outside the workspace, and changes nothing",
  (modules) => {
    const folder = project({}, { modules });
    expect(folder.run(["enable"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("so other projects may share it"),
    });
    expect(folder.read("package.json")).toBe('{"name":"project"}');
  },
);

test.each([
  ['{"name":"a"}', `{"name":"a","scripts":{"prepare":"${SCRIPT}","dependencies":"${SCRIPT}"}}`],
  [
    '\ufeff{\r\n    "scripts": {\r\n        "prepare": "husky"\r\n    },\r\n    "a": [1,2]\r\n}',
    `\ufeff{\r\n    "scripts": {\r\n        "prepare": "(${SCRIPT}) && husky",\r\n        "dependencies": "${SCRIPT}"\r\n    },\r\n    "a": [1,2]\r\n}`,
  ],
  [
    '{\n  "name": "a"\n}\n',
    `{\n  "name": "a",\n  "scripts": {\n    "prepare": "${SCRIPT}",\n    "dependencies": "${SCRIPT}"\n  }\n}\n`,
  ],
  [
    '{"scripts":{},"scripts":{"a":"b"}}',
    `{"scripts":{},"scripts":{"a":"b","prepare":"${SCRIPT}","dependencies":"${SCRIPT}"}}`,
  ],
  [
    '{ "scripts": { "postinstall": "rescript build" } }',
    `{ "scripts": { "postinstall": "(${SCRIPT}) && rescript build", "dependencies": "${SCRIPT}" } }`,
  ],
  [
    String.raw`{"scripts":{"prepare":"a \u0026\u0026 echo \"$& 😀\""}}`,
    String.raw`{"scripts":{"prepare":"(${SCRIPT}) && a \u0026\u0026 echo \"$& 😀\"","dependencies":"${SCRIPT}"}}`,
  ],
  [
    '{"scripts":{"prepare":""}}',
    `{"scripts":{"prepare":"(${SCRIPT})","dependencies":"${SCRIPT}"}}`,
  ],
])("the scripts go into %j, and come out without a trace", (before, after) => {
  const hooked = withInstallHooks(new Manifest("/nowhere/package.json", before));
  expect([hooked.text, withInstallHooks(hooked).text, withoutHooks(hooked).text]).toEqual([
    after,
    after,
    before,
  ]);
});

test("the scripts that 0.2 wrote are brought up to date, or taken out", () => {
  const withScript = (script) =>
    `{"scripts":{"prepare":"(${script}) && husky","dependencies":"${script}"}}`;
  const earlier = new Manifest("/nowhere/package.json", withScript(EARLIER_SCRIPT));
  expect(withInstallHooks(earlier).text).toBe(withScript(SCRIPT));
  expect(withoutHooks(earlier).text).toBe('{"scripts":{"prepare":"husky"}}');
});

test("as a hook, it leaves standard output and package.json alone, and speaks only of a change", () => {
  const folder = installedProject({});
  expect(folder.run(["enable"], AS_HOOK)).toMatchObject({
    status: 0,
    stdout: "",
    stderr: expect.stringContaining("now know operators"),
  });
  expect(folder.run(["enable"], AS_HOOK)).toMatchObject({ status: 0, output: "" });
  expect(folder.read("package.json")).toBe('{"name":"project"}');
});

test("`enable` fails, and changes nothing, if ReScript's command does not run the table", () => {
  const folder = installedProject({});
  const bins = "node_modules/rescript/cli/common/bins.js";
  const program = JSON.stringify(folder.path(path.join(TABLE, "../bin/rescript.exe")));
  folder.write({ [bins]: `export const rescript_exe = ${program};` });
  const before = [folder.read(TABLE), folder.read("package.json")];
  const underExec = ["exec", process.execPath, folder.command, "enable"];
  for (const [args, options] of [[["enable"]], [["enable"], AS_HOOK], [underExec]]) {
    const { status, stdout, stderr } = folder.run(args, options);
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toContain("`enable` has no effect on ReScript 12.2.0");
    expect(stderr.includes("Operators are off.")).toBe(options === AS_HOOK);
    expect([folder.read(TABLE), folder.read("package.json")]).toEqual(before);
  }
});

test.each(["13.0.0", "10.1.4"])(
  "with ReScript %s, the hook says that operators are off",
  (version) => {
    const folder = installedProject({});
    folder.write({ "node_modules/rescript/package.json": { version } });
    const platform = process.platform + (process.arch === "x64" ? "" : process.arch);
    folder.write({ [`node_modules/rescript/${platform}/bsc.exe`]: "" });
    expect(folder.run(["enable"], AS_HOOK)).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(`^rescript-infix: Operators are off\\. .*${version}`),
    });
  },
);

test("a member with a refused ReScript is named if it has operators, and the rest are enabled", () => {
  const member = (name, source) => ({
    [`${name}/rescript.json`]: { ...CONFIG, name },
    [`${name}/src/Main.res`]: source,
    [`${name}/node_modules/rescript/package.json`]: { version: "13.0.0" },
  });
  const folder = installedProject({ ...member("ahead", TIMES), ...member("plain", "let a = 1") });
  for (const options of [AS_HOOK, {}]) {
    const { status, stderr } = folder.run(["enable"], options);
    expect([status, stderr.match(/Operators are off.*/g)]).toEqual([
      0,
      [expect.stringContaining("in ahead. ReScript 13.0.0 is not supported")],
    ]);
    expect(folder.read(TABLE)).toContain("rescript-infix");
  }
});

test("a copy that was never built says so, and what to do", () => {
  const folder = installedProject({});
  fs.rmSync(folder.path("node_modules/rescript-infix/dist"), { recursive: true });
  const installed = folder.run(["enable"]);
  expect([installed.status, installed.stdout]).toEqual([1, ""]);
  expect(installed.stderr).toMatch(/^rescript-infix: .*never built[^]*npm pack\n$/);
  fs.renameSync(folder.path("node_modules/rescript-infix"), folder.path("clone"));
  expect(folder.node("clone/bin/rescript-infix.cjs")).toMatch(/not built yet[^]*npm run build\n$/);
});

test("a broken package.json is named, with the place", () => {
  expect(() => new Manifest("package.json", '{\n  "a" 1}')).toThrow(
    "package.json:2:7: this is not valid JSON",
  );
  expect(() => withInstallHooks(new Manifest("package.json", '{"scripts": []}'))).toThrow(
    "package.json:1:13",
  );
});

describe("without `enable`", () => {
  test("the editor's programs outlast a fresh install, and another compiler's output is not reused", () => {
    const folder = installedProject({ "src/Main.res": MARKED_TIMES, "A.res": `${PLUS}let q=1😀2` });
    const table = folder.read(TABLE);
    expect(folder.run(["build"]).status).toBe(0);
    expect(folder.read(TABLE)).toBe(table);
    expect(folder.standIn("rescript-tools.exe").split("/node_modules/")[0]).toBe(folder.root);
    folder.install();
    expect(folder.exec(folder.standIn("bsc.exe"), ["-format", "A.res"]).stdout).toBe(
      `${PLUS}let q = 1 😀 2\n`,
    );
    expect(folder.run(["build"]).output).toContain("Compiled 0 modules");
    folder.install("12.3");
    expect(folder.run(["build"]).output).toContain("Compiled 1 modules");
  });

  test("two apps share the packages of one node_modules, in parallel too", async () => {
    const app = (name) => ({
      [`${name}/package.json`]: { name },
      [`${name}/rescript.json`]: { ...CONFIG, name, dependencies: ["maths"] },
      [`${name}/src/Main.res`]: "Console.log(Maths.double(4))",
    });
    const folder = installedProject({ ...app("one"), ...app("two") });
    fs.rmSync(folder.path("rescript.json"));
    folder.write({
      "node_modules/maths/package.json": { name: "maths" },
      "node_modules/maths/rescript.json": { ...CONFIG, name: "maths" },
      "node_modules/maths/src/Maths.res": `${PLUS}let double = x => x 😀 x`,
    });
    expect(folder.run(["build"], { cwd: "one" }).output).toContain("Compiled 2 modules");
    expect(folder.run(["build"], { cwd: "two" }).output).toContain("Compiled 1 modules");
    const builds = ["one", "two"].map((cwd) => folder.start(["build"], { cwd }));
    expect(await Promise.all(builds.map(({ ended }) => ended))).toEqual([0, 0]);
    expect(folder.run(["build"], { cwd: "one" }).output).toContain("Compiled 0 modules");
  });

  test("the stand-ins that 0.1 left in lib/infix still reach us, and its build is made again", () => {
    const folder = project({ "src/Main.res": TIMES });
    const real = folder.path(path.join(TABLE, "../bin/bsc.exe"));
    const entry = path.join(folder.command, "../../dist/stand-in.cjs");
    // How those scripts call Node, and the mark that they leave beside an AST.
    const old = `#!/bin/sh\nexec '${process.execPath}' '${entry}' bsc '${real}' "$@"\n`;
    folder.write({ "lib/infix/bsc.exe": old, "lib/infix/rescript-infix.txt": "" });
    fs.chmodSync(folder.path("lib/infix/bsc.exe"), 0o755);
    const env = { RESCRIPT_BSC_EXE: folder.path("lib/infix/bsc.exe") };
    expect(folder.plain(["rescript"], { env }).status).toBe(0);
    folder.write({ "lib/bs/src/Main.ast.infix": "" });
    expect(folder.node("src/Main.res.mjs")).toBe("12\n");
    expect(folder.run(["build"]).output).toContain("Compiled 1 modules");
    expect(folder.node("src/Main.res.mjs")).toBe("12\n");
  });
});
