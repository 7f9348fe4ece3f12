// On Windows the compiler writes CRLF. Wine mostly hides that, so here a wrapper forces it.
import fs from "node:fs";
import { expect, test } from "vitest";
import { binFolder } from "../support/compiler.js";
import { PLUS, project } from "../support/project.js";

const crlf = (text) => text.replaceAll("\n", "\r\n");

function withCrlfCompiler(files) {
  const addReturns = `awk '{ printf "%s\\r\\n", $0 }'`;
  const wrapper = `#!/bin/sh
    '${binFolder()}/bsc.exe' "$@" >"$0.$$.out" 2>"$0.$$.err"; status=$?
    ${addReturns} "$0.$$.out"; ${addReturns} "$0.$$.err" >&2; exit $status`;
  const folder = project({ ...files, "crlf/bsc.sh": wrapper });
  fs.chmodSync(folder.path("crlf/bsc.sh"), 0o755);
  folder.env.RESCRIPT_BSC_EXE = folder.path("crlf/bsc.sh");
  return folder;
}

const UNTIDY = `${PLUS}/* a\n b */\nlet t=\`x\ny\${Int.toString(1😀2)}\`\nConsole.log(JSON.stringifyAny(t))`;
const TIDY = `${UNTIDY.replace("t=", "t = ").replace("1😀2", "1 😀 2")}\n`;

test("`format` writes CRLF throughout where the compiler does, and values stay the same", () => {
  const folder = withCrlfCompiler({
    "src/Lf.res": UNTIDY,
    "src/Crlf.res": crlf(UNTIDY),
    "src/Plain.res": crlf("let t=`x\ny`"),
    "src/Text.res": `${PLUS}let s="x\ny"`,
  });
  for (const args of [["format"], ["format", "--check"], ["build"]])
    expect(folder.run(args).status).toBe(0);
  expect(["Lf", "Crlf", "Plain", "Text"].map((name) => folder.read(`src/${name}.res`))).toEqual([
    crlf(TIDY),
    crlf(TIDY),
    crlf("let t = `x\ny`\n"),
    // In double quotes, a CR would be part of the value.
    `${crlf(PLUS)}let s = "x\ny"\r\n`,
  ]);
  expect(folder.node("src/Lf.res.mjs")).toBe('"x\\ny3"\n');
});

test("elsewhere `format` writes LF throughout", () => {
  expect(project({}).run(["format", "--stdin", ".res"], { input: crlf(UNTIDY) }).stdout).toBe(TIDY);
});

test.each([
  ['let q = 1 😀 2 😀 "three"', "3:19-25"],
  ["let q = 1 😀 2 😀 (3 4)", "3:21-22"],
])("the error in %s is repaired, and keeps its CRLF", (line, place) => {
  const folder = withCrlfCompiler({ "src/A.res": `${PLUS}${line}\n` });
  const { output } = folder.run(["build"]);
  expect(output).toContain(`${folder.path("src/A.res")}:${place}\r\n`);
  expect(output).toContain(`3 │ ${line}\r\n`);
});
