import fs from "node:fs";
import { expect, test } from "vitest";
import { packagesOf, workspaceRoot } from "../../../src/rescript/project/config.ts";
import { Folder } from "../../support/project.js";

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
