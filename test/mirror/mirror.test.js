// The build through a mirror, against a plain build of the plain calls.
import fs from "node:fs";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { encode } from "@jridgewell/sourcemap-codec";
import { describe, expect, test } from "vitest";
import { rewrite } from "../../src/index.ts";
import {
  readBuildArguments,
  readCommandLine,
  watchArguments,
} from "../../src/rescript/programs/arguments.ts";
import { mirrorProject, ROUTES } from "../support/mirror.js";
import { PLUS, positionOf, project } from "../support/project.js";

const main = (value) => `${PLUS}Js.log(${value})\n`;
const MIRROR = /cache.rescript-infix|mirror\//;
const NOT_COMPARED =
  /\/lib\/(bs|ocaml|\.rescript-infix)\/|^\.\/node_modules\/@?rescript|\.(lock|res|merlin)$/;

/** Every file of the user's, and every output, with its text. */
const contentsOf = (folder) =>
  Object.fromEntries(
    folder
      .exec("find", [".", "-type", "f"])
      .stdout.trim()
      .split("\n")
      .filter((name) => !NOT_COMPARED.test(name))
      .map((name) => [name, folder.read(name)]),
  );

describe.each(Object.keys(ROUTES))("through a mirror, on %s", (route) => {
  test.each([true, false])(
    "a workspace gets the output of its plain calls, with in-source: %s",
    (inSource) => {
      const both = [String, (text) => rewrite(text).code].map((transform) => {
        const specs = { module: "commonjs", "in-source": inSource };
        const folder = mirrorProject(
          route,
          {},
          { dependencies: ["member", "middle"], namespace: true, "package-specs": specs },
        );
        const member = (at, name, source, dependencies) => ({
          [`${at}/package.json`]: { name },
          [`${at}/${folder.configName}`]: folder.configOf({ name, dependencies }),
          [`${at}/src/${name[0].toUpperCase()}${name.slice(1)}.res`]: transform(source),
        });
        folder.write({
          ...member("packages/member", "member", `${PLUS}let m = x => x 😀 1`),
          // An installed package without operators depends on one that has them.
          ...member("node_modules/middle", "middle", "let n = x => Inner.i(x)", ["inner"]),
          ...member("node_modules/inner", "inner", `${PLUS}let i = x => x 😀 10`),
          "src/deep/Main.res": transform(
            `@module("${inSource ? "" : "../../../../src/deep/"}./Main.js") external k: int = "k"\n${main("Member.m(k) 😀 Middle.n(100)")}`,
          ),
          "src/deep/Main.js": "exports.k = 1000",
        });
        fs.symlinkSync("../packages/member", folder.path("node_modules/member"));
        return folder;
      });
      const [ours, plain] = both;
      const first = ours.ours();
      expect([first.status, plain.theirs().status], first.output).toEqual([0, 0]);
      expect(contentsOf(ours)).toEqual(contentsOf(plain));
      expect(ours.node(`${inSource ? "" : "lib/js/"}src/deep/Main.bs.js`)).toBe("1111\n");
      expect(
        [first, ours.ours()].map(({ output }) => output.split("through a mirror").length - 1),
      ).toEqual([1, 0]);

      expect([ours.ours("clean").status, plain.theirs("clean").status]).toEqual([0, 0]);
      expect([
        ours.homes().length > 0 || ours.has("lib/.rescript-infix"),
        ours.has(`${inSource ? "" : "lib/js/"}src/deep/Main.bs.js`),
      ]).toEqual([false, false]);
      expect(ours.read("src/deep/Main.js")).toBe("exports.k = 1000");
    },
  );

  test("an unchanged output keeps its time, a deleted source's goes, and the user's files stay", () => {
    const own = { "src/Own.bs.js": "// Mine.", "src/B.test.js": "// Mine too." };
    const folder = mirrorProject(route, {
      "src/A.res": main("1 😀 2"),
      "src/B.res": "Js.log(1)",
      "src/sub/C.res": "Js.log(2)",
      ...own,
    });
    folder.ours();
    const time = () => fs.statSync(folder.path("src/A.bs.js")).mtimeMs;
    const before = time();
    folder.write({ "src/A.res": `// A comment.\n${main("1 😀 2")}` });
    for (const name of ["src/B.res", "src/sub/C.res"]) fs.rmSync(folder.path(name));
    expect(folder.ours().status).toBe(0);
    expect([time(), folder.has("src/B.bs.js"), folder.has("src/sub/C.bs.js")]).toEqual([
      before,
      false,
      false,
    ]);

    fs.rmSync(folder.path("src/A.bs.js"));
    folder.write({ "src/Own.res": "Js.log(3)" });
    expect(folder.ours()).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("Own.bs.js is not ReScript's output"),
    });
    expect(folder.node("src/A.bs.js")).toBe("3\n");
    fs.rmSync(folder.path("src/Own.res"));
    expect([folder.ours().status, ...Object.keys(own).map(folder.read)]).toEqual([
      0,
      ...Object.values(own),
    ]);
  });

  test("messages have the user's file, place and text", () => {
    const folder = mirrorProject(
      route,
      { "src/Other.res": main("1 😀 2") },
      {},
      { name: "my project" },
    );
    const outputFor = (source) => {
      folder.write({ "src/A.res": source });
      const { status, output } = folder.ours();
      expect(output).not.toMatch(MIRROR);
      return `${Math.min(status, 1)} ${output.replaceAll(folder.root, "")}`;
    };
    expect(outputFor(`${PLUS}let f = x => {\n  let y = x 😀 1; let unused = 2\n  y\n}`)).toMatch(
      /^0 [^]*\/src\/A\.res:4:23-28\n[^]*let y = x 😀 1; let unused/,
    );
    expect(outputFor(main('1 😀 2 😀 "3"'))).toMatch(
      /^1 [^]*\/src\/A\.res:3:18-20\n[^]*Js\.log\(1 😀 2 😀 "3"\)/,
    );
    expect(outputFor("let a: int = 1.")).toMatch(/^1 [^]*\/src\/A\.res:1:14-15/);
    expect(outputFor("let a = 1 😀 2")).toMatch(
      /^1 [^]*\/src\/A\.res:1:11-12[^]*Operators are per file/,
    );
    expect(outputFor(`${PLUS}let a = 1`)).toMatch(/^0 [^]*unused-annotation/);

    const usual = project({ "src/A.res": main("1 😀 2 ⊘ 3") });
    const ours = /Syntax error![^]*Hint.*/;
    expect(ours.exec(outputFor(usual.read("src/A.res")))[0]).toBe(
      ours.exec(usual.run(["build"]).output.replaceAll(usual.root, ""))[0],
    );
  });

  test("a PPX reads the user's files, and `js-post-build` runs with its imports", () => {
    const folder = mirrorProject(route, {
      "src/A.res": `@module("./near.js") external k: int = "k"\n${main("k 😀 1")}`,
      "src/near.js": "exports.k = 41",
      "data/schema.txt": "a schema",
      "node_modules/ppx/package.json": { name: "ppx" },
      "node_modules/ppx/run":
        '#!/bin/sh\ncat ../../data/schema.txt >../../data/seen.txt && cp "$1" "$2"\n',
      "post.sh": '#!/bin/sh\ncd "${PWD%/lib/bs}"\nnode src/A.bs.js >result.txt\n',
    });
    for (const name of ["node_modules/ppx/run", "post.sh"]) fs.chmodSync(folder.path(name), 0o755);
    folder.write({
      [folder.configName]: folder.configOf({
        "ppx-flags": ["ppx/run"],
        "js-post-build": { cmd: folder.path("post.sh") },
      }),
    });
    const { status, output } = folder.ours();
    expect(status, output).toBe(0);
    expect([folder.read("data/seen.txt"), folder.read("result.txt")]).toEqual(["a schema", "42\n"]);
  });

  test("builds at the same time, and killed ones, end in the right output", async () => {
    const many = Array.from({ length: 12 }, (_, index) => [
      `src/M${index}.res`,
      main(`${index} 😀 1`),
    ]);
    const folder = mirrorProject(route, Object.fromEntries(many));
    // Each build stops at a file, so it is surely under way when it is killed.
    const [stall, stalled] = ["stall", "stalled"].map(folder.path);
    folder.write({
      "post.sh": `#!/bin/sh\nwhile [ -e ${stall} ]; do touch ${stalled}; sleep 0.1; done`,
      [folder.configName]: folder.configOf({ "js-post-build": { cmd: folder.path("post.sh") } }),
    });
    fs.chmodSync(folder.path("post.sh"), 0o755);
    const stages = [
      () => folder.homes().length > 0,
      () => fs.existsSync(folder.inMirror("src/M0.res")),
      () => folder.has("stalled"),
    ];
    folder.write({ stall: "" });
    for (const isReached of stages) {
      fs.rmSync(stalled, { force: true });
      const killed = folder.start(folder.argsFor("build"));
      await expect.poll(isReached, { interval: 2 }).toBe(true);
      killed.signalGroup("SIGKILL");
      expect(await killed.ended).toBe("SIGKILL");
    }
    fs.rmSync(stall);
    const builds = [1, 2, 3].map(() => folder.start(folder.argsFor("build")));
    expect(await Promise.all(builds.map(({ ended }) => ended))).toEqual([0, 0, 0]);
    many.forEach(([name, source], index) => {
      expect(folder.read(name)).toBe(source);
      expect(folder.read(name.replace(".res", ".bs.js"))).toContain(`console.log(${index + 1})`);
    });
  });

  test("`watch` follows edits, new and deleted files, the configuration and a switch of branches", async () => {
    const folder = mirrorProject(route, { "src/A.res": main("1 😀 2") });
    const watcher = folder.start(folder.argsFor("watch"));
    const until = (name, wanted) =>
      expect.poll(() => (folder.has(name) ? folder.read(name) : "gone")).toContain(wanted);
    await until("src/A.bs.js", "log(3)");
    folder.write({ "src/A.res": main("1 ⊘ 2"), "src/new/B.res": main("2 😀 2") });
    await expect.poll(() => watcher.output).toContain("not a declared operator");
    folder.write({ "src/A.res": main("1 😀 4") });
    await until("src/A.bs.js", "log(5)");
    await until("src/new/B.bs.js", "log(4)");
    fs.rmSync(folder.path("src/new/B.res"));
    await until("src/new/B.bs.js", "gone");

    folder.write({ [folder.configName]: "{" });
    await expect.poll(() => watcher.output).toContain("not valid JSON");
    folder.write({ [folder.configName]: folder.configOf({ suffix: ".cjs" }) });
    await until("src/A.cjs", "log(5)");

    // Git deletes a folder and makes another, and an older file may take a newer one's place.
    fs.rmSync(folder.path("src"), { recursive: true });
    folder.write({ "src/A.res": main("1 😀 5") });
    fs.utimesSync(folder.path("src/A.res"), 1, 1);
    await until("src/A.cjs", "log(6)");
    folder.write({ "src/A.res": main("1 😀 6") });
    await until("src/A.cjs", "log(7)");

    folder.write({ "src/A.res": main('1 😀 "6"') });
    await expect.poll(() => watcher.output).toMatch(/src\/A\.res:3:13-15[^]*1 😀 "6"[^]*has type/);
    // However the saves fall among the rebuilds, the last one counts.
    for (const wait of [0, 5, 20, 40, 80, 160, 10]) {
      await new Promise((resolve) => setTimeout(resolve, wait));
      folder.write({ "src/A.res": main(`100 😀 ${wait}`) });
    }
    await until("src/A.cjs", "log(110)");
    expect(folder.ours()).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("A watcher is already building this project"),
    });

    watcher.signalGroup("SIGINT");
    expect([await watcher.ended, watcher.output]).toEqual([0, expect.not.stringMatching(MIRROR)]);
    expect(fs.readdirSync(folder.homes()[0]).filter((name) => name.includes("claim"))).toEqual([]);
  });
});

