import fs from "node:fs";
import { expect, test } from "vitest";
import { installedProject, MARKED_TIMES } from "../support/project.js";

const WORK = "node_modules/.rescript-infix";

function enabled() {
  const folder = installedProject({ "src/A.res": MARKED_TIMES });
  expect(folder.run(["enable"]).status).toBe(0);
  const caches = () => folder.list(WORK).filter((name) => name.endsWith(".bytecode"));
  const check = () => folder.plain(["rescript", "format", "--check"]);
  folder.write({ "src/B.res": "let b=1" });
  expect(check().output).toContain("Formatting check failed for 1 file.");
  const cache = folder.path(`${WORK}/${caches().find((name) => name.startsWith("format"))}`);
  return { folder, cache, check };
}

test("a cache is written once, and again after any damage", () => {
  const { cache, check } = enabled();
  const [first, wanted] = [fs.statSync(cache), check()];
  expect(fs.statSync(cache).ino).toBe(first.ino);
  const bytes = fs.readFileSync(cache);
  const flipped = bytes.map((byte, at) => (at > bytes.length / 2 ? ~byte : byte));
  for (const damaged of ["", bytes.subarray(0, bytes.length >> 1), flipped]) {
    fs.writeFileSync(cache, damaged);
    expect(check()).toEqual(wanted);
    expect(fs.readFileSync(cache).equals(Buffer.from(damaged))).toBe(false);
  }
});

test("a new bundle of the same length does not run the old one's bytecode", () => {
  const { folder, check } = enabled();
  const bundle = "node_modules/rescript-infix/dist/format.cjs";
  const text = folder.read(bundle);
  for (const word of ["older", "newer"]) {
    folder.write({ [bundle]: `${text};console.log("${word}")` });
    expect(check().stdout).toBe(`${word}\n`);
  }
});

test("a cache that cannot be written costs nothing but time", () => {
  const { cache, check } = enabled();
  const wanted = check();
  fs.rmSync(cache);
  fs.mkdirSync(cache);
  expect(check()).toEqual(wanted);
});
