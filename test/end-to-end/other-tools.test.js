// No tool of ReScript's may silently change a program.
import fs from "node:fs";
import os from "node:os";
import { describe, expect, test } from "vitest";
import {
  CONFIG,
  COUNTING,
  Folder,
  installedProject,
  PLUS,
  project,
  TIMES,
} from "../support/project.js";
import { modulesOf } from "../support/packages.js";

const script = (name) => `node_modules/rescript/cli/${name}.js`;

describe.each(["enable", "exec"])("by way of `%s`", (way) => {
  test("migrating keeps operators, and reprinting leaves their files alone", () => {
    const operators =
      '@@infix(("<|>", "Option.orElse"))\n/** ```rescript\nlet a=1\n``` */\nlet a = None <|> Some(Js.Array2.length([1]))\n';
    const folder = installedProject({
      "src/A.res": operators,
      "src/B.res": "let b = Js.Array2.length([1])\n",
    });
    if (way === "enable") folder.run(["enable"]);
    const tool = (...args) =>
      way === "enable"
        ? folder.plain(["rescript-tools", ...args])
        : folder.run(["exec", "--", process.execPath, script("rescript-tools"), ...args]);

    const advice = folder.run(["build"]).output.match(/`[^`]*rescript-tools migrate/g);
    const safe =
      way === "enable"
        ? "`rescript-tools migrate"
        : "`rescript-infix exec -- rescript-tools migrate";
    expect(advice).toEqual(Array(4).fill(safe));

    expect(tool("format-codeblocks", "src/A.res").stderr).toContain("src/A.res: left as it is");
    expect(tool("migrate-all", ".").output).toContain("migrated 2,");
    expect(tool("extract-codeblocks", "src/A.res").stdout).toContain('"code": "let a = 1"');
    expect([folder.read("src/A.res"), folder.read("src/B.res")]).toEqual([
      operators.replace("Js.Array2", "Array"),
      "let b = Array.length([1])\n",
    ]);
  });
});

