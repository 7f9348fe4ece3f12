// Projects as the released versions left them. test/fixtures/releases holds the files that they wrote.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { managedProject, packedCopy } from "../support/managers.js";
import { ROOT } from "../support/packages.js";
import { MARKED_TIMES, PLUS, TIMES } from "../support/project.js";

const packed = packedCopy();

const PLATFORM = `${process.platform}-${process.arch}`;
const TABLE = `node_modules/@rescript/${PLATFORM}/bin.js`;
const ORIGINAL_TABLE = TABLE.replace("bin.js", "bin.original.js");
const SCRIPT = "rescript-infix enable || echo Operators are not enabled.";

const STAND_INS = {
  "0.1.0": "lib/infix",
  "0.2.0": "node_modules/.rescript-infix/default",
  "0.3.0": "node_modules/.rescript-infix/default",
  "0.4.0": "node_modules/.rescript-infix/default",
};

/** Built by that version's stand-ins. They call today's code, under that version's number. */
function projectOf(version, scripts) {
  const folder = managedProject("npm", {
    "package.json": { name: "project", type: "module", scripts },
    "src/Main.res": TIMES,
    "src/Sum.res": `${PLUS}let sum=1😀2\n`,
  });
  folder.exec("tar", ["xzf", packed.tarball, "-C", ".."]);
  folder.write({
    "../package/package.json": { ...JSON.parse(folder.read("../package/package.json")), version },
  });
  folder.exec("tar", ["czf", "earlier.tgz", "package"], { cwd: ".." });
  folder.manage("add", "-D", "--ignore-scripts", "rescript@12.2.0", "../earlier.tgz");
  folder.originalTable = folder.read(TABLE);

  const stored = fs
    .readFileSync(path.join(ROOT, `test/fixtures/releases/${version}.txt`), "utf8")
    .replaceAll("{project}", folder.root)
    .replaceAll("{platform}", PLATFORM);
  for (const section of stored.split("\n==> ").slice(1)) {
    const [, name, text] = /^(.*)\n([^]*)/.exec(section);
    folder.write({
      [name]: text,
      ...(name === TABLE && { [ORIGINAL_TABLE]: folder.originalTable }),
    });
    if (name.endsWith(".exe")) fs.chmodSync(folder.path(name), 0o755);
  }

  const env = {
    RESCRIPT_BSC_EXE: folder.path(`${STAND_INS[version]}/bsc.exe`),
    RESCRIPT_RUNTIME: folder.path("node_modules/@rescript/runtime"),
  };
  const builder = folder.path(path.join(TABLE, "../bin/rescript.exe"));
  expect(folder.exec(builder, ["build"], { env })).toMatchObject({ status: 0 });
  expect(folder.node("src/Main.res.mjs")).toBe("12\n");
  if (version === "0.1.0")
    folder.write({ "lib/bs/src/Main.ast.infix": "", "lib/bs/src/Sum.ast.infix": "" });
  return folder;
}

/** An editor that stays open goes on with the programs that it found at its start. */
function expectEditorWorks(folder, version) {
  const run = (name, ...args) =>
    folder.exec(folder.path(`${STAND_INS[version]}/${name}.exe`), args);
  expect(run("bsc", "-format", "src/Sum.res").stdout).toBe(`${PLUS}let sum = 1 😀 2\n`);
  const hover = run(
    "rescript-editor-analysis",
    "hover",
    "src/Sum.res",
    "2",
    "5",
    "src/Sum.res",
    "true",
  );
  expect(hover.stdout).toContain("int");
}

test.each([
  ["0.2.0", [], SCRIPT],
  ["0.2.0", ["--ignore-scripts"], SCRIPT],
  ["0.3.0", [], `${SCRIPT} 1>&2`],
  ["0.3.0", ["--ignore-scripts"], `${SCRIPT} 1>&2`],
  ["0.4.0", [], `${SCRIPT} 1>&2`],
  ["0.4.0", ["--ignore-scripts"], `${SCRIPT} 1>&2`],
])("a project that %s enabled and built needs only an install %j", (version, flags, script) => {
  const folder = projectOf(version, { prepare: script, dependencies: script });
  const scripts = () => JSON.parse(folder.read("package.json")).scripts;
  folder.manage("add", "-D", packed.tarball, ...flags);
  expect(scripts()).toEqual({ prepare: script, dependencies: script });
  expectEditorWorks(folder, version);

  expect(folder.plain(["rescript", "build"]).output).toContain("Compiled 2 modules");
  expect(folder.node("src/Main.res.mjs")).toBe("12\n");
  expect(folder.has("lib/rewatch.lock")).toBe(false);
  expect(folder.plain(["rescript", "format"]).status).toBe(0);
  expect([folder.read("src/Main.res"), folder.outcome()]).toEqual([MARKED_TIMES, "12\n"]);
  expect(folder.plain(["rescript", "build"]).output).toContain("Compiled 0 modules");

  expect(folder.run(["disable"]).status).toBe(0);
  expect([folder.read(TABLE), scripts()]).toEqual([folder.originalTable, undefined]);
});

test("a project that 0.1 built goes on with its scripts, and can be enabled", () => {
  const folder = projectOf("0.1.0", { build: "rescript-infix build" });
  folder.manage("add", "-D", packed.tarball);
  expectEditorWorks(folder, "0.1.0");
  expect(folder.manage("run", "build").output).toContain("Compiled 2 modules");
  expect(folder.node("src/Main.res.mjs")).toBe("12\n");

  expect(folder.run(["enable"]).status).toBe(0);
  fs.rmSync(folder.path("lib/infix"), { recursive: true });
  expect(folder.outcome()).toBe("12\n");
});
