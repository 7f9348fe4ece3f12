import libraryWidth from "string-width";
import { expect, onTestFinished, test, vi } from "vitest";

test("the widths that spare loading the library are the library's", async () => {
  // Stands for "ask the library", so that only the widths that we give without it are compared.
  vi.doMock("../../src/system/package.ts", () => ({ loadBundle: () => ({ default: () => -1 }) }));
  vi.resetModules();
  onTestFinished(() => {
    vi.doUnmock("../../src/system/package.ts");
    vi.resetModules();
  });
  const { stringWidth } = await import("../../src/system/width.ts");
  const characters = Array.from({ length: 0x20000 }, (_, code) => String.fromCodePoint(code));
  const withTone = characters.filter((one) => /\p{Emoji}/u.test(one)).map((one) => `${one}🏽`);
  const known = [...characters, ...withTone].filter((text) => stringWidth(text) >= 0);
  expect(known).toEqual(expect.arrayContaining(["😀", "👎🏽", "÷", "⊕", "⨝"]));
  expect(known.filter((text) => stringWidth(text) !== libraryWidth(text))).toEqual([]);
});
