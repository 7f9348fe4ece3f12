import libraryWidth from "string-width";
import { expect, test, vi } from "vitest";
import { stringWidth } from "../../src/system/width.ts";

// Stands for "ask the library", so that only the widths that we give without it are compared.
vi.mock("../../src/system/package.ts", () => ({ loadBundle: () => ({ default: () => -1 }) }));

test("the widths that spare loading the library are the library's", () => {
  const characters = Array.from({ length: 0x20000 }, (_, code) => String.fromCodePoint(code));
  const withTone = characters.filter((one) => /\p{Emoji}/u.test(one)).map((one) => `${one}🏽`);
  const known = [...characters, ...withTone].filter((text) => stringWidth(text) >= 0);
  expect(known).toEqual(expect.arrayContaining(["😀", "👎🏽", "÷", "⊕", "⨝"]));
  expect(known.filter((text) => stringWidth(text) !== libraryWidth(text))).toEqual([]);
});