describe("`extract-codeblocks` gives a block that declares operators as plain calls", () => {
  const BLOCKS = [
    [
      `${PLUS}let s = ("é", 1 😀 2 😀 3)`,
      'let plus = (a, b) => a + b\nlet s = ("é", plus(plus(1, 2), 3))',
    ],
    ['@@infix!(("+", "max", {tighterThan: "*"}))\n(1 * 2) + 3 == 3', "max(1 * 2, 3) == 3"],
    ['@@infix(("⊕", "max"));a\n  ⊕ b // why\nc', "max(a, b) // why\nc"],
    ["let a=1 // no @@infix", "let a=1 // no @@infix"],
  ];
  const fenced = (code, fence = "```", info = "res") => `${fence}${info}\n${code}\n${fence}`;
  const within = (first, rest, text) => first + text.replaceAll("\n", `\n${rest}`);
  const PLACES = [
    (code) => fenced(code),
    (code) => fenced(code, "~~~~", " ReScript example"),
    (code) => within("> > ", "> > ", fenced(code)),
    (code) => within("- > ", "  > ", fenced(code)),
    (code) => within("1. ", "   ", fenced(code, "````", "rescript")),
    (code) => fenced(fenced("@@infix(no)"), "````", "md") + `\n${fenced(code)}`,
    (code) => `> \`\`\`text\n> never closed\n${fenced(code)}`,
    (code) => fenced(code).replaceAll("\n", "\r\n"),
  ];
  const markdown = (side) =>
    BLOCKS.flatMap((block) => PLACES.map((place) => `Text.\n\n${place(block[side])}\n\n`)).join("");
  const filesOf = (side) => ({
    "README.md": markdown(side),
    "src/deep/A.res":
      `${PLUS}/**\n${markdown(side)}*/\nlet a = 1.5\nmodule M = {\n/** ${fenced(BLOCKS[1][side])} */\nlet b = 1 😀 2\n}`.replace(
        "``` */",
        "```\n*/",
      ),
    "src/b.res": "let b = 12345678901234567890n",
    "src/b.resi": `/***\n${markdown(side)}*/\nlet b: bigint`,
  });
  const extract = (folder, ...args) =>
    folder.run(["exec", "--", "node", script("rescript-tools"), "extract-codeblocks", ...args]);

  test.each([
    ["12.2", {}],
    ["12.3", { namespace: true }],
  ])("on ReScript %s with %j", (modules, config) => {
    const [ours, twin] = [0, 1].map((side) => project(filesOf(side), { modules, config }));
    for (const folder of [ours, twin]) expect(folder.run(["build"]).status).toBe(0);
    for (const args of [
      ["README.md"],
      ["README.md", "--transform-assert-equal"],
      ["src/deep/A.res"],
      ["src/b.res"],
      ["src/b.resi"],
    ]) {
      const wanted = twin.plain(["rescript-tools", "extract-codeblocks", ...args]).stdout;
      expect(wanted.split(`"code"`).length - 1).toBeGreaterThanOrEqual(
        BLOCKS.length * PLACES.length,
      );
      expect(extract(ours, ...args).stdout, args.join(" ")).toBe(wanted);
    }
    expect(fs.readdirSync(ours.tmp)).toEqual([]);
  });

  test("and `format-codeblocks` leaves its file alone, wherever the annotation stands", () => {
    const code = 'let a=1; @@infix(("+", "max")); (1 * 2) + 3';
    const files = Object.fromEntries(PLACES.map((place, index) => [`${index}.md`, place(code)]));
    files["A.res"] = `let b = 1 /** ${fenced(code)}\n*/ let c = 1`;
    const folder = project({ ...files, "plain.md": `Use \`@@infix\`.\n\n${fenced("let a=1")}` });
    for (const name of [...Object.keys(files), "plain.md"])
      folder.run(["exec", "--", "node", script("rescript-tools"), "format-codeblocks", name]);
    expect(Object.keys(files).map(folder.read)).toEqual(Object.values(files));
    expect(folder.read("plain.md")).toContain("let a = 1");
  });

  test("or the place of its error", () => {
    const folder = project({ "A.md": `Text.\n\n${fenced(`${PLUS}1 😀 2 💩 3`)}` });
    expect(JSON.parse(extract(folder, "A.md").stdout)).toEqual({
      TAG: "Error",
      _0: expect.stringMatching(/A\.md:6:8-9[^]*not a declared operator/),
    });
  });
});

