// Package managers that link a project to packages in a store, which other projects share.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { compiler, managedProject, packedCopy } from "../support/managers.js";
import { CONFIG, configFor, MARKED_TIMES, PLUS, positionOf } from "../support/project.js";

const packed = packedCopy();

const SETTINGS = {
  pnpm: (isOn) => ({ "pnpm-workspace.yaml": `enableGlobalVirtualStore: ${isOn}\n` }),
  Bun: (isOn) => ({ "bunfig.toml": `[install]\nlinker = "isolated"\nglobalStore = ${isOn}\n` }),
};
const MIRROR = { env: { RESCRIPT_INFIX_MIRROR: "1" } };

/** Each entry of the store, with its time, which any write would change. */
const stateOf = (folder) =>
  folder.exec("find", [folder.store, "-printf", "%P %T@\\n"]).stdout.split("\n").toSorted();

function sharing(name, packages, files, store) {
  const folder = managedProject(name, {
    ...SETTINGS[name](true),
    "src/Main.res": MARKED_TIMES,
    ...files,
  });
  if (store) folder.env.npm_config_store_dir = folder.store = folder.path(store);
  folder.manage("add", "-D", ...packages(folder), `rescript-infix@file:${packed.tarball}`);
  expect(fs.realpathSync(folder.path("node_modules/rescript"))).toContain(folder.store);
  folder.builds = (args, options) => {
    fs.rmSync(folder.path("src/Main.res.mjs"), { force: true });
    fs.appendFileSync(folder.path("src/Main.res"), "\n");
    expect(folder.run(args, options)).toMatchObject({ status: 0 });
    return folder.node("src/Main.res.mjs");
  };
  return folder;
}

/** Does what the message says. */
function takeWayOut(folder, name, message) {
  const [, setting, file, command] =
    /set `(.*?)`.* in (\S+), delete node_modules and run `\w+ (\w+)`/.exec(message);
  expect(SETTINGS[name](false)[file]).toContain(setting);
  folder.write(SETTINGS[name](false));
  fs.rmSync(folder.path("node_modules"), { recursive: true });
  folder.manage(command);
}

describe.each(Object.keys(SETTINGS))("with the global store of %s", (name) => {
  test("every command but `enable` works, none writes there, and `enable` says the way out", () => {
    const folder = sharing(name, () => compiler("12.2.0"), { "src/A.res": `${PLUS}let q=1😀2` });
    const before = stateOf(folder);
    expect(folder.builds(["build"])).toBe("12\n");
    expect(folder.standIn("")).toBe(folder.path("node_modules/.rescript-infix/default"));
    const [file, { line, character }] = [
      folder.path("src/A.res"),
      positionOf(folder.read("src/A.res"), "😀2"),
    ];
    const hover = ["hover", file, `${line}`, `${character}`, file, "true"];
    expect(folder.exec(folder.standIn("rescript-editor-analysis.exe"), hover).stdout).toContain(
      "plus(1, 2)",
    );
    expect(folder.exec(folder.standIn("rescript.exe"), ["build"])).toMatchObject({ status: 0 });
    expect(folder.builds(["exec", process.execPath, folder.script("rescript")])).toBe("12\n");
    expect(folder.builds(["build"], MIRROR)).toBe("12\n");
    expect(folder.run(["format"]).status).toBe(0);
    expect(folder.read("src/A.res")).toBe(`${PLUS}let q = 1 😀 2\n`);

    const manifest = folder.read("package.json");
    const [asked, hook] = [{}, { npm_lifecycle_event: "prepare" }].map((env) =>
      folder.run(["enable"], { env }),
    );
    for (const result of [asked, hook])
      expect(result).toMatchObject({
        status: 1,
        stderr: expect.stringContaining(`is in ${name}'s global`),
      });
    expect(folder.run(["disable"]).status).toBe(0);
    expect([folder.read("package.json"), folder.has("node_modules/.rescript-infix")]).toEqual([
      manifest,
      false,
    ]);
    expect(stateOf(folder)).toEqual(before);

    takeWayOut(folder, name, asked.stderr);
    expect(folder.run(["enable"]).status).toBe(0);
    expect(folder.outcome()).toBe("12\n");
  });

  test("a dependency gets only ReScript's own files, and one with operators is refused", () => {
    const library = (title, source) => ({
      [`${title}/package/package.json`]: { name: title, version: "1.0.0" },
      [`${title}/package/rescript.json`]: { ...CONFIG, name: title },
      [`${title}/package/src/${title}.res`]: source,
    });
    const tarball = (folder, title) => {
      folder.exec("tar", ["czf", `${title}.tgz`, "-C", title, "package"]);
      return `${title}@file:${folder.path(`${title}.tgz`)}`;
    };
    const folder = sharing(
      name,
      (at) => [...compiler("12.2.0"), tarball(at, "usual"), tarball(at, "fancy")],
      {
        ...library("usual", "let one = () => 1"),
        ...library("fancy", `${PLUS}let two = () => 1 😀 1`),
        "rescript.json": { ...CONFIG, dependencies: ["usual"] },
      },
    );
    const ourFiles = () =>
      folder.exec("find", [folder.store, "-name", "*.infix*", "-o", "-name", ".rescript-infix*"])
        .stdout;
    expect(folder.builds(["build"])).toBe("12\n");
    folder.write({ "rescript.json": { ...CONFIG, dependencies: ["usual", "fancy"] } });
    const refusals = [{}, MIRROR].map((options) => folder.run(["build"], options));
    for (const { status, output } of refusals)
      expect([status, output]).toEqual([
        1,
        expect.stringMatching(/fancy\.res has operators, and would be built in/),
      ]);
    expect(ourFiles()).toBe("");
    takeWayOut(folder, name, refusals[0].output);
    expect(folder.builds(["build"])).toBe("12\n");
  });
});

test("on ReScript 11 too, and with the store inside the project", () => {
  const files = { "rescript.json": configFor("11.1") };
  const folder = sharing("pnpm", () => ["rescript@11.1.4"], files, ".pnpm-store");
  const before = stateOf(folder);
  expect(folder.run(["enable"]).stderr).toContain("is in pnpm's global");
  expect(folder.builds(["build"])).toBe("12\n");
  expect(folder.run(["format"]).status).toBe(0);
  expect(stateOf(folder)).toEqual(before);
});

test("`pnpm store status` names the enabled package, whose files in the store are unchanged", () => {
  const folder = managedProject("pnpm");
  folder.manage("add", ...compiler("12.2.0"), `rescript-infix@file:${packed.tarball}`);
  const before = stateOf(folder);
  folder.run(["enable"]);
  expect(stateOf(folder)).toEqual(before);
  const status = () => folder.tryTo("store", "status");
  const platform = `@rescript/${process.platform}-${process.arch}`;
  expect(status()).toMatchObject({ status: 1, output: expect.stringContaining(platform) });
  folder.run(["disable"]);
  expect(status().output).not.toContain(platform);
});
