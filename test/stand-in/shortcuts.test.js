// A build skips work where it knows that none is needed. These try to make it skip too much.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { inSrc, PLUS, project, TIMES } from "../support/project.js";

const FILES = { "src/A.res": "Console.log(7)\n", "src/B.res": TIMES, "new.txt": TIMES };

/**
 * The environment of a build that runs the shell command `change` at the worst moment: after the
 * file A.res, which is `$source`, has been taken for plain, and before the compiler reads it.
 */
function changing(folder, modules, change, beforeEach = "") {
  const script = `for source; do :; done
case $* in *-bs-ast*/A.res) if mkdir "$RUNS" 2>/dev/null; then ${change}; fi ;; esac
${beforeEach}
real "$@"`;
  fs.utimesSync(folder.path("new.txt"), 1e9, 1e9);
  return { ...folder.compilerScript(script, modules), NEW: folder.path("new.txt") };
}

const CHANGES = { "a save": 'cat "$NEW" >"$source"', "an old file": 'cp -p "$NEW" "$source"' };

describe.each([
  ["12.2", {}],
  ["12.2", { RESCRIPT_INFIX_HELPER: "" }],
  ["11.1", {}],
])("on ReScript %s with %j, operators that come just before the parse", (modules, settings) => {
  test.each(Object.entries(CHANGES))("with %s are built", (_, change) => {
    const folder = project(FILES, { modules });
    const env = { ...changing(folder, modules, change), ...settings };
    expect(folder.run(["build"], { env }).status).toBe(0);
    expect([folder.node("src/A.res.mjs"), folder.node("src/B.res.mjs")]).toEqual(["12\n", "12\n"]);
    expect(fs.readdirSync(folder.tmp)).toEqual([]);
  });

  test("are built after the build is killed", async () => {
    const folder = project(FILES, { modules });
    // The compiler hangs once it has written the AST of the text that it took for plain.
    const hang = `case $* in *-bs-ast*/A.res) if mkdir "$RUNS/once" 2>/dev/null; then real "$@"; echo $PPID $$ >"$RUNS/ids"; mkdir "$RUNS/waits"; exec sleep 600; fi ;; esac`;
    const env = { ...changing(folder, modules, CHANGES["an old file"], hang), ...settings };
    const build = folder.start(["build"], { env });
    await expect.poll(() => folder.has("runs/waits")).toBe(true);
    build.signalGroup("SIGKILL");
    await build.ended;
    // ReScript 11 gives each command a process group of its own.
    folder.exec("sh", ["-c", "kill -9 $(cat runs/ids)"]);
    for (const lock of [".bsb.lock", "lib/rescript.lock"])
      fs.rmSync(folder.path(lock), { force: true });
    expect(folder.run(["build"], { env }).status).toBe(0);
    expect(folder.node("src/A.res.mjs")).toBe("12\n");
  });
});

test.each(["12.2", "11.1"])(
  "on ReScript %s, operators that are there only while the compiler reads are never built",
  (modules) => {
    const folder = project({ ...FILES, "src/A.res": "Console.log(5)\n" }, { modules });
    const swap = `case $* in *-bs-ast*../src/A.res)
  mv "$source" "$RUNS"; cp "$NEW" "$source"; real "$@"; mv "$RUNS/A.res" "$source"; exit ;;
esac`;
    const env = changing(folder, modules, "true", swap);
    expect([folder.run(["build"], { env }).status, folder.node("src/A.res.mjs")]).toEqual([
      0,
      "5\n",
    ]);
  },
);

test("a plain file that is missing for a moment after its parse is still built", () => {
  const folder = project(FILES, { modules: "11.1" });
  const takeAway = 'real "$@"; mv "$source" "$RUNS"; exit';
  // The file comes back only when its AST is compiled, so no retry of the parse can read it.
  const putBack = 'case $source in src/A.ast) mv "$RUNS/A.res" ../../src ;; esac';
  const { status } = folder.run(["build"], { env: changing(folder, "11.1", takeAway, putBack) });
  expect([status, folder.node("src/A.res.mjs")]).toEqual([0, "7\n"]);
});

test("a plain file's messages are shown once, and a forgotten annotation is still explained", () => {
  const buildWith = (change) => {
    const folder = project(FILES);
    return folder.run(["build"], { env: changing(folder, "12.2", change) });
  };
  const { status, output } = buildWith("echo A remark. >&2");
  expect([status, output.match(/A remark\./g)]).toEqual([0, ["A remark."]]);
  const failed = buildWith("echo Refused. >&2; exit 2");
  expect([failed.status, failed.output]).toEqual([1, expect.stringContaining("Refused.")]);

  const forgetful = inSrc(
    Object.fromEntries(Array.from({ length: 30 }, (_, index) => [`M${index}`, "let q = 1 😀 2\n"])),
  );
  const said = project({ ...forgetful, "src/A.res": PLUS }).run(["build"]).output;
  expect(said.match(/@@infix\(\("😀", "A.plus"/g)).toHaveLength(30);
});

test("a helper that never finishes starting costs only time, and only once", () => {
  const folder = project({
    "src/A.res": PLUS,
    "B.res": `${PLUS}let q=1😀2`,
    "helper/starting": "",
  });
  folder.run(["build"]);
  const env = { RESCRIPT_INFIX_HELPER: folder.path("helper") };
  const { stdout } = folder.exec(folder.standIn("bsc.exe"), ["-format", "B.res"], { env });
  expect([stdout, folder.has("helper/silent")]).toEqual([`${PLUS}let q = 1 😀 2\n`, true]);
});

test("on ReScript 11, what plain ReScript built between two of our builds is built again", () => {
  const folder = project({ "src/A.res": TIMES }, { modules: "11.1" });
  expect([folder.run(["build"]).status, folder.run(["build"]).status]).toEqual([0, 0]);
  // A new file makes ReScript write its own rules.
  folder.write({ "src/B.res": "", "src/A.res": `${TIMES}\n` });
  folder.plain(["rescript", "build"]);
  expect(folder.node("src/A.res.mjs")).toBe("7\n");
  folder.write({ "src/C.res": "" });
  folder.run(["format", "-all", "-check"]);
  folder.run(["build"]);
  expect(folder.node("src/A.res.mjs")).toBe("12\n");
});
