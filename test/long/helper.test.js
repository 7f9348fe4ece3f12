// Whatever becomes of the helper, its files or this package, a call ends in the right program or an error.
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { VERSION } from "../../src/system/package.ts";
import { installedProject, PLUS, project, tableOf, TIMES } from "../support/project.js";

const SOURCE = `${PLUS}let q = 1 😀 2\n`;
const WITHOUT_NODE = { NODE_OPTIONS: "--require /no/such/file" };

/** The watcher misses a change made while it is not yet listening, so the change is repeated. */
const saving = (folder) => (name, text, read) => {
  let tries = 0;
  return expect.poll(() => (tries++ % 40 === 0 && folder.write({ [name]: text }), read()));
};

/** Plain `rescript watch`, after `enable`. */
async function watched(files, env) {
  const folder = installedProject(files);
  folder.run(["enable"]);
  const script = folder.path("node_modules/rescript/cli/rescript.js");
  const watcher = folder.start(["watch"], { script, env });
  await expect.poll(() => watcher.output).toContain("Finished");
  const helper = path.join(folder.tmp, fs.readdirSync(folder.tmp)[0] ?? "");
  return { folder, watcher, helper, saveUntil: saving(folder) };
}

const manyModules = (count) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, index) => [
      `src/M${index}.res`,
      `${PLUS}let q = ${index} 😀 1\n`,
    ]),
  );

function expectWholeBuild(folder, count) {
  for (let index = 0; index < count; index++)
    expect(folder.read(`src/M${index}.res.mjs`)).toContain(`let q = ${index + 1};`);
}

test.each(["12.2", "12.3"])(
  "two builds at once on ReScript %s lose nothing and leave no litter",
  async (modules) => {
    const folder = project(manyModules(20), { modules });
    const builds = [folder.start(["build"]), folder.start(["build"])];
    const statuses = await Promise.all(builds.map(({ ended }) => ended));
    // ReScript itself turns the second away or makes it wait.
    expect(statuses).toContain(0);
    expectWholeBuild(folder, 20);
    expect([
      fs.readdirSync(folder.tmp),
      folder.list().filter((name) => name.includes(".rescript-infix-")),
    ]).toEqual([[], []]);
  },
);

test("the helper is private, and its death in the middle of a build costs only time", async () => {
  const folder = project(manyModules(30));
  const build = folder.start(["build"]);
  await expect
    .poll(
      () =>
        folder.has("lib/bs/src") && folder.list("lib/bs/src").some((name) => name.endsWith(".ast")),
      { interval: 5 },
    )
    .toBe(true);
  build.kill("SIGKILL");
  const [helper] = fs.readdirSync(folder.tmp);
  expect(fs.statSync(path.join(folder.tmp, helper)).mode & 0o777).toBe(0o700);
  await expect.poll(() => build.output).toContain("Compiled 30 modules");
  expectWholeBuild(folder, 30);
  await expect.poll(() => folder.run(["build"]).status).toBe(0);
  expect(fs.readdirSync(folder.tmp)).toEqual([]);
});

test("a helper that is alive but silent costs only time, and is used again once it answers", async () => {
  const folder = installedProject({ "src/A.res": SOURCE, "B.res": `${PLUS}let q=1😀2` });
  const watcher = folder.start(["watch"]);
  await expect.poll(() => watcher.output).toContain("Finished");
  const format = (env) =>
    folder.exec(folder.standIn("bsc.exe"), ["-format", "B.res"], { env }).stdout;
  expect(format(WITHOUT_NODE)).toBe(SOURCE);

  // As Ctrl-Z does.
  watcher.signalGroup("SIGSTOP");
  expect([format(), format()]).toEqual([SOURCE, SOURCE]);
  watcher.signalGroup("SIGCONT");
  await expect.poll(() => format(WITHOUT_NODE)).toBe(SOURCE);
});

