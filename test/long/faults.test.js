// What the machine may do to a command: kill it, deny it, or stop listening.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/packages.js";
import { COMMAND, Folder, PLUS, project } from "../support/project.js";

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
