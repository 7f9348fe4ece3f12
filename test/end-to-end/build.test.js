import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { binFolder, runtimeOf } from "../support/compiler.js";
import { modulesOf, VERSIONS } from "../support/packages.js";
import { CONFIG, Folder, MARKED_TIMES, PLUS, project, uncoloured } from "../support/project.js";

const MAIN = `${PLUS}Console.log(1 😀 2)\n`;

/** Builds `files`, then the plain twins with ReScript alone, and demands the same outputs. */
function expectSameOutput(folder, plainFiles, outputs) {
  expect(folder.run(["build"])).toMatchObject({ status: 0 });
  const withOperators = outputs.map(folder.read);
  for (const output of outputs) fs.rmSync(folder.path(output));
  folder.write(plainFiles);
  expect(
    folder.exec(process.execPath, ["node_modules/rescript/cli/rescript.js", "build"]),
  ).toMatchObject({ status: 0 });
  expect(withOperators).toEqual(outputs.map(folder.read));
}

describe.each(VERSIONS)("on ReScript %s", (modules) => {
  test.each([{}, { RESCRIPT_INFIX_HELPER: "" }])(
    "a save during the parse is not lost, with %j",
    (env) => {
      const main = (value) =>
        `${MARKED_TIMES.replace("Console", "Js.Console")}let saved = "${value}"\n`;
      // The compiler runs a PPX after it has read the file. This one saves the file, once.
      const ppx =
        '#!/bin/sh\ncp "$1" "$2"\n[ ! -e ../../next ] || { cat ../../next >../../src/Main.res; rm ../../next; }\n';
      const folder = project(
        { "src/Main.res": main("first"), next: main("second"), "ppx.sh": ppx },
        { modules },
      );
      fs.chmodSync(folder.path("ppx.sh"), 0o755);
      folder.write({ "rescript.json": { ...CONFIG, "ppx-flags": [folder.path("ppx.sh")] } });
      for (let build = 0; build < 2; build++) expect(folder.run(["build"], { env }).status).toBe(0);
      expect(folder.read("src/Main.res.mjs")).toContain("second");
    },
  );

  test("builds, in a path with spaces, quotes and a dollar, and cleans", () => {
    const name = modules === "11.1" ? "my project" : `it's "my" $HOME \`x\` 文`;
    const files = {
      "src/Main.res": MAIN.replace("Console", "Js.Console"),
      "src/Plain.res": "let b = Main.plus",
      "src/Plain.resi": `${PLUS.split("\n")[0]}\nlet b: (int, int) => int`,
    };
    const folder = project(files, { modules, name });
    expect(folder.run(["build"])).toMatchObject({ status: 0 });
    expect(folder.node("src/Main.res.mjs")).toBe("3\n");
    expect(folder.read("src/Main.res")).toBe(files["src/Main.res"]);
    expect(folder.run(["clean"]).status).toBe(0);
    expect([folder.has("src/Main.res.mjs"), fs.readdirSync(folder.tmp)]).toEqual([false, []]);
  });

  test.each([
    ["a type error", 'let q = 1 😀 2 😀 "three"', "3:19-25", "This has type: string"],
    [
      "a missing function",
      '@@infix(("💩💩", "minus")); let q = 1 😀 2 💩💩 3',
      "3:44-47",
      "The value minus can't be found",
    ],
    ["a wrong result", "let q: string = (1) 😀 (2)", "3:17-26", "int"],
    [
      "a syntax error that we notice",
      "let q = 1 😀 2 😀 (3 4)",
      "3:21-22",
      "Did you forget a `)` here?",
    ],
    [
      "a syntax error that only the compiler notices",
      "let q = 1 😀 2; type t = {a: int b: int}",
      "3:33-34",
      "Did you forget a `,` here?",
    ],
    ["our own error", "let q = 1 😀 2 💩 3", "3:16-17", "`💩` is not a declared operator"],
  ])("%s is at the user's place, on screen and in the log", (_, line, place, message) => {
    const folder = project({ "src/A.res": `${PLUS}${line}\n` }, { modules });
    const { status, output, stdout, stderr } = folder.run(["build"]);
    expect(status).not.toBe(0);
    for (const text of [output, folder.read("lib/bs/.compiler.log")]) {
      expect(text).toContain(`  ${folder.path("src/A.res")}:${place}\n`);
      expect(text).toContain(`3 │ ${line}\n`);
      expect(text).toContain(message);
    }
    expect(stdout + stderr).not.toMatch(/\ufffd|\.rescript-infix-/);
  });
});

