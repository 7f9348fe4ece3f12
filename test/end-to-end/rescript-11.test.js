// What is different on ReScript 11: its configurations, its formatter, and the editor's way to us.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { analysisOf } from "../support/compiler.js";
import { modulesOf } from "../support/packages.js";
import {
  configFor,
  COUNTING,
  edited,
  installedProject,
  PLUS,
  positionOf,
  project,
} from "../support/project.js";

const modules = "11.1";

function enabled(files, options) {
  const folder = installedProject(files, { modules, ...options });
  expect(folder.run(["enable"])).toMatchObject({ status: 0 });
  return folder;
}

describe.each([
  ["11.1", "rescript.json", true],
  ["11.1", "bsconfig.json", false],
  ["11.0", "bsconfig.json", true],
  ["11.0", "rescript.json", false],
])("on %s with %s, uncurried: %s", (version, name, uncurried) => {
  test("it builds, and formats `|>` as the official formatter does where no symbol is near", () => {
    const plain = "let add = (a, b) => a + b\nlet f = (. x) => x\n1 + 1 |> add(2 * 2) |> Js.log\n";
    const folder = installedProject(
      {
        "src/A.res": `${PLUS}${plain}1😀2 |> add(3😀4)  |> Js.log\n1==1😀0 |> Js.log\nplus(1, 2) |> Js.log\n3 |> add(_, plus(1, 1)) |> ignore`,
        "src/Plain.res": plain,
      },
      { modules: version },
    );
    fs.rmSync(folder.path("rescript.json"));
    // The official formatter looks for the setting line by line.
    folder.write({ [name]: JSON.stringify(configFor(version, { uncurried }), null, 2) });
    expect(folder.run(["enable"]).status).toBe(0);
    const output = () => [folder.plain(["rescript"]).status, folder.node("src/A.res.mjs")];
    expect(output()).toEqual([0, "6\n10\ntrue\n3\n"]);

    // On saving, the server has a temporary copy formatted.
    const copy = folder.path("../Copy.res");
    fs.copyFileSync(folder.path("src/A.res"), copy);
    const saved = folder.exec(folder.standIn("bsc.exe"), ["-format", copy], { cwd: ".." }).stdout;
    expect(folder.plain(["rescript", "format", "src/Plain.res"]).status).toBe(0);
    expect(folder.plain(["rescript", "format", "-all"])).toMatchObject({ status: 0, output: "" });
    expect(folder.read("src/A.res")).toBe(saved);
    expect(saved).toContain(
      `${PLUS}${folder.read("src/Plain.res")}1 😀 2 |> add(3 😀 4) |> Js.log\n`,
    );
    expect(folder.run(["add", "😀", "plus"]).stdout).toMatch(/^Converted 2 calls/);
    expect(output()).toEqual([0, "6\n10\ntrue\n3\n"]);
  });
});

test("a curried member of an uncurried workspace is formatted as curried", () => {
  const source = `${PLUS}let f = (. x) => x 😀 1\n`;
  const folder = project(
    {
      "member/rescript.json": configFor(modules, { uncurried: false }),
      "member/src/A.res": source,
    },
    { modules },
  );
  expect(folder.run(["format", "--check", "member"])).toMatchObject({ status: 0, output: "" });
});

test("`add` leaves a call to which `|>` gives another argument", () => {
  const folder = project({ "src/A.res": "let a = x |> f(1, 2)\n" }, { modules });
  expect(folder.run(["add", "⊕", "f"]).stdout).toMatch(/^Nothing was converted.\nLeft 1 call/);
});

