import fs from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { rewrite } from "../../src/index.ts";
import { project } from "../support/project.js";

const page = fs.readFileSync(new URL("../../docs/recipes.md", import.meta.url), "utf8");
const recipes = [...page.matchAll(/^```rescript\n([^]*?)^```/gm)].map(([, source], index) => ({
  source,
  file: `src/Recipe${index}.res`,
  annotation: /@@infix.*/.exec(source)[0],
}));
let folder;
let build;

beforeAll(() => {
  folder = project(Object.fromEntries(recipes.map(({ file, source }) => [file, source])), {
    keep: true,
  });
  build = folder.run(["build"]);
});
afterAll(() => folder.remove());

test("the recipes build without a warning, and are formatted", () => {
  expect(recipes.length).toBeGreaterThan(8);
  expect(build).toMatchObject({ status: 0, output: expect.not.stringMatching(/warning/i) });
  expect(recipes.flatMap(({ source }) => rewrite(source).warnings)).toEqual([]);
  expect(folder.run(["format", "--check"])).toMatchObject({ status: 0, output: "" });
});

test.each(recipes)("with $annotation, after has the value of before", async ({ file }) => {
  const script = `import { before, after } from "./${file}.mjs";
console.log(JSON.stringify([await before, await after]));`;
  fs.writeFileSync(folder.path("compare.mjs"), script);
  const [before, after] = JSON.parse(folder.node("compare.mjs"));
  expect(before).not.toBeNull();
  expect(after).toEqual(before);
});
