// Completion and quick fixes in the playground, with the keys that a user presses.
import fs from "node:fs";
import path from "node:path";
import { execFileSync } from "node:child_process";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, test } from "vitest";
import { launchChromium } from "../support/chromium.js";
import { ROOT } from "../support/packages.js";

const HEAD = '@@infix(("π", "Math.Constants.pi", {form: "constant"}))\n';
let browser, page;
let visits = 0;

beforeAll(async () => {
  execFileSync(process.execPath, [path.join(ROOT, "scripts/playground.mjs"), "--build"]);
  const dist = path.join(ROOT, "playground/dist");
  browser = await launchChromium();
  page = await browser.newPage();
  // Every request is answered from the built files, so none leaves the browser.
  await page.route("**", (route) => {
    const file = path.join(dist, path.basename(new URL(route.request().url()).pathname));
    return fs.existsSync(file) ? route.fulfill({ path: file }) : route.abort();
  });
});
afterAll(() => browser?.close());

/** Types `text` at the end of the first `lines` lines of `source`. */
async function type(source, lines, text) {
  const fragment = gzipSync(source).toString("base64url");
  await page.goto(`http://localhost/index.html?${++visits}#source=${fragment}`);
  await expectSource().toBe(source);
  await page
    .locator("#source .cm-line")
    .nth(lines - 1)
    .click();
  await page.keyboard.press("End");
  await page.keyboard.type(text);
}

const expectSource = () =>
  expect.poll(async () => (await page.locator("#source .cm-line").allTextContents()).join("\n"));
const expectOptions = () =>
  expect.poll(() => page.locator(".cm-completionLabel").allTextContents());

/** CodeMirror opens its list after a pause, and ignores keys for a moment after that. */
async function enterAfterPause() {
  await page.waitForTimeout(600);
  await page.keyboard.press("Enter");
}

test("Enter after `p => p` ends the line", async () => {
  await type(`${HEAD}let f =`, 2, " p => p");
  await enterAfterPause();
  await expectSource().toBe(`${HEAD}let f = p => p\n`);
});

test.each([' let s = "text"', ' @@infix(("⊕", "f"', ' @@infix(("⊕", "f", {lazyRight: true'])(
  "Enter after %j ends the line",
  async (typed) => {
    await type(`${HEAD}let a = 1;`, 2, typed);
    await enterAfterPause();
    await expectSource().toBe(`${HEAD}let a = 1;${typed}\n`);
  },
);

test("a name is listed above a symbol, and a symbol alone is taken", async () => {
  await type(`${HEAD}let f =`, 2, " pixel => pi");
  await expectOptions().toEqual(["pixel", "π"]);
  await type(`${HEAD}let f =`, 2, " p => pi");
  await expectOptions().toEqual(["π"]);
  await enterAfterPause();
  await expectSource().toBe(`${HEAD}let f = p => π`);
});

test("a value leaves the lines below alone", async () => {
  const [head, below] = ['@@infix(("⊕", "f", {', '\nlet a = 1\nlet b = "x"'];
  await type(head + below, 1, 'sameAs: "');
  await page.locator(".cm-completionLabel").getByText('"*"', { exact: true }).click();
  await expectSource().toBe(`${head}sameAs: "*"${below}`);
});

test("an unclosed function's name gets its module's names", async () => {
  await type('@@infix(("<->",\nmodule Vec = { let sub = 1 }\nlet other = "x"', 1, ' "Vec.');
  await expectOptions().toEqual(["sub"]);
});

test("a recipe is one click away", async () => {
  await type("let n = a ?? b", 1, "");
  await page.locator("#actions").getByRole("button", { name: "Option.getOr" }).click();
  await expectSource().toMatch(/^@@infix\(\("\?\?", "Option.getOr".*\n\nlet n = a \?\? b$/);
});
