// A user's whole way, from packing to uninstalling, with the real npm and the real ReScript. It needs
// Node alone, so it runs on any system. SMOKE_RESCRIPT is ReScript's version or dist-tag.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { cleanEnv, npmScript, ROOT } from "./support/packages.js";

const WANTED = process.env.SMOKE_RESCRIPT || "12.2.0";

// Under Wine, this checkout's build tools are for Linux, so `dist` is packed as it is. And Wine's cmd.exe
// runs nothing for npm's batch files, on which `npx` and our install scripts depend.
const IS_WINE = process.argv.includes("--wine");

const base = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), "infix-smoke-")));
const [project, cache] = [path.join(base, "my app"), path.join(base, "cache")];

const at = (name) => path.join(project, name);
const has = (name) => fs.existsSync(at(name));
const read = (name) => fs.readFileSync(at(name), "utf8").replaceAll("\r\n", "\n");
const write = (name, text) => fs.writeFileSync(at(name), text);

/** Runs Node, demands that it succeed unless `fails` is set, and gives all that it printed. */
function node(args, { fails = false, cwd = project, env } = {}) {
  const { status, error, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd,
    env: { ...cleanEnv, XDG_CACHE_HOME: cache, npm_config_update_notifier: "false", ...env },
    encoding: "utf8",
    // This only catches a hang.
    timeout: 900_000,
  });
  const output = stripVTControlCharacters(`${stdout}${stderr}`).replaceAll("\r\n", "\n");
  const report = `\`node ${args.join(" ")}\` ended with ${error ?? status}:\n${output}`;
  assert.ok(fails ? status > 0 : status === 0, report);
  return output;
}

const npm = (args, options) => node([npmScript(), "--no-audit", "--no-fund", ...args], options);
/** Starts a package's command directly, which is much quicker than `npx`. */
const commandOf = (name) => (args, options) => {
  const { bin } = JSON.parse(read(`node_modules/${name}/package.json`));
  return node([path.join("node_modules", name, bin[name]), ...args], options);
};
const [ours, plain] = ["rescript-infix", "rescript"].map(commandOf);
const enable = (options) =>
  IS_WINE
    ? ours(["enable"], options)
    : npm(["exec", "--no", "--", "rescript-infix", "enable"], options);

function step(name, work) {
  console.log(name);
  return work();
}

// No library is used, since every version of ReScript has another.
const MATHS = `@val external log: int => unit = "console.log"
let join = (a, b) => a * 100 + b
let times = (a, b) => a * b
`;
const JOIN = '@@infix(("⊕", "Maths.join"))\n';
// Plain ReScript would print 7 for the second line, but for the mark.
const MAIN = `${JOIN}@@infix!(("+", "Maths.times"))\n\nMaths.log(1 ⊕ 2)\nMaths.log(3 + 4)\n`;

const assertPrints = (expected) => assert.equal(node(["src/Main.mjs"]), expected);

/** `build` runs a build, with the options that it is given. */
function assertBuilds(build) {
  write("src/Main.res", `${MAIN}Maths.log(5 ⊕ 6)\n`);
  const output = build();
  assertPrints("102\n12\n506\n");

  write("src/Main.res", `${MAIN}let wrong = 1 + 2 + "three"\n`.replaceAll("\n", "\r\n"));
  const error = build({ fails: true });
  assert.ok(error.includes(`${at("src/Main.res")}:6:21-27`), error);
  assert.match(error, /6 │ let wrong = 1 \+ 2 \+ "three"/);

  write("src/Main.res", MAIN);
  build();
  assertPrints("102\n12\n");
  return output;
}

console.log(`Node ${process.version} on ${process.platform}-${process.arch}, in ${base}`);

const tarball = step("pack", () => {
  const manifest = () => JSON.parse(fs.readFileSync(path.join(ROOT, "package.json"), "utf8"));
  const before = manifest();
  const flags = IS_WINE ? ["--ignore-scripts"] : [];
  npm(["pack", "--pack-destination", base, ...flags], { cwd: ROOT });
  assert.deepEqual(manifest(), before);
  const name = `rescript-infix-${before.version}.tgz`;
  assert.ok(fs.readdirSync(base).includes(name));
  return path.join(base, name);
});

const version = step(`install, with rescript@${WANTED}`, () => {
  fs.mkdirSync(at("src"), { recursive: true });
  write("package.json", '{\n  "name": "smoke",\n  "private": true\n}\n');
  npm(["add", "-D", "--save-exact", `rescript@${WANTED}`, tarball]);
  const installed = JSON.parse(read("node_modules/rescript/package.json")).version;
  if (/^\d+\.\d+\.\d+$/.test(WANTED)) assert.equal(installed, WANTED);
  return installed;
});

// The docs' promise, written out again so that the product's own opinion is tested.
const canEnable = /^1[12]\.\d+\.\d+$|^12\.[1-9]/.test(version);
const isOld = /^(10|11\.0)\./.test(version);
// ReScript 10's compiler cannot check a change to a source. A later one is expected to, so that we hear if not.
const canEdit = !version.startsWith("10.");
const manifest = read("package.json");
const table = version.startsWith("11.")
  ? "node_modules/rescript/scripts/bin_path.js"
  : `node_modules/@rescript/${process.platform}-${process.arch}/bin.js`;