describe.each(["12.2", "12.3"])(
  "plain `rescript format` on ReScript %s, after `enable`",
  (modules) => {
    const FILES = {
      "src/A.res": "let a=1 // no @@infix",
      "src/B.resi": "let b: int\n",
      "Bad.res": "let",
    };

    test("is ReScript's own where no file has operators", () => {
      const folder = installedProject(FILES, { modules });
      const CALLS = [
        ["format --check"],
        ["-q format -c src/A.res src/B.resi"],
        ["format Bad.res"],
        ["format Missing.res"],
        ["format src"],
        ["format --check --check"],
        ["format --stdin .res", { input: "let a=1" }],
        ["format --help"],
        ["format", { cwd: "src" }],
        ["format"],
      ];
      const results = () => {
        folder.write(FILES);
        const run = ([args, options]) => folder.plain(["rescript", ...args.split(" ")], options);
        return [CALLS.map(run), Object.keys(FILES).map(folder.read)];
      };
      const official = results();
      expect(official[1][0]).toBe("let a = 1 // no @@infix\n");
      expect(folder.run(["enable"]).status).toBe(0);
      expect(results()).toEqual(official);
    });

    test("exits as ReScript's own does where that cannot format, though a file has operators", () => {
      const folder = installedProject({ "notes.txt": "" }, { modules });
      const CALLS = [
        [CONFIG, "notes.txt", "src/A.res"],
        [CONFIG, "src/A.res", "Missing.res"],
        [{ ...CONFIG, dependencies: ["missing"] }],
        [{ ...CONFIG, "dev-dependencies": ["missing"] }],
        [{ ...CONFIG, name: undefined }],
        [{ ...CONFIG, "package-specs": 3 }],
        [JSON.stringify(CONFIG).replace(/}$/, ",}")],
        ["{"],
        ["{", "src/A.res"],
      ];
      const results = (source) =>
        CALLS.map(([config, ...args]) => {
          folder.write({ "rescript.json": config, "src/A.res": source });
          const { status, output } = folder.plain(["rescript", "format", ...args]);
          return [status, output.split("\n").slice(0, 2)];
        });
      const official = results("let q = 1\n");
      expect(official.map(([status]) => status)).toEqual([1, 1, 2, 2, 1, 1, 1, 1, 0]);
      folder.write({ "rescript.json": CONFIG });
      expect(folder.run(["enable"]).status).toBe(0);
      expect(results(`${PLUS}let q = 1 😀 2\n`)).toEqual(official);
    });

    test("keeps the operators of a member without a package.json", () => {
      const folder = installedProject(
        {
          "src/A.res": "let a=1",
          "member/rescript.json": { name: "member", sources: "src" },
          "member/src/M.res": '@@infix(("+-", "f"))\nlet m = 10 +- 2\n',
        },
        { modules, config: { dependencies: ["member"] } },
      );
      fs.symlinkSync("../member", folder.path("node_modules/member"));
      expect(folder.run(["enable"]).status).toBe(0);
      expect(folder.plain(["rescript", "format"]).status).toBe(0);
      expect(folder.read("member/src/M.res")).toBe('@@infix!(("+-", "f"))\nlet m = 10 +- 2\n');
    });

    test("uses the stand-ins if a file with operators is not where we expect sources", () => {
      // This compiler tells whether ReScript ran it directly.
      const folder = installedProject({ "src/A.res": "let a=1" }, { modules });
      const env = folder.compilerScript(
        'echo "${RESCRIPT_INFIX_HELPER+helped}" >"$RUNS"; real "$@"',
        modules,
      );
      folder.run(["enable"]);
      const route = () => [
        folder.plain(["rescript", "format"], { env }).status,
        folder.read("runs"),
      ];
      expect(route()).toEqual([0, "\n"]);
      folder.write({ "elsewhere/B.res": `${PLUS}let q=1😀2` });
      expect([...route(), folder.read("elsewhere/B.res")]).toEqual([
        0,
        "helped\n",
        `${PLUS}let q=1😀2`,
      ]);
    });

    test("is ours where one has, in few runs of the compiler", () => {
      const many = Array.from({ length: 40 }, (_, index) => [`src/M${index}.res`, "let m=1"]);
      const files = { ...FILES, ...Object.fromEntries(many), "src/C.res": `${PLUS}let q=1😀2` };
      const folder = installedProject(files, { modules });
      folder.run(["enable"]);
      const format = (args, options) => folder.plain(["rescript", "format", ...args], options);

      const env = folder.compilerScript(COUNTING, modules);
      const check = format(["--check"], { env });
      expect([check.status, check.stderr.match(/^\[format check\] /gm).length]).toEqual([1, 42]);
      expect(folder.read("runs").length).toBeLessThan(10 + os.availableParallelism());
      expect(format(["src/C.res", "Bad.res"])).toMatchObject({
        status: 1,
        output: expect.stringContaining("Bad.res:1:"),
      });
      expect([folder.read("src/C.res"), folder.read("src/M0.res")]).toEqual([
        `${PLUS}let q = 1 😀 2\n`,
        "let m=1",
      ]);
      expect(format(["--stdin", ".res"], { input: files["src/C.res"] }).stdout).toBe(
        folder.read("src/C.res"),
      );
      expect([format([]), format(["-c"])]).toMatchObject(Array(2).fill({ status: 0, output: "" }));
      expect([folder.read("src/M0.res"), fs.readdirSync(folder.tmp)]).toEqual(["let m = 1\n", []]);
    });
  },
);

