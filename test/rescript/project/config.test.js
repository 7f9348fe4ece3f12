import fs from "node:fs";
import { expect, test } from "vitest";
import { namespaceOf, packagesOf, workspaceRoot } from "../../../src/rescript/project/config.ts";
import { workspacePatterns } from "../../../src/rescript/project/workspace.ts";
import { Folder, project } from "../../support/project.js";

test("a dependency may be written as `{name, features}`", () => {
  const dependencies = [{ name: "maths", features: ["trig"] }, { features: [] }, null, 3];
  const folder = new Folder({
    "rescript.json": { name: "root", dependencies },
    "maths/package.json": { name: "maths" },
    "maths/rescript.json": { name: "maths" },
  });
  fs.mkdirSync(folder.path("node_modules"));
  fs.symlinkSync("../maths", folder.path("node_modules/maths"));
  expect(packagesOf(folder.root)).toEqual([folder.root, folder.path("maths")]);
  expect(workspaceRoot(folder.path("maths"))).toBe(folder.root);
});

test.each(["12.2", "11.1"])("a namespace is spelt as ReScript %s spells it", (modules) => {
  for (const config of [{ name: "@s/my-2d.js_x", namespace: true }, { namespace: "a.b-c" }]) {
    const folder = project({ "src/A.res": "let a = 1" }, { modules, config });
    folder.run(["build"]);
    expect(folder.list("lib/bs")).toContain(`${namespaceOf(config)}.mlmap`);
  }
});

test.each([
  { "package.json": { workspaces: ["a/*", "!a/b"] } },
  { "package.json": { workspaces: { packages: ["a/*", "!a/b"] } } },
  {
    "pnpm-workspace.yaml":
      "# Ours\r\npackages:\r\n  - a/* # all\r\n\r\n  - '!a/b'\r\ncatalog:\r\n  x: 1\r\n",
  },
  { "pnpm-workspace.yaml": 'other:\n- x\npackages:\n- "a/*"\n- "!a/b"\n' },
  { "pnpm-workspace.yaml": 'packages: [a/*, "!a/b"]' },
])("a workspace's patterns are read from %j", (files) =>
  expect(workspacePatterns(new Folder(files).root)).toEqual(["a/*", "!a/b"]),
);