const originalTable = canEnable && read(table);
const build = (options) => (canEnable ? plain : ours)(["build"], options);

step(`plain ReScript ${version} refuses operators`, () => {
  const specs = { module: isOld ? "es6" : "esmodule", "in-source": true };
  const config = { name: "smoke", sources: "src", "package-specs": specs, suffix: ".mjs" };
  write(isOld ? "bsconfig.json" : "rescript.json", JSON.stringify(config));
  write("src/Maths.res", MATHS);
  write("src/Operators.res", JOIN);
  write("src/Main.res", MAIN);
  assert.match(plain(["build"], { fails: true }), /Syntax error/);
  assert.ok(!has("src/Main.mjs"));
});

if (canEnable) {
  step("enable", () => {
    assert.match(enable(), /now know operators/);
    assert.notEqual(read(table), originalTable);
    assert.match(JSON.parse(read("package.json")).scripts.prepare, /rescript-infix enable/);
  });
  if (!IS_WINE)
    step("a clean install enables again", () => {
      // `npm ci` would fail for a release that lacks a package for some other platform.
      fs.rmSync(at("node_modules"), { recursive: true, maxRetries: 5 });
      npm(["install"]);
      assert.notEqual(read(table), originalTable);
    });
} else
  step("`enable` refuses this version", () => {
    assert.match(enable({ fails: true }), /not supported by `enable`.* through a mirror/);
    assert.equal(read("package.json"), manifest);
  });

step("build", () => assert.equal(/through a mirror/.test(assertBuilds(build)), !canEnable));

function assertRefusesToEdit(args) {
  const untidy = MAIN.replace("1 ⊕ 2", "1⊕2");
  write("src/Main.res", untidy);
  assert.match(ours(args, { fails: true }), /So no file was changed/);
  assert.deepEqual([read("src/Main.res"), read("src/Operators.res")], [untidy, JOIN]);
}

step("format", () => {
  if (!canEdit) return assertRefusesToEdit(["format"]);
  const format = (args, options) => (canEnable ? plain : ours)(["format", ...args], options);
  write("src/Main.res", MAIN.replace("infix!", "infix").replace("1 ⊕ 2", "  1⊕2"));
  assert.match(ours(["format", "--check"], { fails: true }), /Main\.res/);
  format(["src/Main.res"]);
  assert.equal(read("src/Main.res"), MAIN);
  // This file gets its annotation from the list.
  write("src/Other.res", "let n = 7⊕8\n");
  format(["src/Other.res"]);
  assert.equal(read("src/Other.res"), `${JOIN}\nlet n = 7 ⊕ 8\n`);
  // On Windows, this gives the other files CRLF, as ReScript's own formatter does.
  ours(["format"]);
  assert.equal(read("src/Maths.res"), MATHS);
  ours(["format", "--check"]);
});

step("the mirror", () => {
  const env = { RESCRIPT_INFIX_MIRROR: canEnable ? "1" : "" };
  const mirrored = (command, options) => ours([command], { ...options, env });
  write("src/Other.res", `${JOIN}let n = 7 ⊕ 8\n`);
  ours(["clean"]);
  assert.ok(!has("src/Main.mjs"));
  const output = assertBuilds((options) => mirrored("build", options));
  assert.match(output, /through a mirror/);
  assert.equal(fs.readdirSync(path.join(cache, "rescript-infix")).length, 1);

  assert.match(read("src/Other.mjs"), /Maths\.join\(7, 8\)/);
  fs.rmSync(at("src/Other.res"));
  mirrored("build");
  assert.ok(!has("src/Other.mjs"));

  mirrored("clean");
  assert.deepEqual(fs.readdirSync(at("src")).toSorted(), [
    "Main.res",
    "Maths.res",
    "Operators.res",
  ]);
  assert.deepEqual(fs.readdirSync(path.join(cache, "rescript-infix")), []);
});

step("remove --all", () => {
  if (!canEdit) {
    assertRefusesToEdit(["remove", "--all"]);
    // The way out that is left.
    ours(["rewrite", "src", "--out-dir", "plain"]);
    return fs.cpSync(at("plain"), at("src"), { recursive: true });
  }
  build();
  assert.ok(has("src/Operators.mjs"));
  assert.match(ours(["remove", "--all"]), /Converted 2 uses in 1 file/);
  assert.equal(read("src/Main.res"), "Maths.log(1->Maths.join(2))\nMaths.log(3->Maths.times(4))\n");
  assert.ok(!has("src/Operators.res") && !has("src/Operators.mjs"));
});

step("disable", () => {
  assert.match(ours(["disable"]), canEnable ? /Restored/ : /were not enabled/);
  assert.equal(read("package.json"), manifest);
  if (canEnable) assert.equal(read(table), originalTable);
  assert.ok(!has("node_modules/.rescript-infix"));
});

step("the project builds without this package", () => {
  npm(["remove", "rescript-infix"]);
  assert.ok(!has("node_modules/rescript-infix"));
  fs.rmSync(at("src/Main.mjs"), { force: true });
  plain(["build"]);
  assertPrints("102\n12\n");
});

// After a failure, the folder stays to be looked at.
fs.rmSync(base, { recursive: true, maxRetries: 5 });
console.log(`The smoke test passed on ReScript ${version}.`);
