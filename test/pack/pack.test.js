// `pack`, and what plain `npm pack` says, with the real npm. Nothing here is published.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { shrinkwrapWithoutUs, withoutUs } from "../../src/pack/published-manifest.ts";
import { Manifest } from "../../src/setup/manifest.ts";
import { CONFIG, installedProject, PLUS } from "../support/project.js";

const MATHS = `${PLUS}let double = x => x 😀 x\n`;
const TARBALL = "scope-maths-1.2.0.tgz";
const NOTICE = /src\/Maths\.res has operators.*`rescript-infix pack`/g;

const PACKAGE = {
  name: "@scope/maths",
  version: "1.2.0",
  devDependencies: { rescript: "12.2.0", "rescript-infix": "0.3.0" },
};

/** With the commands where a script finds them. */
function library(files, fields) {
  const folder = installedProject(
    { "package.json": { ...PACKAGE, ...fields }, "src/Maths.res": MATHS, ...files },
    { config: { name: PACKAGE.name } },
  );
  fs.mkdirSync(folder.path("node_modules/.bin"));
  fs.symlinkSync(folder.command, folder.path("node_modules/.bin/rescript-infix"));
  fs.symlinkSync("../rescript/cli/rescript.js", folder.path("node_modules/.bin/rescript"));
  expect(folder.run(["enable"])).toMatchObject({ status: 0 });
  return folder;
}

const tar = (folder, ...args) => {
  const { status, stdout } = folder.exec("tar", args);
  expect(status).toBe(0);
  return stdout;
};
const shipped = (folder, tarball, name) => tar(folder, "xzOf", tarball, `package/${name}`);
/** Mode, owner, date and name. The size stands before `1985-10-26`, or on macOS before `Oct 26`. */
const listing = (folder, tarball) =>
  tar(folder, "tzvf", tarball).replace(/ +\d+ (?=\d{4}-|\p{L}+ +\d|\d+ \p{L})/gu, " ");
const ownFiles = (folder) =>
  fs
    .readdirSync(folder.root, { recursive: true, withFileTypes: true })
    .map((entry) => path.join(entry.parentPath, entry.name))
    .filter((file) => !file.includes("node_modules") && fs.statSync(file).isFile())
    .map((file) => [path.relative(folder.root, file), fs.readFileSync(file, "latin1")]);

test("the tarball has the files of npm's, and a project without us builds and imports it", () => {
  const odd = `src/${"long-".repeat(30)}/é 😀.txt`;
  const latin = Buffer.from("// caf\xe9, and the word @infix\n", "latin1");
  const folder = library({
    LICENSE: "MIT",
    "run.sh": "#!/bin/sh\n",
    ".npmignore": "secret.txt\n",
    "secret.txt": "",
    "notes/Latin.res": latin,
    [odd]: "odd",
  });
  fs.chmodSync(folder.path("run.sh"), 0o755);
  // `lib` is not ignored, so the compiler's copies of the sources are shipped too.
  expect(folder.plain(["rescript", "build"]).status).toBe(0);
  expect(folder.exec("npm", ["pack", "--pack-destination", ".."]).status).toBe(0);

  const before = ownFiles(folder);
  expect(folder.run(["pack"])).toMatchObject({ status: 0, stdout: `${TARBALL}\n`, stderr: "" });
  expect(ownFiles(folder).filter(([name]) => name !== TARBALL)).toEqual(before);
  expect(listing(folder, TARBALL)).toBe(listing(folder, `../${TARBALL}`));
  expect(fs.readdirSync(folder.tmp).filter((name) => name.includes("infix"))).toEqual([]);

  const bytes = fs.readFileSync(folder.path(TARBALL));
  folder.run(["pack"]);
  expect(fs.readFileSync(folder.path(TARBALL)).equals(bytes)).toBe(true);

  const user = installedProject(
    {
      "src/Main.res": "Console.log(Maths.double(4))",
      "use.mjs": 'import { double } from "@scope/maths/src/Maths.res.mjs"; console.log(double(5))',
    },
    { config: { dependencies: [PACKAGE.name] } },
  );
  fs.rmSync(user.path("node_modules/rescript-infix"), { recursive: true });
  const installed = "node_modules/@scope/maths";
  fs.mkdirSync(user.path(installed), { recursive: true });
  tar(user, "xzf", folder.path(TARBALL), "--strip-components=1", "-C", installed);
  folder.remove();
  expect(JSON.parse(user.read(`${installed}/package.json`))).toEqual({
    ...PACKAGE,
    devDependencies: { rescript: "12.2.0" },
  });
  expect(user.read(`${installed}/${odd}`)).toBe("odd");
  expect(fs.readFileSync(user.path(`${installed}/notes/Latin.res`))).toEqual(latin);
  expect(user.exec("grep", ["-rl", "--include=*.res", "@@infix", installed]).stdout).toBe("");
  expect(user.node("use.mjs")).toBe("10\n");
  expect(user.plain(["rescript", "build"])).toMatchObject({ status: 0 });
  expect(user.node("src/Main.res.mjs")).toBe("8\n");
});