describe("warnings", () => {
  const UNUSED = '@@infix(("😀", "missing"))\nlet a = 1\n';
  const UNMARKED = '@@infix(("+", "max"))\nlet b = 1 + 2\n';
  const headings = (text) => uncoloured(text).match(/^ {2}Warning number .*\n.*/gm) ?? [];

  test.each(VERSIONS)(
    "are shown and logged on ReScript %s, fail no build, and go when they are heeded",
    (modules) => {
      const config = { warnings: { error: true } };
      const folder = project({ "src/A.res": UNUSED, "src/B.res": UNMARKED }, { modules, config });
      const { status, output } = folder.run(["build"]);
      expect([status, folder.read("src/B.res.mjs")]).toEqual([0, expect.stringContaining("1 > 2")]);
      for (const text of [output, folder.read("lib/bs/.compiler.log")]) {
        expect(headings(text).toSorted()).toEqual([
          `  Warning number infix (missing-mark)\n  ${folder.path("src/B.res")}:1:1-7`,
          `  Warning number infix (unused-annotation)\n  ${folder.path("src/A.res")}:1:1-26`,
        ]);
      }
      folder.write({ "src/A.res": "let a = 1", "src/B.res": UNMARKED.replace("infix", "infix!") });
      const mended = folder.run(["build"]);
      expect([mended.status, headings(mended.output)]).toEqual([0, []]);
    },
  );

  test.each([
    ["12.2", "node_modules/maths"],
    ["12.3", "../maths"],
    ["11.1", "node_modules/maths"],
    ["11.1", "../maths"],
  ])("are not shown on ReScript %s for a dependency in %s", (version, place) => {
    const key = version === "11.1" ? "bs-dependencies" : "dependencies";
    const folder = new Folder({
      "package.json": { name: "root" },
      "rescript.json": { ...CONFIG, name: "root", [key]: ["maths"] },
      "src/Main.res": `${UNUSED}let c = Maths.b`,
      [`${place}/package.json`]: { name: "maths" },
      [`${place}/rescript.json`]: { ...CONFIG, name: "maths" },
      [`${place}/src/Maths.res`]: UNUSED + UNMARKED,
    });
    fs.mkdirSync(folder.path("node_modules"), { recursive: true });
    if (place === "../maths") fs.symlinkSync(folder.path(place), folder.path("node_modules/maths"));
    for (const name of ["rescript", "@rescript"])
      fs.symlinkSync(path.join(modulesOf(version), name), folder.path(`node_modules/${name}`));
    const { status, output } = folder.run(["build"]);
    expect([status, headings(output)]).toEqual([0, [expect.stringContaining("Main.res:1:1")]]);
  });

  test("come with the editor's check of unsaved text, beside its errors", () => {
    const folder = project({ "src/A.res": "", "B.res": `${UNUSED}let c: string = a` });
    folder.run(["build"]);
    const env = { RESCRIPT_RUNTIME: runtimeOf() };
    const { stderr } = folder.exec(
      folder.standIn("bsc.exe"),
      ["-color", "never", "-ignore-parse-errors", "B.res"],
      { env },
    );
    expect(stderr).toMatch(/^\n {2}Warning number infix[^]*found a bug for you!\n {2}B\.res:3:17/);
  });
});

describe("locations", () => {
  test("colour marks the user's span in whole characters, on long lines too", () => {
    const folder = project({ "src/A.res": `${PLUS}let q = ${"1 😀 ".repeat(30)}"🙂" 😀 2\n` });
    const { stderr } = folder.run(["build"]);
    expect(stderr).toContain('\x1b[1;31m"🙂"\x1b[0m 😀 2');
    expect(stderr).not.toContain("\ufffd");
  });

  test("warnings, `assert`, `__LOC__` and `%todo` are where the same text would put them", () => {
    const body = (operator) =>
      "let f = () => { let unused = 1; 1 }" +
      `\nlet g = n => ("é", n ${operator} 1, __LOC__, assert(n ${operator} 2 == 0))\nlet h = n => (n ${operator} 1, %todo)\n`;
    const header = `@@infix!(("<+", ${JSON.stringify('\\"+"')}))\n`;
    const folder = project({ "src/A.res": header + body("<+") });
    const placesIn = ({ output }) => output.match(/A\.res:[\d:-]+/g).toSorted();
    const places = placesIn(folder.run(["build"]));
    const output = folder.read("src/A.res.mjs");
    folder.write({ "src/A.res": header.replace("@@infix!", "@@other_") + body("+ ") });
    expect(places).toEqual(placesIn(folder.run(["build"])));
    expect(output).toBe(folder.read("src/A.res.mjs"));
    expect(output).toMatch(/Assert_failure[^]*line 3, characters[^]*A\.res:4:\d+-\d+ - Todo/);
  });

  test("a suggestion on an operator is not worded as the editor's quick fix", () => {
    const { output } = project({ "src/A.res": MAIN.replace('"plus"', '"pluss"') }).run(["build"]);
    expect(output).toContain("Hint: In this operator's @@infix, did you mean plus?");
  });
});

