// Paths and names: one spelling for each file, and the packages that a configuration names.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { packagesOf, workspaceRoot } from "../src/rescript/project.ts";
import { Scratch } from "../src/system/scratch.ts";
import { ROOT } from "./support/packages.js";
import { Folder } from "./support/project.js";

test("one function makes paths real", () => {
  const at = (name) => path.join(ROOT, "src", name);
  const users = fs
    .readdirSync(at(""), { recursive: true })
    .filter((name) => /\.m?ts$/.test(name) && /\brealpath/.test(fs.readFileSync(at(name), "utf8")));
  expect(users).toEqual(["system/real-path.ts"]);
});

test("temporary files whose names macOS takes for one get folders of their own", () => {
  const scratch = new Scratch();
  const names = ["divider.res", "Divider.res", "DIVIDER.res", "caf\u00e9.res", "cafe\u0301.res"];
  const copies = names.map((name) => scratch.copy(name, name));
  expect(copies.map((copy) => path.basename(copy))).toEqual(names);
  expect(new Set(copies.map((copy) => copy.normalize("NFD").toLowerCase())).size).toBe(5);
  scratch.clear();
  expect(copies.map(path.dirname).filter(fs.existsSync)).toEqual([]);
});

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