test("the package's own scripts run, and `--ignore-scripts` stops them", () => {
  const folder = library({}, { files: ["src"], scripts: { prepack: "rescript build" } });
  expect(folder.run(["pack", "--ignore-scripts"]).stdout).toBe(`${TARBALL}\n`);
  expect(listing(folder, TARBALL)).not.toContain("Maths.res.mjs");
  expect(folder.run(["pack"]).stdout).toBe(`${TARBALL}\n`);
  expect(shipped(folder, TARBALL, "src/Maths.res.mjs")).toContain("function double");
});

test("a member of a workspace is packed from inside or by name, and plain npm warns there too", () => {
  const member = (name, fields) => ({
    [`${name}/package.json`]: { name, version: "1.0.0", ...fields },
    [`${name}/rescript.json`]: { ...CONFIG, name },
    [`${name}/src/Maths.res`]: MATHS,
  });
  const files = { ...member("open"), ...member("closed", { private: true }) };
  const folder = library(files, { private: true, workspaces: ["open", "closed"] });
  expect(folder.read("closed/package.json")).not.toContain("scripts");
  expect(folder.exec("npm", ["pack", "--dry-run", "-w", "open"]).stderr.match(NOTICE)).toHaveLength(
    1,
  );

  expect(folder.run(["pack"], { cwd: "open" }).stdout).toBe("open-1.0.0.tgz\n");
  const { stdout } = folder.run(["pack", "open", "--pack-destination", ".."]);
  expect(stdout).toBe(`${folder.path("../open-1.0.0.tgz")}\n`);
  for (const tarball of ["open/open-1.0.0.tgz", stdout.trim()]) {
    expect(tar(folder, "tzf", tarball).trim().split("\n")).toHaveLength(3);
    expect(shipped(folder, tarball, "src/Maths.res")).toContain("x => plus(x, x)");
    expect(shipped(folder, tarball, "package.json")).toBe('{"name":"open","version":"1.0.0"}');
  }
  folder.run(["disable"]);
  expect(folder.read("open/package.json")).toBe('{"name":"open","version":"1.0.0"}');
});

test.each([
  ["a source", { "src/Bad.res": `${PLUS}let a = 1 😀` }, {}, /src\/Bad\.res:3:\d+: error/],
  [
    "a file that lacks its annotation",
    { "src/Bad.res": "let a = 1 😀 2" },
    {},
    /src\/Bad\.res:1:11: error/,
  ],
  [
    "an encoding",
    { "src/Bad.res": Buffer.concat([Buffer.from(PLUS), Buffer.of(0xe9)]) },
    {},
    /Bad\.res:3:1.*UTF-8/,
  ],
  ["a script", {}, { scripts: { prepack: "echo It broke && exit 3" } }, /It broke\n[^]*no tarball/],
  ["a later script", {}, { scripts: { postpack: "exit 3" } }, /no tarball/],
  ["a script that packs", {}, { scripts: { prepack: "rescript-infix pack" } }, /cannot be in one/],
  ["the version", {}, { version: undefined }, /package\.json:1:1: .*"version"/],
  [
    "an install script",
    {},
    { scripts: { preinstall: "rescript-infix check src" } },
    /package\.json:1:\d+: The script "preinstall"/,
  ],
])("an error in %s leaves no tarball", (_, files, fields, message) => {
  const folder = library(files, fields);
  const before = ownFiles(folder);
  expect(folder.run(["pack"])).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
  expect(ownFiles(folder)).toEqual(before);
});

describe("plain npm", () => {
  test.each([
    ["`prepare`", {}],
    ["`prepack`, beside a `postinstall`", { scripts: { postinstall: "true" } }],
  ])("gets one notice from %s, and keeps its standard output", (_, fields) => {
    const folder = library({}, fields);
    const npm = (...args) => folder.exec("npm", [...args, "--dry-run", "--offline"]);
    const json = npm("pack", "--json");
    expect(JSON.parse(json.stdout)[0].filename).toBe(TARBALL);
    const silent = npm("pack", "--silent");
    expect(silent.stdout).toBe(`${TARBALL}\n`);
    for (const { stderr } of [json, silent, npm("publish", "--force")])
      expect(stderr.match(NOTICE)).toHaveLength(1);

    expect(folder.exec("npm", ["run", "--silent", "dependencies"]).output).toBe("");
    folder.write({ "src/Maths.res": "// No @@infix is left.\nlet a = 1" });
    expect(npm("pack", "--silent").stderr).toBe("");
    fs.rmSync(folder.path("node_modules"), { recursive: true });
    expect(npm("pack", "--silent").stdout).toBe(`${TARBALL}\n`);
  });
});