test("a ping between a caller's end and its last word loses no other call", async () => {
  const folder = installedProject({ "src/A.res": SOURCE });
  const watcher = folder.start(["watch"]);
  await expect.poll(() => watcher.output).toContain("Finished");
  const at = (name) => path.join(folder.tmp, fs.readdirSync(folder.tmp)[0], name);
  const claim = (slot, pid) =>
    fs.writeFileSync(at(`${slot}.request`), `${pid}\0bsc\0bsc.exe\0${folder.root}\0\0\0\0-v\0`);
  const reply = fs.openSync(at("4.reply"), fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  claim(3, 2 ** 31 - 1);
  claim(4, process.pid);
  fs.appendFileSync(at("requests"), "ping\nfree 3\ncall 4\n");
  const word = Buffer.alloc(16);
  await expect.poll(() => word.toString("utf8", 0, fs.readSync(reply, word))).toBe("reviewed\n");
  fs.closeSync(reply);

  // A caller that never says that it has gone still loses its slot.
  claim(3, 2 ** 31 - 2);
  await expect.poll(() => fs.existsSync(at("3.request"))).toBe(false);
});

test.each([
  ["killed while it is stopped", "SIGKILL"],
  ["interrupted", "SIGINT"],
])("a call that waits for a helper ends when that is %s", async (_, signal) => {
  const { folder, watcher, helper } = await watched({ "src/A.res": SOURCE });
  watcher.signalGroup("SIGSTOP");
  const options = { cwd: folder.root, env: folder.env };
  const call = spawn(folder.standIn("bsc.exe"), ["-format", "src/A.res"], options);
  onTestFinished(() => void call.kill("SIGKILL"));
  let output = "";
  call.stdout.on("data", (chunk) => (output += chunk));
  const isAsking = () =>
    fs.readdirSync(helper, { recursive: true }).some((name) => name.endsWith("request"));
  await expect.poll(() => isAsking() || output !== "", { interval: 5 }).toBe(true);
  watcher.signalGroup(signal);
  watcher.signalGroup("SIGCONT");
  await expect.poll(() => [output, call.exitCode]).toEqual([SOURCE, 0]);
});

test("calls that meet in the helper's folder print nothing of the shell's", async () => {
  const { folder } = await watched({ "src/A.res": SOURCE });
  const script = 'for n in 1 2 3 4 5 6 7 8 9 10 11 12; do "$0" -format src/A.res & done; wait';
  expect(folder.exec("sh", ["-c", script, folder.standIn("bsc.exe")])).toMatchObject({
    stdout: SOURCE.repeat(12),
    stderr: "",
  });
});

test.each([
  ["its ordinary files", (entry) => entry.isFile(), true],
  ["the pipes for replies", (entry) => entry.name.endsWith("reply"), false],
  ["the pipe for requests", (entry) => entry.name === "requests", false],
  ["all but its folders", (entry) => !entry.isDirectory(), false],
  ["everything", undefined, false],
])("a watcher goes on when a cleaner deletes %s", async (_, isDeleted, recovers) => {
  const { folder, watcher, helper, saveUntil } = await watched({ "src/A.res": SOURCE });
  if (!isDeleted) fs.rmSync(helper, { recursive: true });
  else {
    const entries = fs.readdirSync(helper, { recursive: true, withFileTypes: true });
    for (const entry of entries.filter(isDeleted))
      fs.rmSync(path.join(entry.parentPath, entry.name), { force: true });
  }
  const output = () => folder.read("src/A.res.mjs");
  await saveUntil("src/A.res", `${PLUS}let q = 4 😀 5`, output).toContain("q = 9");
  await saveUntil("src/A.res", `${PLUS}let q = 4 😀 ""`, () => watcher.output).toContain("3:14-15");
  await saveUntil("src/A.res", "let q = 10", output).toContain("q = 10");
  expect(watcher.output).not.toMatch(/cannot open|No such file|panic/i);
  folder.write({ "B.res": SOURCE });
  const format = folder.exec(folder.standIn("bsc.exe"), ["-format", "B.res"], {
    env: recovers ? WITHOUT_NODE : {},
  });
  expect(format).toMatchObject({ status: 0, stdout: SOURCE, stderr: "" });
});

describe("a file with annotations is never compiled as plain", () => {
  const away = (folder) => {
    const [here, there] = ["node_modules/rescript-infix", "away"].map(folder.path);
    fs.renameSync(here, there);
    return () => fs.renameSync(there, here);
  };

  test.each([
    ["with the helper", {}, /q = 15/],
    ["without it", { RESCRIPT_INFIX_HELPER: "" }, /A\.res .*rescript-infix is not installed/],
  ])("by a watcher that outlives this package, %s", async (_, env, outcome) => {
    const { folder, watcher, saveUntil } = await watched({ "src/A.res": TIMES }, env);
    const putBack = away(folder);
    const seen = () => watcher.output + folder.read("src/A.res.mjs");
    await saveUntil("src/A.res", `${TIMES}let q = 3 + 5`, seen).toMatch(outcome);
    putBack();
    watcher.signalGroup("SIGINT");
    await watcher.ended;
    expect(folder.plain(["rescript"]).status).toBe(0);
    expect(folder.read("src/A.res.mjs")).toContain("q = 15");
  });

  test("by a watcher that runs without `enable`", async () => {
    const folder = installedProject({ "src/A.res": TIMES });
    const watcher = folder.start(["watch"]);
    await expect.poll(() => watcher.output).toContain("Finished");
    const putBack = away(folder);
    await saving(folder)("src/A.res", `${TIMES}let q = 3 + 5`, () => watcher.output).toMatch(
      /Error running bsc|panicked/,
    );
    putBack();
    watcher.signalGroup("SIGINT");
    await watcher.ended;
    expect(folder.run(["build"]).status).toBe(0);
    expect(folder.read("src/A.res.mjs")).toContain("q = 15");
  });

  test("by any call without this package, while other files go on as ever", () => {
    const mention = "// Once had @@infix.\nlet a = 1\n";
    const folder = installedProject({ "src/A.res": TIMES, "src/B.res": mention, "C.res": "let" });
    folder.run(["enable"]);
    folder.plain(["rescript"]);
    away(folder);
    const call = (program, ...args) => folder.exec(folder.standIn(program), args);
    for (const args of [
      ["bsc.exe", "src/A.res"],
      ["bsc.exe", "-format", "src/A.res"],
      ["bsc.exe", "-reprint-source", "src/A.res"],
      ["bsc.exe", "-bs-syntax-only", "src/A.res", "Missing.res"],
      ["bsc.exe", "-e", TIMES],
      ["rescript-tools.exe", "migrate", "src/A.res"],
      ["rescript-tools.exe", "migrate-all", "."],
    ]) {
      expect(call(...args), args.join(" ")).toMatchObject({
        status: 1,
        stdout: "",
        stderr: expect.stringContaining("rescript-infix is not installed"),
      });
    }
    expect(call("bsc.exe", "-format", "src/B.res").stdout).toBe(mention);
    expect(call("bsc.exe", "C.res")).toMatchObject({
      status: 1,
      output: expect.stringContaining("Syntax error!"),
    });
    expect(call("rescript-editor-analysis.exe", "documentSymbol", "src/A.res").stdout).toContain(
      '"times"',
    );
  });

  test("where `grep` fails, or a later argument names no source", () => {
    const folder = project({
      "src/A.res": TIMES,
      "B.res": SOURCE,
      "bin/grep": "#!/bin/sh\nexit 2",
    });
    fs.chmodSync(folder.path("bin/grep"), 0o755);
    folder.run(["build"]);
    const bsc = (args, env) => folder.exec(folder.standIn("bsc.exe"), args, { env });
    expect(bsc(["-format", "B.res"], { PATH: folder.path("bin") }).stdout).toBe(SOURCE);
    expect(bsc(["-format", "B.res", "-I", "missing.res"]).stdout).toBe(SOURCE);
  });
});

test("a temporary disk that is full, or nearly, gives the right program or names the cause", () => {
  const text = (last) => `${TIMES}${"let _ = 1 + 2\n".repeat(150)}Console.log(${last} + 2)\n`;
  const folder = project({ "src/A.res": text(0), "src/B.res": "let b = 1" });
  folder.run(["build"]);
  const script = 'mount -t tmpfs -o "$0" none "$TMPDIR" && exec "$@"';
  const sizes = [4, 8, 12, 16, 24, 32, 48, 64, 96, 512].map((size) => `size=${size}k`);
  const counts = [1, 2, 5, 9, 10, 11, 12, 13, 14, 15, 16].map((count) => `nr_inodes=${count}`);
  const statuses = [...sizes, ...counts].map((limit, index) => {
    folder.write({ "src/A.res": text(index + 1), "src/B.res": `let b = ${index}` });
    const build = ["sh", "-c", script, limit, process.execPath, folder.command, "build"];
    const { status, output } = folder.exec("unshare", ["--map-root-user", "--mount", ...build]);
    if (status === 0) expect(folder.node("src/A.res.mjs"), limit).toBe(`12\n${2 * index + 2}\n`);
    else expect(output, limit).toMatch(/temporary (file|folder) in \S+\/tmp: the disk is full/);
    expect(output, limit).not.toContain("panic");
    return status;
  });
  expect(new Set(statuses)).toEqual(new Set([0, 1]));
});

describe("without a watcher, an editor's first request leaves a helper", () => {
  /** `hover` asks as the server does, from a process that stands for the editor. */
  function editing(source = SOURCE) {
    const folder = installedProject({ "src/A.res": source });
    folder.run(["enable"]);
    expect(folder.plain(["rescript", "build"]).status).toBe(0);
    const editor = spawn("sh", [], {
      cwd: folder.root,
      env: { ...folder.env, RESCRIPT_VERSION: "12.2.0" },
    });
    onTestFinished(() => void editor.kill());
    let output = "";
    editor.stdout.on("data", (chunk) => (output += chunk));
    const hover = async (variables = "") => {
      output = "";
      const call = `'${folder.standIn("rescript-editor-analysis.exe")}' hover "$PWD/src/A.res" 2 10 "$PWD/src/A.res" true`;
      editor.stdin.write(`${variables} ${call} </dev/null 2>&1; echo ":ended"\n`);
      await expect.poll(() => output).toContain(":ended");
      return output;
    };
    const pointer = `node_modules/.rescript-infix/default/helper-${VERSION}.txt`;
    const helper = () =>
      Number(/infix-(\d+)-\w+\n/.exec(folder.has(pointer) && folder.read(pointer))?.[1]);
    return { folder, editor, hover, helper };
  }
  const NO_NODE = "NODE_OPTIONS='--require /no/such/file'";
  const ANSWER = "plus(1, 2)";

  test("which answers the next without Node, and ends with the editor", async () => {
    const { folder, editor, hover, helper } = editing();
    expect(await hover()).toContain(ANSWER);
    await expect.poll(helper).toBeGreaterThan(0);
    expect(await hover(NO_NODE)).toContain(ANSWER);
    editor.kill();
    await expect.poll(() => [helper(), fs.readdirSync(folder.tmp)]).toEqual([NaN, []]);
  });

  test.each([
    ["is killed", (_, pid) => process.kill(pid, "SIGKILL")],
    [
      "is of an older package",
      (folder) =>
        fs.appendFileSync(folder.path("node_modules/rescript-infix/dist/helper.cjs"), "\n"),
    ],
    [
      "is of an older compiler",
      (folder) =>
        fs.utimesSync(
          folder.path(tableOf("12.2").replace("bin.js", "bin/rescript-editor-analysis.exe")),
          1,
          1,
        ),
    ],
  ])("and another takes its place if it %s", async (_, outdate) => {
    const { folder, hover, helper } = editing();
    await hover();
    await expect.poll(helper).toBeGreaterThan(0);
    const first = helper();
    outdate(folder, first);
    expect(await hover(NO_NODE)).not.toContain(ANSWER);
    await expect
      .poll(async () => (await hover()).includes(ANSWER) && helper() > 0 && helper() !== first)
      .toBe(true);
  });

  test("but not where helpers are off, nor for a file without operators", async () => {
    const [off, plain] = [editing(), editing("let a = 1\n\nlet q = 1 + 2\n")];
    expect(await off.hover("RESCRIPT_INFIX_HELPER=")).toContain(ANSWER);
    await plain.hover();
    // A helper would be starting by now, since it is started before the answer is given.
    for (const { folder } of [off, plain])
      expect(folder.exec("pgrep", ["-f", `${folder.root}.* helper `]).stdout).toBe("");
  });
});
