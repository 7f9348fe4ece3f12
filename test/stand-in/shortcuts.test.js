// A build skips work where it knows that none is needed. These try to make it skip too much.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { inSrc, PLUS, project, TIMES } from "../support/project.js";

const PLAIN = inSrc(
  Object.fromEntries(Array.from({ length: 30 }, (_, index) => [`M${index}`, "Console.log(7)\n"])),
);

/**
 * The environment of a build that runs the shell command `change` at the worst moment: after a stand-in
 * has taken the file `$source` for plain, and before the compiler reads it.
 */
function changing(folder, modules, change, beforeEach = "") {
  const script = `for source; do :; done
if [ -e "$RESCRIPT_INFIX_HELPER/$PPID.err" ] && mkdir "$RUNS" 2>/dev/null; then
  echo "\${source##*/}" >"$RUNS/name"
  ${change}
fi
${beforeEach}
real "$@"`;
  // Some shells compare times in whole seconds, so the files must be well older than the build.
  for (const name of ["new.txt", ...Object.keys(PLAIN)]) fs.utimesSync(folder.path(name), 1e9, 1e9);
  return { ...folder.compilerScript(script, modules), NEW: folder.path("new.txt") };
}

/** Gives the build's result, and the file that was changed. */
function buildChanging(folder, modules, change) {
  const env = changing(folder, modules, change);
  const result = folder.run(["build"], { env });
  return { ...result, env, file: `src/${folder.read("runs/name").trim()}` };
}

describe.each(["12.2", "11.1"])("in a large build on ReScript %s", (modules) => {
  test("a save that brings operators to a file that was plain is built", () => {
    const files = { ...PLAIN, "src/M4x.res": TIMES, "new.txt": TIMES };
    const folder = project(files, { modules });
    const { status, file } = buildChanging(folder, modules, 'cat "$NEW" >"$source"');
    expect([status, folder.node(`${file}.mjs`), folder.node("src/M4x.res.mjs")]).toEqual([
      0,
      "12\n",
      "12\n",
    ]);
    expect(fs.readdirSync(folder.tmp)).toEqual([]);
  });

  test("operators that come with an old time are built after the build is killed", async () => {
    const folder = project({ ...PLAIN, "new.txt": TIMES }, { modules });
    // The compiler hangs on the changed file's AST, so that one has been written.
    const hang = `[ "$source" != "src/$(sed s/res$/ast/ "$RUNS/name" 2>/dev/null)" ] || ! mkdir "$RUNS/waits" 2>/dev/null || sleep 600`;
    const env = changing(folder, modules, 'cp -p "$NEW" "$source"', hang);
    const build = folder.start(["build"], { env });
    await expect.poll(() => folder.has("runs/waits")).toBe(true);
    build.signalGroup("SIGKILL");
    await build.ended;
    for (const lock of [".bsb.lock", "lib/rescript.lock"])
      fs.rmSync(folder.path(lock), { force: true });
    expect(folder.run(["build"], { env }).status).toBe(0);
    expect(folder.node(`src/${folder.read("runs/name").trim()}.mjs`)).toBe("12\n");
  });

  test("operators that come with an old time fail it, and the next build has them", () => {
    const folder = project({ ...PLAIN, "new.txt": TIMES }, { modules });
    const { status, output, file, env } = buildChanging(folder, modules, 'cp -p "$NEW" "$source"');
    expect([status, output]).toEqual([
      1,
      expect.stringContaining(`${file} was replaced during the build`),
    ]);
    expect(folder.run(["build"], { env }).status).toBe(0);
    expect(folder.node(`${file}.mjs`)).toBe("12\n");
  });
});

test("a plain file's messages are shown once, and a forgotten annotation is still explained", () => {
  const warned = project({ ...PLAIN, "new.txt": "" });
  const { status, output } = buildChanging(warned, "12.2", "echo A remark. >&2");
  expect([status, output.match(/A remark\./g)]).toEqual([0, ["A remark."]]);

  const failing = project({ ...PLAIN, "new.txt": "" });
  const failed = buildChanging(failing, "12.2", "echo Refused. >&2; exit 2");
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

test.each([
  ["12.2", {}],
  ["12.2", { RESCRIPT_INFIX_HELPER: "" }],
  ["11.1", {}],
])(
  "on ReScript %s with %j, a file that gains operators just before it is parsed has them",
  (modules, settings) => {
    const folder = project({ "src/A.res": "Console.log(7)\n", "new.txt": TIMES }, { modules });
    const script = `case $* in *-bs-ast*) mkdir "$RUNS" 2>/dev/null && cp -p "$NEW" ../../src/A.res ;; esac; real "$@"`;
    const env = {
      ...folder.compilerScript(script, modules),
      NEW: folder.path("new.txt"),
      ...settings,
    };
    expect([folder.run(["build"], { env }).status, folder.node("src/A.res.mjs")]).toEqual([
      0,
      "12\n",
    ]);
  },
);