const published = (value, edit = withoutUs) =>
  JSON.parse(edit(new Manifest("package.json", JSON.stringify(value))).text);

test.each([
  ["rescript-infix", "rescript"],
  ["rescript-infix -w", "rescript -w"],
  [
    "rescript-infix clean && CI=1 npx rescript-infix build",
    "rescript clean && CI=1 npx rescript build",
  ],
  ['concurrently "rescript-infix watch" vite', 'concurrently "rescript watch" vite'],
  ["rescript-infix exec -- vite build", "vite build"],
  ["rescript-infix enable && husky", "husky"],
  ["husky && rescript-infix enable", "husky"],
  ["node my-rescript-infix-notes.js", "node my-rescript-infix-notes.js"],
  ["npx rescript-infix enable && husky", "husky"],
  ["npm exec -- rescript-infix exec -- vite build --watch", "vite build --watch"],
  ...[
    "yarn run",
    "yarn exec",
    "yarn -s run",
    "npm exec",
    "npm exec --",
    "npm x --no --",
    "npx --no-install",
    "pnpm exec",
    "bun run",
    "bun x",
    "cross-env A=1 B=2 yarn",
  ].map((launcher) => [`${launcher} rescript-infix build`, `${launcher} rescript build`]),
  ["npm exec rescript-infix -- build", "npm exec rescript -- build"],
  ["rescript-infix check src", undefined],
  ['npm publish "$(rescript-infix pack)"', undefined],
  ["node node_modules/rescript-infix/bin/rescript-infix.cjs build", undefined],
])("the script %j is published as %j", (script, plain) => {
  expect(published({ scripts: { script, test: "vitest" } }).scripts).toEqual({
    script: plain,
    test: "vitest",
  });
});

test.each([
  "npm run lint",
  "npm run -s lint && echo done",
  "npm --silent run-script lint",
  "yarn lint",
  "pnpm run lint",
  "bun run all",
  "node --run lint",
  "$npm_execpath run lint",
  "run-s build lint",
  "npm-run-all -p 'li*'",
  'concurrently "npm:lint" vite',
])("%j goes with the script that it runs, and is an error on install", (script) => {
  const scripts = {
    build: "rescript build",
    lint: "rescript-infix check src",
    all: "npm run lint",
  };
  expect(published({ scripts: { ...scripts, script } }).scripts).toEqual({
    build: "rescript build",
  });
  expect(() => published({ scripts: { ...scripts, postinstall: script } })).toThrow(
    /package\.json:1:\d+: The script "postinstall".*the script "lint"/,
  );
});

test("an install script stays if it only has a word in common with one that goes", () => {
  const postinstall = "yarn rescript build && echo build";
  const scripts = { postinstall, build: "rescript-infix check src" };
  expect(published({ scripts }).scripts).toEqual({ postinstall });
});

test("no release holds the tarball of another, or ours", () => {
  const kept = ["other-1.0.0.tgz", "scope-maths-extra-1.0.0.tgz", "old/scope-maths-0.1.0.tgz"];
  const left = [
    "scope-maths-1.1.0.tgz",
    "dist/scope-maths-1.2.0-rc.1.tgz",
    "rescript-infix-0.3.0.tgz",
  ];
  const folder = library(Object.fromEntries([...kept, ...left].map((name) => [name, ""])), {
    dependencies: { old: `file:${kept[2]}` },
  });
  expect(folder.run(["pack"]).status).toBe(0);
  expect(
    tar(folder, "tzf", TARBALL)
      .match(/(?<=^package\/).*\.tgz$/gm)
      .toSorted(),
  ).toEqual(kept.toSorted());
});

test("no kind of dependency on us is published", () => {
  const us = { "rescript-infix": "0.3.0" };
  const both = { a: "1", ...us };
  expect(
    published({
      dependencies: both,
      devDependencies: us,
      optionalDependencies: us,
      peerDependencies: us,
      peerDependenciesMeta: { "rescript-infix": { optional: true } },
      bundleDependencies: ["rescript-infix", "a"],
    }),
  ).toEqual({ dependencies: { a: "1" }, bundleDependencies: ["a"] });
  const packages = { "": { devDependencies: both }, "node_modules/rescript-infix": {} };
  expect(published({ packages }, shrinkwrapWithoutUs)).toEqual({
    packages: { "": { devDependencies: { a: "1" } } },
  });
});