describe("plain `rescript format`", () => {
  const CALLS = [
    "-all -check",
    "-check src/A.res",
    "-check",
    "-all src/A.res",
    "Bad.res src/A.res",
    "a.txt src/A.res",
    "Missing.res",
    "-stdin .res",
    "-h",
    "",
    "-all",
    "-all -check",
  ];
  const results = (folder, source) => {
    folder.write({ "src/A.res": source, "Bad.res": "let", "a.txt": "" });
    return CALLS.map((args) => {
      folder.write({ "src/B.res": "let b = 1\n" });
      const result = folder.plain(["rescript", "format", ...args.split(" ").filter(Boolean)], {
        input: source,
      });
      return { status: result.status, stdout: result.stdout, stderr: result.stderr.split("\n")[0] };
    });
  };

  test("is ReScript's own without operators, and exits as that does with them", () => {
    const folder = installedProject({}, { modules });
    const official = results(folder, "let a=1");
    expect(official.map(({ status }) => status)).toEqual([3, 3, 2, 2, 2, 2, 2, 0, 0, 2, 0, 0]);
    folder.run(["enable"]);
    expect(results(folder, "let a=1")).toEqual(official);
    expect(results(folder, `${PLUS}let q=1😀2`).map(({ status }) => status)).toEqual(
      official.map(({ status }) => status),
    );
    expect(folder.read("src/A.res")).toBe(`${PLUS}let q = 1 😀 2\n`);
  });

  test("takes many files in few runs of the compiler", () => {
    const many = Array.from({ length: 60 }, (_, index) => [
      `src/M${index}.res`,
      `${PLUS}let q = 1 😀 2\n`,
    ]);
    const folder = enabled(Object.fromEntries(many));
    const env = folder.compilerScript(COUNTING, modules);
    expect(folder.plain(["rescript", "format", "-all", "-check"], { env }).status).toBe(0);
    expect(folder.read("runs").length).toBeLessThan(30);
  });
});

test("Vite's plugin builds operators", () => {
  const folder = enabled({
    "src/Main.res": `${PLUS}Console.log(20 😀 22)`,
    "vite.config.mjs": `import rescript from "@jihchi/vite-plugin-rescript";
      export default { plugins: [rescript()], build: { ssr: "src/Main.res.mjs" } };`,
  });
  for (const name of ["vite", "@jihchi"])
    fs.symlinkSync(
      path.join(modulesOf("11.1 with Vite"), name),
      folder.path(`node_modules/${name}`),
    );
  fs.mkdirSync(folder.path("node_modules/.bin"));
  fs.symlinkSync("../rescript/rescript", folder.path("node_modules/.bin/rescript"));
  expect(folder.exec(process.execPath, ["node_modules/vite/bin/vite.js", "build"])).toMatchObject({
    status: 0,
  });
  expect(folder.node(`dist/${fs.readdirSync(folder.path("dist"))[0]}`)).toBe("42\n");
});

