// What the machine may do to a command: kill it, deny it, or stop listening.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/packages.js";
import { COMMAND, Folder, installedProject, PLUS, project } from "../support/project.js";

const SOURCE = `${PLUS}let q = 1 😀 2\n`;

/** Loaded into the command, this writes half of its first temporary file and then sends a signal. */
const interruptWith = (signal) => `
  const fs = require("node:fs");
  const { writeFileSync } = fs;
  fs.writeFileSync = (file, content, options) => {
    fs.writeFileSync = writeFileSync;
    writeFileSync(file, content.slice(0, 9), options);
    process.kill(process.pid, "${signal}");
    writeFileSync(file, content);
  };`;

const interrupted = (folder, signal) => {
  fs.writeFileSync(path.join(folder.base, "interrupt.cjs"), interruptWith(signal));
  return folder.exec(process.execPath, [
    "--require",
    path.join(folder.base, "interrupt.cjs"),
    COMMAND,
    "rewrite",
    ".",
    "--write",
  ]);
};

test("SIGKILL in the middle of a write loses nothing, and the next run clears up", () => {
  const folder = new Folder({ "A.res": SOURCE });
  expect(interrupted(folder, "SIGKILL").status).toBe(null);
  expect([folder.read("A.res"), folder.list().length]).toEqual([SOURCE, 2]);
  expect(folder.run(["rewrite", ".", "--write"]).status).toBe(0);
  expect(folder.list()).toEqual(["A.res"]);
});

test.each([
  ["SIGINT", 130],
  ["SIGTERM", 143],
])("%s in the middle of a write lets that write finish", (signal, status) => {
  const names = ["A.res", "B.res", "C.res", "D.res"];
  const folder = new Folder(Object.fromEntries(names.map((name) => [name, SOURCE])));
  expect(interrupted(folder, signal).status).toBe(status);
  expect(folder.list()).toEqual(names);
  expect([folder.read("A.res"), folder.read("D.res")]).toEqual([
    expect.stringContaining("plus(1, 2)\n"),
    SOURCE,
  ]);
});

test("a read-only folder or file gets a message, and stays as it was", () => {
  const folder = new Folder({ "locked/A.res": SOURCE, "open/A.res": SOURCE });
  // Root may write anywhere, so there the test runs a copy of the command as another user.
  for (const part of ["bin", "dist"])
    fs.cpSync(path.join(ROOT, part), folder.path(part), { recursive: true });
  const user = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
  const modes = {
    "..": 0o755,
    locked: 0o555,
    "locked/A.res": 0o666,
    open: 0o777,
    "open/A.res": 0o444,
  };
  for (const [name, mode] of Object.entries(modes)) fs.chmodSync(folder.path(name), mode);
  const results = ["locked", "open"].map((name) =>
    folder.exec(process.execPath, ["bin/rescript-infix.cjs", "rewrite", name, "--write"], user),
  );
  fs.chmodSync(folder.path("locked"), 0o755);
  for (const [index, name] of ["locked", "open"].entries()) {
    expect(results[index]).toMatchObject({
      status: 1,
      stderr: `rescript-infix: Cannot write ${name}/A.res: permission denied.\n`,
    });
    expect([folder.list(name), folder.read(`${name}/A.res`)]).toEqual([["A.res"], SOURCE]);
  }
});

test("an output folder that cannot exist gets a message", () => {
  const { status, stderr } = new Folder({ "A.res": SOURCE }).run([
    "rewrite",
    "A.res",
    "-o",
    "A.res/deep/B.res",
  ]);
  expect([status, stderr]).toEqual([
    1,
    "rescript-infix: Cannot create A.res/deep: a part of the path is not a folder.\n",
  ]);
});

test("a missing temporary folder gets a message", () => {
  const folder = project({ "src/A.res": SOURCE });
  const { status, output } = folder.run(["build"], { env: { TMPDIR: folder.path("missing") } });
  expect([status, output]).toEqual([
    1,
    expect.stringMatching(/Cannot create a temporary folder in .*missing: no such file/),
  ]);
});

test("a closed pipe ends the command quietly, and a slow one gets everything", () => {
  const folder = new Folder({ "A.res": SOURCE.repeat(20_000) });
  const piped = (reader) =>
    folder.exec("sh", [
      "-c",
      `{ "$0" "$1" rewrite A.res; echo "status $?" >&2; } | ${reader}`,
      process.execPath,
      COMMAND,
    ]);
  expect(piped("head -c 1").stderr).toBe("status 0\n");
  expect(piped("{ sleep 1; wc -l; }").stdout.trim()).toBe("60000");
});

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
  const withoutNode = { NODE_OPTIONS: "--require /no/such/file" };
  expect(format(withoutNode)).toBe(SOURCE);

  // As Ctrl-Z does.
  watcher.signalGroup("SIGSTOP");
  expect([format(), format()]).toEqual([SOURCE, SOURCE]);
  watcher.signalGroup("SIGCONT");
  await expect.poll(() => format(withoutNode)).toBe(SOURCE);
});

test("a ping between a caller's end and its last word loses no other call", async () => {
  const folder = installedProject({ "src/A.res": SOURCE });
  const watcher = folder.start(["watch"]);
  await expect.poll(() => watcher.output).toContain("Finished");
  const at = (name) => path.join(folder.tmp, fs.readdirSync(folder.tmp)[0], name);
  const claim = (slot, pid) =>
    fs.writeFileSync(at(`${slot}/request`), `${pid}\0bsc\0bsc.exe\0${folder.root}\0\0\0\0-v\0`);
  const reply = fs.openSync(at("4/reply"), fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  claim(3, 2 ** 31 - 1);
  claim(4, process.pid);
  fs.appendFileSync(at("requests"), "ping\nfree 3\ncall 4\n");
  const word = Buffer.alloc(8);
  await expect.poll(() => word.toString("utf8", 0, fs.readSync(reply, word))).toBe("watched\n");
  fs.closeSync(reply);

  // A caller that never says that it has gone still loses its slot.
  claim(3, 2 ** 31 - 2);
  await expect.poll(() => fs.existsSync(at("3/request"))).toBe(false);
});