const THIRTEEN = "a simulated 13";

test.each(["11.1", THIRTEEN])(
  "`watch` on %s follows a member, and runs `--after-build`",
  async (route) => {
    const folder = mirrorProject(
      route,
      { "src/A.res": "Js.log(B.b)" },
      { dependencies: ["member"] },
    );
    const member = (value) => ({ "member/src/B.res": `${PLUS}let b = ${value}` });
    folder.write({
      "member/package.json": { name: "member" },
      "member/rescript.json": folder.configOf({ name: "member" }),
      ...member("1 😀 2"),
    });
    fs.symlinkSync("../member", folder.path("node_modules/member"));
    const watcher = folder.start(["watch", "--after-build", "cp member/src/B.bs.js copy.js"]);
    const copied = () => expect.poll(() => folder.has("copy.js") && folder.read("copy.js"));
    await copied().toMatch(/b = 3/);
    folder.write(member("1 😀 3"));
    await copied().toMatch(/b = 4/);
    watcher.signalGroup("SIGINT");
    expect(await watcher.ended).toBe(0);
  },
);

test.each(["11.1", THIRTEEN])(
  "`watch` on %s builds a save that falls between the reading of a source and its result",
  async (route) => {
    const folder = mirrorProject(
      route,
      {
        "src/A.res": main("1 😀 1"),
        "node_modules/ppx/package.json": { name: "ppx" },
        "node_modules/ppx/run": '#!/bin/sh\ntouch "$0.began"\nsleep 1\ncp "$1" "$2"\n',
      },
      { "ppx-flags": ["ppx/run"] },
    );
    fs.chmodSync(folder.path("node_modules/ppx/run"), 0o755);
    const watcher = folder.start(["watch"]);
    await expect.poll(() => folder.has("node_modules/ppx/run.began")).toBe(true);
    folder.write({ "src/A.res": main("1 😀 2") });
    await expect
      .poll(() => folder.has("src/A.bs.js") && folder.read("src/A.bs.js"))
      .toMatch("log(3)");
    watcher.signalGroup("SIGINT");
    expect(await watcher.ended).toBe(0);
  },
);