test("`bsc -reprint-source` prints the plain calls", () => {
  const folder = project({ "A.res": '@@infix(("+", "max"))\nlet x = 1 + 2\n' });
  expect(folder.run(["exec", "node", script("bsc"), "-reprint-source", "A.res"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("let x = max(1, 2)"),
  });
});

describe.each([
  ["A.res", '@@infix!(("+", "max")); let x = 1 + 2\n', "let x = max(1, 2)\n"],
  ["A.resi", '@@infix(("😀", "max")); @a(1 😀 2) let x: int\n', "@a(max(1, 2)) let x: int\n"],
])("`bsc` on %s prints what it does for the twin", (name, source, twin) => {
  test.each([
    "-dsource",
    "-dparsetree",
    "-dsource -dparsetree -dtypedtree -drawlambda",
    "-dsource -bs-syntax-only",
    "-dsource -bs-ast",
    "-dsource -only-parse",
    "-dsource -bs-ast -only-parse",
    "-dsource -ignore-parse-errors",
    "-v",
  ])("with %s", (flags) => {
    const folder = project({ [name]: source });
    const args = [...flags.split(" "), name];
    const withoutPlaces = ({ status, stdout, stderr }) => [
      status,
      stdout,
      stderr.replace(/\[\d+,\d+\+-?\d+\]| ghost/g, ""),
    ];
    const ours = folder.run(["exec", "--", "node", script("bsc"), ...args]);
    folder.write({ [name]: twin });
    expect(withoutPlaces(ours)).toEqual(withoutPlaces(folder.plain(["bsc", ...args])));
    expect(ours.output).not.toBe("");
  });
});

describe("output that is not ours is made again", () => {
  test.each(["12.2", "12.3"])("after an interrupted plain build on ReScript %s", (modules) => {
    const folder = project({ "src/Main.res": TIMES }, { modules });
    folder.plain(["rescript"]);
    // A build that is killed has written its ASTs, but neither its record nor its log.
    for (const name of [
      "lib/bs/compiler-info.json",
      "lib/bs/.compiler.log",
      "lib/ocaml/.compiler.log",
    ])
      fs.rmSync(folder.path(name));
    expect(folder.run(["build"]).status).toBe(0);
    expect(folder.node("src/Main.res.mjs")).toBe("12\n");
  });

  test("after `rescript-legacy`, which knows operators under `exec`", () => {
    const folder = project({ "src/Main.res": TIMES });
    const results = [
      () => folder.run(["build"]),
      () => folder.plain(["rescript-legacy", "build"]),
      () => folder.run(["build"]),
      () => folder.run(["exec", "--", process.execPath, script("rescript-legacy"), "build"]),
    ].map((build) => [build().status, folder.node("src/Main.res.mjs")]);
    expect(results).toEqual([
      [0, "12\n"],
      [0, "7\n"],
      [0, "12\n"],
      [0, "12\n"],
    ]);
  });

  test("after a plain build on ReScript 11", () => {
    const folder = project(
      { "src/Main.res": TIMES.replace("Console", "Js.Console") },
      { modules: "11.1" },
    );
    folder.exec(process.execPath, ["node_modules/rescript/rescript", "build"]);
    expect(folder.node("src/Main.res.mjs")).toBe("7\n");
    folder.run(["build"]);
    expect(folder.node("src/Main.res.mjs")).toBe("12\n");
    folder.write({ "src/Main.res": folder.read("src/Main.res").replace("4", "5") });
    folder.run(["exec", "--", process.execPath, "node_modules/rescript/rescript"]);
    expect(folder.node("src/Main.res.mjs")).toBe("15\n");
  });
});

describe("the command takes whatever `rescript` takes", () => {
  const UNTIDY = `${PLUS}let q=1😀2`;
  const TIDY = `${PLUS}let q = 1 😀 2\n`;

  test("on ReScript 12", () => {
    const folder = project({ "src/A.res": UNTIDY });
    for (const args of ["-v build", "-q clean", "-q format", "format --dev", "help build"])
      expect(folder.run(args.split(" ")), args).toMatchObject({ status: 0 });
    expect([folder.read("src/A.res"), folder.has("src/A.res.mjs")]).toEqual([TIDY, false]);
    expect(folder.run(["project"], { cwd: ".." }).output).toContain("Compiled 1 modules");
    expect(JSON.parse(folder.run(["compiler-args", "src/A.res"]).stdout).parser_args).toContain(
      "-bs-ast",
    );
  });

  test("on ReScript 11", () => {
    const config = `// a comment\n${JSON.stringify({ ...CONFIG, sources: { dir: "src", files: ["A.res"] } })}`;
    const folder = project(
      { "src/A.res": UNTIDY, "src/Left.res": UNTIDY, "rescript.json": config },
      { modules: "11.1" },
    );
    expect(folder.run(["format", "-check", "-all"]).status).toBe(1);
    expect(folder.run(["format", "-stdin", ".res"], { input: UNTIDY }).stdout).toBe(TIDY);
    for (const args of ["format -all", "format -check -all", "build -- -j 1", "-version"])
      expect(folder.run(args.split(" ")), args).toMatchObject({ status: 0 });
    expect([folder.read("src/A.res"), folder.read("src/Left.res")]).toEqual([TIDY, UNTIDY]);
    expect(folder.run(["format"]).status).toBe(0);
    expect(folder.read("src/A.res.mjs")).toContain("q = 3");
  });

  test.each(["12.2", "12.3"])("`format` picks the same files as ReScript %s", (modules) => {
    const member = (name, config) => ({
      [`packages/${name}/package.json`]: { name },
      [`packages/${name}/rescript.json`]: { name, sources: "src", ...config },
      [`packages/${name}/src/In${name}.res`]: "let a=1",
    });
    const sources = [
      { dir: "src", subdirs: true },
      { dir: "flat", subdirs: null },
      ".hidden",
      { dir: "test", type: "dev" },
    ];
    const names =
      "src/A src/.deep/B src/node_modules/C flat/D flat/deep/E .hidden/F test/G other/H".split(" ");
    const folder = new Folder({
      "package.json": { name: "root" },
      "rescript.json": {
        name: "root",
        sources,
        dependencies: ["direct"],
        "dev-dependencies": ["dev"],
      },
      ...Object.fromEntries(names.map((name) => [`${name}.res`, "let a=1"])),
      ...member("direct", { dependencies: ["indirect"] }),
      ...member("dev"),
      ...member("indirect"),
    });
    fs.mkdirSync(folder.path("node_modules"));
    for (const name of ["direct", "dev", "indirect"])
      fs.symlinkSync(`../packages/${name}`, folder.path(`node_modules/${name}`));
    for (const name of ["rescript", "@rescript"])
      fs.symlinkSync(`${modulesOf(modules)}/${name}`, folder.path(`node_modules/${name}`));
    const listed = ({ stderr }) => stderr.match(/\[format check\] .*/g).toSorted();
    for (const cwd of [".", "packages/direct"])
      expect(listed(folder.run(["format", "--check"], { cwd }))).toEqual(
        listed(folder.plain(["rescript", "format", "--check"], { cwd })),
      );
  });

  test("a file that makes ReScript panic is named", () => {
    const folder = project({ "src/A.res": Buffer.from("let a = 1 // caf\xe9\n", "latin1") });
    expect(folder.run(["build"]).output).toMatch(/src\/A\.res:1:17[^]*This file is not UTF-8/);
  });
});
