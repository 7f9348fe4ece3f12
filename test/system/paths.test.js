// Paths and names: each file has one spelling.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { Scratch } from "../../src/system/scratch.ts";
import { ROOT } from "../support/packages.js";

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