test.each([
  ["watch --filter build", "13.0.0", "watch --filter build"],
  ["--filter watch watch", "13.0.0", "watch --filter watch"],
  ["build -w -with-deps", "10.1.4", "build -with-deps -w"],
  ["-w", "11.1.4", "build -w"],
])("`%s` on %s watches as `%s`", (given, version, wanted) => {
  const { args } = readBuildArguments(given.split(" "));
  expect(watchArguments(args, "rescript", version).join(" ")).toBe(wanted);
});

test.each([
  ["build --features native", undefined, "build --features native"],
  ["build --features native native", "native", "build --features native"],
  ["native --features native", "native", "--features native"],
])("`%s` builds the folder %s", (given, wanted, rest) => {
  const [folder] = readCommandLine(given.split(" ")).words;
  expect([folder, readBuildArguments(given.split(" "), folder).args.join(" ")]).toEqual([
    wanted,
    rest,
  ]);
});

test("genType's files land beside their sources, and `--after-build` finds the output", () => {
  const source = `${PLUS}@genType\nlet next = x => x 😀 1`;
  const [ours, plain] = [source, rewrite(source).code].map((text) =>
    mirrorProject(THIRTEEN, { "src/A.res": text }, { gentypeconfig: { module: "commonjs" } }),
  );
  expect(ours.run(["build", "--after-build", "cp src/A.bs.js copy.js"]).status).toBe(0);
  plain.theirs();
  expect([ours.read("src/A.gen.tsx"), ours.read("copy.js")]).toEqual([
    plain.read("src/A.gen.tsx"),
    plain.read("src/A.bs.js"),
  ]);
  fs.rmSync(ours.path("src/A.res"));
  ours.ours();
  expect(ours.list("src")).toEqual([]);
});