describe("the JavaScript is that of the plain calls", () => {
  test.each(["12.2", "12.3"])(
    "with an interface, a namespace and genType on ReScript %s",
    (modules) => {
      const files = {
        "src/A.res": `${PLUS}@genType let f = x => x 😀 2 * x`,
        "src/A.resi": "@genType let f: int => int",
        "src/B.res": "let b = A.f(1)",
      };
      const folder = project(files, { modules, config: { namespace: true, gentypeconfig: {} } });
      const plain = {
        "src/A.res": "let plus = (a, b) => a + b\n@genType let f = x => plus(x, 2 * x)",
      };
      expectSameOutput(folder, plain, ["src/A.res.mjs", "src/A.gen.tsx", "src/B.res.mjs"]);
    },
  );

  test("with JSX and a PPX", () => {
    const source = (head, join) =>
      `${head}\nlet join = (a, b) => a ++ "/" ++ b\n@spice type t = {@spice.default(${join('"a"', '"b"')}) path: string}\n` +
      `@react.component\nlet make = (~dir) => <> <a href={${join("dir", '"x"')}}> {React.string(${join("dir", "dir")})} </a> </>\n`;
    const config = {
      jsx: { version: 4 },
      dependencies: ["@rescript/react", "@greenlabs/ppx-spice"],
      "ppx-flags": ["@greenlabs/ppx-spice/ppx"],
    };
    const folder = project(
      { "src/Link.res": source('@@infix(("</>", "join"))', (a, b) => `${a} </> ${b}`) },
      { modules: "ecosystem", config },
    );
    expectSameOutput(folder, { "src/Link.res": source("", (a, b) => `join(${a}, ${b})`) }, [
      "src/Link.res.mjs",
    ]);
    expect(folder.read("src/Link.res.mjs")).toMatch(/t_decode[^]*jsx/);
  });

  test.each(["12.2", "12.3"])(
    "in a workspace whose dependency has operators, on ReScript %s",
    (version) => {
      const folder = new Folder({
        "package.json": { name: "root" },
        "rescript.json": { ...CONFIG, name: "root", dependencies: ["maths"] },
        "src/Main.res": "Console.log(Maths.double(4))",
        "packages/maths/package.json": { name: "maths" },
        "packages/maths/rescript.json": { ...CONFIG, name: "maths" },
        "packages/maths/src/Maths.res": `${PLUS}let double = x => x 😀 x`,
      });
      fs.mkdirSync(folder.path("node_modules"));
      fs.symlinkSync("../packages/maths", folder.path("node_modules/maths"));
      for (const name of ["rescript", "@rescript"])
        fs.symlinkSync(path.join(modulesOf(version), name), folder.path(`node_modules/${name}`));
      expect(folder.run(["build"], { cwd: "packages/maths" }).status).toBe(0);
      // The editor looks for this at the top of the workspace.
      expect(folder.has("lib/rescript.lock")).toBe(true);
      const plain = {
        "packages/maths/src/Maths.res": "let plus = (a, b) => a + b\nlet double = x => plus(x, x)",
      };
      expectSameOutput(folder, plain, ["packages/maths/src/Maths.res.mjs", "src/Main.res.mjs"]);
      expect(folder.node("src/Main.res.mjs")).toBe("8\n");
    },
  );
});

test("`exec` serves a real Vite build", () => {
  const config =
    'import rescript from "@jihchi/vite-plugin-rescript";\nexport default { plugins: [rescript()], build: { lib: { entry: "src/Main.res.mjs", formats: ["es"], fileName: "out" } } };';
  const folder = project(
    { "src/Main.res": MAIN, "vite.config.mjs": config },
    { modules: "ecosystem" },
  );
  expect(folder.run(["exec", "--", "node_modules/.bin/vite", "build"])).toMatchObject({
    status: 0,
  });
  expect(folder.node("dist/out.mjs")).toBe("3\n");
});

test("a library can publish plain sources that build without us", () => {
  const library = new Folder({
    "src/deep/Maths.res": `${PLUS}let double = x => x 😀 x`,
    "src/deep/Maths.resi": "let double: int => int",
  });
  const user = project({ "src/Main.res": "Console.log(Maths.double(4))" });
  expect(library.run(["rewrite", "src", "--out-dir", user.path("src/maths")]).status).toBe(0);
  expect(user.exec(process.execPath, ["node_modules/rescript/cli/rescript.js"]).status).toBe(0);
  expect(user.node("src/Main.res.mjs")).toBe("8\n");
});

