import { expect } from "vitest";
import { rewrite } from "../../src/index.ts";
import { treeOf } from "./compiler.js";

export async function expectSameTree(source, plain, version) {
  const { code, diagnostics } = rewrite(source);
  expect(diagnostics).toEqual([]);
  expect(code.split("\n")).toHaveLength(source.split("\n").length);
  const [found, wanted] = await Promise.all([code, plain].map((text) => treeOf(text, version)));
  expect(wanted, "the compiler takes the plain program").toBeDefined();
  expect(found, code).toBe(wanted);
}
