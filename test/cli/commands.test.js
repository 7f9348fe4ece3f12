import fs from "node:fs";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { describe, expect, test } from "vitest";
import { Folder, PLUS } from "../support/project.js";

const SOURCE = `${PLUS}let q = 1 😀 2\n`;
const PLAIN = "\nlet plus = (a, b) => a + b\nlet q = plus(1, 2)\n";
const BROKEN = `${PLUS}\tlet q = "日本" 😀 1 💩 2\n`;

describe("rewrite", () => {
  test("prints a file, or standard input", () => {
    const folder = new Folder({ "a b/Ünï 文.res": SOURCE });
    expect(folder.run(["rewrite", "a b/Ünï 文.res"])).toMatchObject({
      status: 0,
      stdout: PLAIN,
      stderr: "",
    });
    for (const args of [[], ["-"]])
      expect(folder.run(["rewrite", ...args], { input: SOURCE }).stdout).toBe(PLAIN);
  });

  test("writes a map whose source is relative to it", () => {
    const folder = new Folder({ "src/A.res": SOURCE });
    expect(
      folder.run(["rewrite", "--source-map", "src/A.res", "-o", "out/deep/A.res"]).status,
    ).toBe(0);
    expect(folder.read("out/deep/A.res")).toBe(PLAIN);
    const map = JSON.parse(folder.read("out/deep/A.res.map"));
    expect(map).toMatchObject({
      file: "A.res",
      sources: ["../../src/A.res"],
      sourcesContent: [SOURCE],
    });
    expect(originalPositionFor(new TraceMap(map), { line: 3, column: 8 })).toMatchObject({
      line: 3,
      column: 10,
    });
  });

  test.each([["--source-map"], ["--source-map", "inline"], ["--source-map=inline"]])(
    "prints an inline map with %s %s",
    (...flags) => {
      const { stdout } = new Folder({ "A.res": SOURCE }).run(["rewrite", "A.res", ...flags]);
      const [code, data] = stdout.split(/\/\/# sourceMappingURL=data:.*base64,/);
      expect([code, JSON.parse(Buffer.from(data, "base64")).sources]).toEqual([PLAIN, ["A.res"]]);
    },
  );

  test("--out-dir keeps the tree, copies plain sources, and passes over what is not the user's", () => {
    const others = {
      "node_modules/x/X.res": BROKEN,
      "lib/bs/A.res": BROKEN,
      ".git/A.res": BROKEN,
      "notes.txt": "",
    };
    const folder = new Folder({
      "a/A.res": SOURCE,
      "a/A.resi": "let q: int",
      "B.res": "\ufefflet b = 1\r\n",
      ...others,
    });
    for (let round = 0; round < 2; round++)
      expect(folder.run(["rewrite", ".", "--out-dir", "out"]).status).toBe(0);
    expect(folder.list("out")).toEqual(["B.res", "a", "a/A.res", "a/A.resi"]);
    expect([folder.read("out/a/A.res"), folder.read("out/B.res")]).toEqual([
      PLAIN,
      "\ufefflet b = 1\r\n",
    ]);
  });

  test("--write keeps permissions and links, and does not touch plain sources", () => {
    const folder = new Folder({ "real/A.res": SOURCE, "src/B.res": "let b = 1" });
    fs.chmodSync(folder.path("real/A.res"), 0o640);
    fs.symlinkSync("../real/A.res", folder.path("src/A.res"));
    const { ino } = fs.statSync(folder.path("src/B.res"));
    expect(folder.run(["rewrite", "src", "--write"]).status).toBe(0);
    expect(folder.read("real/A.res")).toBe(PLAIN);
    expect(fs.statSync(folder.path("real/A.res")).mode & 0o777).toBe(0o640);
    expect(fs.statSync(folder.path("src/B.res")).ino).toBe(ino);
  });

  test("writes nothing if any input has an error", () => {
    const folder = new Folder({ "A.res": SOURCE, "B.res": BROKEN });
    expect(folder.run(["rewrite", ".", "--write"]).status).toBe(1);
    expect(folder.read("A.res")).toBe(SOURCE);
  });

  test.each([
    ["a/A.res -o a/A.res", "is an input"],
    ["a/A.res -o link.res", "is an input"],
    ["a --out-dir a", "is an input"],
    ["a b --out-dir out", "would be written to"],
    ["a", "need --out-dir or --write"],
    ["a/A.res --write -o x", "cannot be used with"],
    ["--write", "not standard input"],
    ["a/A.res --source-map=file", "needs -o"],
    ["missing.res", "no such file"],
    ["--nonsense", "unknown option"],
  ])("%s is a wrong call", (args, message) => {
    const folder = new Folder({ "a/A.res": SOURCE, "b/A.res": SOURCE });
    fs.symlinkSync("a/A.res", folder.path("link.res"));
    expect(folder.run(["rewrite", ...args.split(" ")])).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
    expect(folder.read("a/A.res")).toBe(SOURCE);
  });
});

describe("files as people save them", () => {
  const utf16 = Buffer.from(`\ufeff${SOURCE}`, "utf16le");

  test.each([
    ["a byte-order mark", Buffer.from(`\ufeff${SOURCE}`)],
    ["UTF-16, little-endian", utf16],
    ["UTF-16, big-endian", Buffer.from(utf16).swap16()],
  ])("%s gives the clean file's result", (_, bytes) => {
    expect(new Folder({ "A.res": bytes }).run(["rewrite", "A.res"]).stdout).toBe(PLAIN);
  });

  test.each([
    [
      "Latin-1",
      Buffer.concat([Buffer.from(`${PLUS}// \ufffd caf`), Buffer.of(0xe9, 10)]),
      "A.res:3:9",
    ],
    ["UTF-16 without a mark", Buffer.from('@@infix(("+", "f"))', "utf16le"), "A.res:1:2"],
    ["cut UTF-16", utf16.subarray(0, 9), "A.res:1:4"],
  ])("%s is named, and left alone", (_, bytes, place) => {
    const folder = new Folder({ "A.res": bytes });
    const { status, stderr } = folder.run(["rewrite", "A.res", "--write"]);
    expect([status, stderr]).toEqual([
      1,
      expect.stringContaining(`${place}: error[encoding]: This file is not UTF-8`),
    ]);
    expect(fs.readFileSync(folder.path("A.res"))).toEqual(bytes);
  });
});

describe("check", () => {
  test("prints warnings, which change neither its status nor --json", () => {
    const source = '@@infix(("+", "join"))\n@@infix(("⊕", "f"))\nlet x = 1 + 2\n';
    const folder = new Folder({ "A.res": source, "node_modules/lib/B.res": source });
    const { status, stderr } = folder.run(["check", "A.res", "node_modules/lib/B.res"]);
    expect(status).toBe(0);
    expect(stderr.match(/^\S+ warning\S+/gm)).toEqual([
      "A.res:1:1: warning[missing-mark]:",
      "A.res:2:1: warning[unused-annotation]:",
    ]);
    expect(folder.run(["check", "--json", "A.res"])).toMatchObject({ stdout: "[]\n", stderr: "" });
  });

  test("shows a frame that lines up under wide characters, without colour in a pipe", () => {
    expect(new Folder({ "A.res": BROKEN, "B.res": SOURCE }).run(["check", "."])).toMatchObject({
      status: 1,
      stdout: "",
      stderr: [
        "A.res:3:20: error[undeclared-operator]: `💩` is not a declared operator here.",
        '  3 │     let q = "日本" 😀 1 💩 2',
        "    │                         ^^",
        '  Hint: Declare it above, as in `@@infix(("💩", "myFunction"))`.\n\n',
      ].join("\n"),
    });
  });

  test("shows only part of a very long line, and no control characters", () => {
    const { stderr } = new Folder({ "A.res": `${PLUS}let q = ${"1 + ".repeat(9000)}1 \x1b 2` }).run(
      ["check", "A.res"],
    );
    expect(stderr.length).toBeLessThan(500);
    expect(stderr).not.toContain("\x1b");
  });

  test("--json gives the diagnostics with their files", () => {
    const folder = new Folder({ "A.res": BROKEN, "B.res": SOURCE });
    const range = { start: { line: 2, character: 19 }, end: { line: 2, character: 21 } };
    expect(JSON.parse(folder.run(["check", "--json", "."]).stdout)).toMatchObject([
      { file: "A.res", severity: "error", code: "undeclared-operator", range },
    ]);
    expect(folder.run(["check", "--json", "B.res"])).toMatchObject({ status: 0, stdout: "[]\n" });
  });
});

test("--help has examples, and no command outside a project is a wrong call", () => {
  const folder = new Folder();
  for (const args of [["--help"], ["rewrite", "--help"]]) {
    expect(folder.run(args)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("Examples:\n  rescript-infix"),
    });
  }
  expect([folder.run([]).status, folder.run(["frobnicate"]).status]).toEqual([2, 2]);
});