describe("the command", () => {
  test("passes arguments and exit statuses on", () => {
    const folder = project({ "src/Main.res": `${MAIN}let f = () => { let unused = 1; 2 }` });
    expect(folder.run(["build", "--help"]).stdout).toContain("Usage: rescript build");
    expect(folder.run(["build", "--no-such-flag"]).status).toBe(2);
    expect(folder.run(["build", "--warn-error", "+26"]).status).toBe(1);
    expect(folder.run(["build", "project"], { cwd: ".." }).status).toBe(0);
    expect(folder.run([]).status).toBe(0);
    expect(folder.run(["exec", "--", "sh", "-c", "echo $0; exit 7", "$x"])).toMatchObject({
      status: 7,
      stdout: "$x\n",
    });
    expect(folder.run(["exec", "no-such-program"])).toMatchObject({
      status: 127,
      stderr: expect.stringContaining("no such program"),
    });
  });

  test("does not rebuild what has not changed", () => {
    const folder = project({ "src/Main.res": MAIN });
    folder.run(["build"]);
    expect(folder.run(["build"]).output).toContain("Compiled 0 modules");
  });

  const NOTE_START = 'require("fs").appendFileSync(process.env.STARTS, "x")';

  test.each([
    ["with the helper, for no file", {}, 1],
    ["without the helper, only for the file with operators", { RESCRIPT_INFIX_HELPER: "" }, 2],
  ])("starts Node again %s", (_, setting, starts) => {
    const folder = project({
      "src/Main.res": MAIN,
      "src/A.res": "let a = 1",
      "src/B.res": "let b = () => { let unused = 1; 2 }",
      "note.cjs": NOTE_START,
    });
    const env = {
      ...setting,
      NODE_OPTIONS: `--require ${folder.path("note.cjs")}`,
      STARTS: folder.path("starts"),
    };
    expect(folder.run(["build"], { env }).output).toContain("unused variable");
    expect([folder.read("starts").length, folder.node("src/Main.res.mjs")]).toEqual([
      starts,
      "3\n",
    ]);
  });

  test("repairs messages without the helper too", () => {
    const folder = project({ "src/A.res": `${PLUS}let q = 1 😀 "a"` });
    const { stderr } = folder.run(["build"], { env: { RESCRIPT_INFIX_HELPER: "" } });
    expect(stderr).toContain('1 😀 \x1b[1;31m"a"\x1b[0m');
  });

  test("passes on a message that quotes shell syntax as text", () => {
    const line = "let q = 1 😀 (\"'; touch ran; '$(touch ran)`touch ran`\" 4)";
    const folder = project({ "src/A.res": PLUS + line });
    expect(folder.run(["build"]).output).toContain(line);
    expect(folder.list("lib")).not.toContain("bs/ran");
  });

  test("offers every program of the compiler's folder beside the stand-in", () => {
    const folder = project({ "src/Main.res": MAIN });
    folder.run(["build"]);
    const standIns = path.dirname(JSON.parse(folder.read("lib/bs/compiler-info.json")).bsc_path);
    const programs = (where) => fs.readdirSync(where).filter((name) => name.endsWith(".exe"));
    expect(programs(standIns)).toEqual(programs(binFolder()));
    // The language server runs these with almost nothing in the environment.
    const bare = (program, ...args) =>
      folder.exec("env", ["-i", path.join(standIns, program), ...args]).stdout;
    expect(bare("bsc.exe", "-v")).toBe("ReScript 12.2.0\n");
    expect(
      JSON.parse(bare("rescript.exe", "compiler-args", folder.path("src/Main.res"))).parser_args,
    ).toContain("-bs-ast");
  });

  test.each([
    ["a missing compiler", {}, "a folder above it. Install the project's packages"],
    [
      "a version without its command",
      { "node_modules/rescript/package.json": { version: "13.0.0" } },
      "ReScript 13.0.0 has no command `rescript`",
    ],
    [
      "missing binaries",
      { "node_modules/rescript/package.json": { version: "12.2.0" } },
      "package @rescript/",
    ],
  ])("names %s", (_, files, message) => {
    expect(new Folder({ "rescript.json": CONFIG, ...files }).run(["build"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(message),
    });
  });

  test("names an AST format that it does not know", () => {
    const damaging = `#!/bin/sh\n'${binFolder()}/bsc.exe' "$@" || exit\nfor a; do case $a in */twin.ast) echo more >>"$a";; esac; done\n`;
    const folder = project({ "src/Main.res": MAIN, "bsc.sh": damaging });
    fs.chmodSync(folder.path("bsc.sh"), 0o755);
    const { status, output } = folder.run(["build"], {
      env: { RESCRIPT_BSC_EXE: folder.path("bsc.sh") },
    });
    expect([status, output]).toEqual([
      1,
      expect.stringMatching(/Main\.res in an AST format that is not recognised/),
    ]);
  });
});