test("a source map leads to the user's text, and `%todo` names the user's file", () => {
  const source = `${PLUS}let f = (one, two) => one 😀 two\nlet g = () => %todo\n`;
  const { code } = rewrite(source);
  const words = ["plus(one", "two)\n"];
  const mappings = encode([
    words.map((word, index) => [index, 0, ...Object.values(positionOf(code, word))]),
  ]);
  const map = { version: 3, sources: ["A.res"], sourcesContent: [code], names: [], mappings };
  // No ReScript here writes maps, so a script after the build does.
  const folder = mirrorProject(
    THIRTEEN,
    { "src/A.res": source, "map.json": map, "post.sh": "cp map.json src/A.bs.js.map" },
    { "js-post-build": { cmd: "sh post.sh" } },
  );
  expect(folder.ours().status).toBe(0);
  const published = new TraceMap(folder.read("src/A.bs.js.map"));
  expect([0, 1].map((column) => originalPositionFor(published, { line: 1, column }))).toMatchObject(
    ["😀 two", "two\n"].map((word) => ({
      source: "A.res",
      line: 3,
      column: positionOf(source, word).character,
    })),
  );
  expect(published.sourcesContent).toEqual([source]);
  expect(folder.read("src/A.bs.js")).toContain(`"${folder.path("src/A.res")}:4:`);
});