describe("the editor", () => {
  const FILES = {
    "src/M.res": "let minus = (a, b) => a - b\ntype rec t = Nil | Cons(int, t)\n",
    "src/A.res": '@@infix(("⊖", "M.minus"))\nlet q = 1 ⊖ 2\nlet called = M.minus(3, 4)\n',
    "src/C.res": '@@infix(("∷", "M.Cons"))\nlet list = 1 ∷ M.Nil\n',
  };
  const SERVER = "node_modules/@rescript/language-server";

  /** As the server chooses: the analysis beside the recorded compiler, or else its own. */
  function analysisIn(folder) {
    const isRecorded =
      folder.has("lib/bs/compiler-info.json") &&
      folder.read("lib/bs/compiler-info.json").includes("bsc_path");
    const isTold =
      isRecorded &&
      folder.exec(folder.standIn("bsc.exe"), ["-v"]).stdout.includes("12.0.0-alpha.5");
    return isTold ? folder.standIn("rescript-editor-analysis.exe") : analysisOf(modules);
  }

  /** The files with operators, after renaming their function and their constructor. */
  const renamed = (folder, analysis = analysisIn(folder)) =>
    [
      ["minus", "less", "A"],
      ["Cons", "Link", "C"],
    ].map(([name, newName, user]) => {
      const { line, character } = positionOf(FILES["src/M.res"], name, 1);
      const args = ["rename", folder.path("src/M.res"), line, character, newName].map(String);
      const changes = JSON.parse(folder.exec(analysis, args).stdout) ?? [];
      const own = changes.find(({ textDocument }) => textDocument.uri.endsWith(`${user}.res`));
      return edited(FILES[`src/${user}.res`], own?.edits ?? []);
    });

  const WHOLE = [
    FILES["src/A.res"].replaceAll("minus", "less"),
    FILES["src/C.res"].replace("Cons", "Link"),
  ];
  /** An analysis that is not ours renames plain calls, and must leave the symbols. */
  const SAFE = [FILES["src/A.res"].replace("minus(", "less("), FILES["src/C.res"]];

  function built(folder) {
    expect(folder.plain(["rescript"]).status).toBe(0);
    return folder;
  }

  test("goes through us before a build, after one, and after `clean`", () => {
    const folder = enabled(FILES);
    const analysis = analysisIn(folder);
    expect(renamed(built(folder), analysis)).toEqual(WHOLE);
    expect(folder.plain(["rescript", "clean"]).status).toBe(0);
    expect(analysisIn(folder)).toBe(analysis);
    expect(renamed(built(folder))).toEqual(WHOLE);
    folder.write({ "src/A.res": `${FILES["src/A.res"]}// Edited.\n` });
    expect(renamed(built(folder))).toEqual(WHOLE);
  });

  // An open server crashes if it cannot start the recorded compiler.
  test("has its programs back before a build without `lib` compiles anything", () => {
    const folder = enabled(FILES);
    const config = JSON.parse(folder.read("rescript.json"));
    folder.write({
      "rescript.json": { ...config, "js-post-build": { cmd: "./look.sh" } },
      "look.sh": `#!/bin/sh\ntest -x '${folder.standIn("bsc.exe")}' && echo Found\n`,
    });
    fs.chmodSync(folder.path("look.sh"), 0o755);
    fs.rmSync(folder.path("lib"), { recursive: true });
    const { status, output } = folder.plain(["rescript"]);
    expect([status, output.match(/^Found/gm)?.length]).toEqual([0, 3]);
  });

  test.each([{}, { RESCRIPT_INFIX_HELPER: "" }])(
    "overwrites no symbol without `enable`, with %j",
    (env) => {
      const folder = project(FILES, { modules });
      expect(folder.run(["build"], { env }).status).toBe(0);
      expect(renamed(folder)).toEqual(SAFE);
    },
  );

  test("overwrites no symbol in trees that an earlier release built, after the next build", () => {
    const folder = project(FILES, { modules });
    folder.run(["build"]);
    for (const name of ["A", "C"])
      fs.renameSync(
        folder.path(`lib/bs/src/${name}.cmt.infix`),
        folder.path(`lib/bs/src/${name}.cmt`),
      );
    fs.rmSync(folder.path("lib/bs/.infix-checked"), { force: true });
    expect(renamed(folder).join("")).not.toMatch(/ [⊖∷] /);
    folder.run(["build"]);
    expect(renamed(folder)).toEqual(SAFE);
  });

  test("overwrites no symbol if it was opened without `lib`, or is too old to read the record", () => {
    const folder = enabled(FILES);
    renamed(built(folder));
    fs.rmSync(folder.path("lib"), { recursive: true });
    const analysis = analysisIn(folder);
    expect(renamed(built(folder), analysis)).toEqual(SAFE);
  });

  test("overwrites no symbol without the analysis program, and `enable` says how to get that", () => {
    const folder = enabled(FILES);
    expect(renamed(built(folder))).toEqual(WHOLE);
    fs.rmSync(folder.path(SERVER));
    expect(folder.run(["enable"]).stdout).toContain("Run `npm add -D @rescript/language-server`");
    expect(renamed(folder).join("")).toMatch(/ ⊖ [^]* ∷ /);
    expect(renamed(built(folder))).toEqual(SAFE);

    // The server still has our compiler check unsaved text, and prefers that typed tree.
    folder.write({ "lib/bs/___incremental/A.res": FILES["src/A.res"] });
    const check = [
      "-I",
      "lib/bs/src",
      "-ignore-parse-errors",
      folder.path("lib/bs/___incremental/A.res"),
    ];
    expect(
      folder.exec(folder.standIn("bsc.exe"), ["-bs-package-name", "project", ...check]).stderr,
    ).toBe("");
    folder.env.RESCRIPT_INCREMENTAL_TYPECHECKING = "true";
    expect([folder.has("lib/bs/___incremental/A.cmt"), renamed(folder)]).toEqual([true, SAFE]);
  });

  test("overwrites no symbol after `disable`, and works as ReScript's own once we are gone", () => {
    const folder = enabled(FILES);
    renamed(built(folder));
    const bsc = folder.standIn("bsc.exe");
    folder.run(["disable"]);
    expect(renamed(folder).join("")).toMatch(/ ⊖ [^]* ∷ /);
    folder.install();
    expect(folder.exec(bsc, ["-v"]).stdout).toBe("ReScript 11.1.4\n");
  });
});