describe("on an unknown version", () => {
  test("`enable` changes nothing, and names the scripts to change", () => {
    const manifest = {
      scripts: {
        build: "rescript build && vite",
        watch: "rescript watch",
        lint: "rescript-infix check src",
      },
    };
    const folder = mirrorProject(THIRTEEN, { "package.json": manifest });
    const before = contentsOf(folder);
    expect(folder.run(["enable"])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(
        /these scripts:\n {2}"build" in package.json\n {2}"watch" in package.json\n$/,
      ),
    });
    expect(contentsOf(folder)).toEqual(before);
  });

  test("`format`, `add` and `remove` go ahead if the compiler passes the probe", () => {
    const folder = mirrorProject(THIRTEEN, { "src/A.res": "let a=b->f(1)" });
    const after = (...args) => [folder.run(args).status, folder.read("src/A.res")];
    expect([after("format"), after("add", "⊕", "f"), after("remove", "⊕")]).toEqual([
      [0, "let a = b->f(1)\n"],
      [0, '@@infix(("⊕", "f"))\n\nlet a = b ⊕ 1\n'],
      [0, "let a = b->f(1)\n"],
    ]);
  });

  test("they read trees in which braces and ternaries are nodes of their own", () => {
    const deep = (inner) => `${"g(".repeat(9)}${inner}${")".repeat(9)}`;
    const folder = mirrorProject(THIRTEEN, {
      "src/A.res": `let a=x=>{x?{b->f(1)}:${deep("{{2}->f({3})}")}}`,
      // No ReScript 13 can be run here, so this gives 12's tree the shape of its nodes.
      "nodes.cjs": String.raw`
        let [depth, open, isTernary] = [0, [], false];
        const rows = require("fs").readFileSync(0, "utf8").split("\n");
        const show = (at, text) => console.error(" ".repeat((at + 2 * open.length) % 72) + text);
        for (let at = 0; at < rows.length; at++) {
          const step = (rows[at].search(/\S|$/) - (depth % 72) + 72) % 72;
          depth += step > 8 && step + depth >= 72 ? step - 72 : step;
          while (open.length > 0 && open.at(-1) > depth) open.pop();
          const row = rows[at].trim();
          if (/"res.(braces|ternary)"/.test(row)) at++;
          if (row.includes('"res.braces"')) {
            show(depth, "Pexp_braces");
            show(depth, "expression ");
            open.push(depth);
          } else if (row.includes('"res.ternary"')) isTernary = true;
          else if (isTernary && row === "Pexp_ifthenelse") isTernary = show(depth, "Pexp_ternary");
          else show(depth, rows[at].trimStart());
        }`,
    });
    const env = folder.compilerScript(
      `case $* in *-dparsetree*) real "$@" 2>&1 | node '${folder.path("nodes.cjs")}' ;; *) real "$@" ;; esac`,
    );
    for (const args of [["add", "⊕", "f"], ["format"]])
      expect(folder.run(args, { env })).toMatchObject({ status: 0 });
    expect(folder.read("src/A.res").match(/⊕/g)).toHaveLength(3);
  });

  test.each([
    ["shows no tree", 'case $* in *-dparsetree*) exit 0 ;; esac; real "$@"', "show parse trees"],
    [
      "prints otherwise",
      'case $* in *-format*) real "$@" | sed "s/^  /\t/" ;; *) real "$@" ;; esac',
      "format a small sample",
    ],
  ])("they refuse if it %s", (_, script, reason) => {
    const folder = mirrorProject(THIRTEEN, { "src/A.res": "let a=b->f(1)" });
    const env = folder.compilerScript(script);
    for (const args of [["format"], ["add", "⊕", "f"]])
      expect(folder.run(args, { env })).toMatchObject({
        status: 1,
        stderr: expect.stringContaining(reason),
      });
    expect(folder.read("src/A.res")).toBe("let a=b->f(1)");
  });
});
