// Drives the built playground in Chromium. Every test also checks that the page asked for nothing
// outside its own folder, and logged no error.
import { execFileSync, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import lzString from "lz-string";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect } from "vitest";
import { onTestFinished, test } from "vitest";
import { readExamples, recipesIn } from "../../playground/examples.mjs";
import { rewrite } from "../../src/index.ts";
import { launchChromium } from "../support/chromium.js";
import { ROOT } from "../support/packages.js";

const SCRIPT = path.join(ROOT, "scripts/playground.mjs");
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
const read = (file) => fs.readFileSync(path.join(ROOT, file), "utf8");

const { Recipes, Tour } = readExamples(ROOT);
const DEFAULT = '@@infix(("??", "Option.getOr", {looserThan: "||"}))\nlet n = a || b ?? zero';
const UNMARKED = '@@infix(("+", "add"))\nlet add = (a, b) => a - b\nlet n = 1 + 2';

// The tests share one tab, since opening one takes longer than most of them do.
let browser, server, page;
/** The URL of the built files, and the URL that the current test may load from. */
let home, base;
let visits = 0;
const faults = [];

beforeAll(async () => {
  execFileSync(process.execPath, [SCRIPT, "--build"]);
  const dist = path.join(ROOT, "playground/dist");
  // The files are served from a folder below the root, where only relative URLs find them.
  const files = new Map(
    fs.readdirSync(dist).map((name) => [`/folder/${name}`, fs.readFileSync(path.join(dist, name))]),
  );
  server = http.createServer(({ url }, response) => {
    const file = url.replace(/\/\?\d+$/, "/index.html");
    if (!files.has(file)) response.writeHead(404).end();
    else
      response.writeHead(200, { "content-type": TYPES[path.extname(file)] }).end(files.get(file));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  home = `http://127.0.0.1:${server.address().port}/folder/`;
  browser = await launchChromium();
  page = await browser.newPage({ permissions: ["clipboard-read", "clipboard-write"] });
  await page.context().route(
    ({ href }) => !href.startsWith(base),
    (route) => (faults.push(route.request().url()), route.abort()),
  );
  page.on("pageerror", (error) => faults.push(error.message));
  // A request that the page's content security policy blocks shows here.
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
});

beforeEach(() => void (base = home));
afterEach(() => expect(faults.splice(0)).toEqual([]));

afterAll(async () => {
  await browser?.close();
  server?.close();
});

const fragmentOf = (source) => `#source=${gzipSync(source).toString("base64url")}`;
const sourceOf = (url) => gunzipSync(Buffer.from(url.split("#source=")[1], "base64url")).toString();

// The usual window is tall, since CodeMirror draws only the lines that are near the screen.
async function visit(fragment = "", { width = 1280, height = 1600, colorScheme = "light" } = {}) {
  await page.setViewportSize({ width, height });
  await page.emulateMedia({ colorScheme });
  await page.mouse.move(0, 0);
  // A new query makes the browser load the page afresh, which a new fragment alone does not.
  await page.goto(`${base}?${++visits}${fragment}`);
  await page.locator("#tree-caption:not(:empty)").waitFor();
}

const open = (source, options) => visit(fragmentOf(source), options);
const texts = (selector) => page.locator(selector).allTextContents();
const textIn = async (side) => (await texts(`#${side} .cm-line`)).join("\n");
const expectText = (side) => expect.poll(() => textIn(side));
const expectAll = (selector) => expect.poll(() => texts(selector));
const token = (side, text) => page.locator(`#${side}`).getByText(text, { exact: true });

async function press(...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

const pressIn = async (side, ...keys) => {
  await page.locator(`#${side} .cm-content`).focus();
  await press(...keys);
};

/** The drawn tree, written with parentheses. */
const expectTree = () =>
  expect.poll(() =>
    page.locator("#tree").evaluate((frame) => {
      const write = ({ children: [label, operands] }) =>
        operands
          ? `(${[...operands.children].map(write).join(` ${label.textContent} `)})`
          : label.textContent;
      return frame.querySelector("li") && write(frame.querySelector("li"));
    }),
  );

describe("the files", () => {
  test("the script serves the page on 127.0.0.1", async () => {
    const child = spawn(process.execPath, [SCRIPT], { env: { ...process.env, PORT: "0" } });
    onTestFinished(() => void child.kill());
    const [said] = await Promise.race([once(child.stdout, "data"), once(child, "exit")]);
    expect(String(said)).toMatch(/http:\/\/127\.0\.0\.1:\d+\//);
    [base] = /http\S+/.exec(said);
    await visit();
    await expectText("source").toBe(Recipes[0].source);
  });

  test("the npm package leaves the playground out", () => {
    const { files, dependencies } = JSON.parse(read("package.json"));
    expect([...files, ...Object.keys(dependencies)].join()).not.toMatch(/playground|codemirror/);
  });
});

describe("the menu", () => {
  test("names each block by its heading", () => {
    const block = (code, language = "rescript") => `\`\`\`${language}\n${code}\n\`\`\``;
    const parts = [
      "## A `<&>`",
      block("a"),
      block("# no", "sh"),
      block("b"),
      "## B",
      "### C",
      block("c"),
    ];
    expect(recipesIn(parts.join("\n\n"))).toEqual([
      { name: "A <&> (1)", source: "a\n" },
      { name: "A <&> (2)", source: "b\n" },
      { name: "C", source: "c\n" },
    ]);
  });

  test("starts at the first recipe, and opens every recipe and file of the tour", async () => {
    expect(Recipes).toHaveLength(read("docs/recipes.md").match(/^\s*```rescript\b/gm).length);
    expect(Tour.map(({ name }) => name)).toContain("Emoji.res");
    const examples = [...Recipes, ...Tour];
    const mostLines = Math.max(...examples.map(({ source }) => source.split("\n").length));
    await visit("", { height: 400 + 40 * mostLines });
    await expectText("source").toBe(Recipes[0].source);
    await expectAll("optgroup option").toEqual(examples.map(({ name }) => name));
    for (const [index, { source }] of examples.entries()) {
      await page.selectOption("#examples", { index: index + 1 });
      await expectText("source").toBe(source);
      await expectText("calls").toBe(rewrite(source).code);
    }
  });

  test("replaces the source in a way that can be undone", async () => {
    await open(DEFAULT);
    await expectAll("option:checked").toEqual(["Your source"]);
    await page.selectOption("#examples", "Emoji.res");
    await expectText("source").toContain("😀");
    await pressIn("source", "ControlOrMeta+z");
    await expectText("source").toBe(DEFAULT);
  });
});

describe("the editors", () => {
  test("the plain calls follow the typing, are coloured too, and cannot be edited", async () => {
    await open(DEFAULT);
    await pressIn("calls", "ControlOrMeta+End", "Backspace", "x");
    await expectText("calls").toBe("\nlet n = Option.getOr(a || b, zero)");
    await pressIn("source", "ControlOrMeta+End");
    await page.keyboard.type(" ?? 1");
    await expectText("calls").toBe("\nlet n = Option.getOr(Option.getOr(a || b, zero), 1)");
    await expectAll("#source .colour-operator").toEqual(["=", "||", "??", "??"]);
    await expectAll("#calls .colour-function").toEqual(["getOr", "getOr"]);
  });

  test("the cursor on either side marks its counterpart", async () => {
    await open(DEFAULT.replaceAll("??", "😀"));
    for (const [side, clicked, other, marked] of [
      ["source", "zero", "calls", ["zero"]],
      ["source", "😀", "calls", ["Option.getOr"]],
      ["source", "looserThan", "calls", []],
      ["calls", "getOr", "source", ["😀"]],
      ["calls", "zero", "source", ["zero"]],
    ]) {
      await token(side, clicked).click();
      await expectAll(`#${other} .counterpart`).toEqual(marked);
      await expectAll(`#${side} .counterpart`).toEqual([]);
    }
  });

  test("a counterpart far down is scrolled into view", async () => {
    const source = DEFAULT + "\nlet x = 1".repeat(500) + "\nlet y = last";
    await open(source, { height: 700 });
    await pressIn("source", "ControlOrMeta+End");
    await expectAll("#calls .counterpart").toEqual(["last"]);
  });

  test("hover explains an operator and an option, by pointer and by key", async () => {
    await open(DEFAULT);
    await pressIn("source", "ControlOrMeta+i");
    await expectAll(".hover pre").toEqual(["Option.getOr(a || b, zero)"]);
    await press("Escape");
    await expectAll(".hover").toEqual([]);
    await token("source", "looserThan").hover();
    await expectAll(".hover").toEqual([expect.stringContaining("bind just looser")]);
  });

  test("completion offers an operator by its function's name", async () => {
    await open(DEFAULT);
    await pressIn("source", "ControlOrMeta+End");
    await page.keyboard.insertText(" get");
    await page.locator(".cm-completionLabel", { hasText: "??" }).click();
    await expectText("source").toBe(`${DEFAULT} ??`);
  });
});

describe("problems", () => {
  test("an error is underlined and listed, and holds back the tree and the link", async () => {
    await open(`${DEFAULT} <|> 1`);
    await expectAll(".cm-lintRange-error").toEqual(["<|>"]);
    await expectAll(".problem.error").toEqual([expect.stringContaining("not a declared")]);
    await expectAll("#tree-caption").toEqual([expect.stringContaining("has an error")]);
    expect(await page.isVisible("#incomplete")).toBe(true);
    expect(await page.getAttribute("#try", "href")).toBe(null);
  });

  test("a source without annotations still gets its syntax errors", async () => {
    await open("let n = a <|> b");
    await expectAll(".problem.error").toEqual([expect.stringContaining("line 1")]);
  });

  test("a source that is nested too deeply gets an error", async () => {
    await open(`${DEFAULT} ?? ${"(".repeat(5000)}`);
    await expectAll(".problem.error").toEqual([expect.stringContaining("limit")]);
  });

  test("a warning's tooltip has its fix", async () => {
    await open(UNMARKED);
    await page.locator(".cm-lintRange-warning").hover();
    await page.locator(".cm-tooltip").getByRole("button", { name: "Write @@infix!" }).click();
    await expectText("source").toBe(UNMARKED.replace("@@infix", "@@infix!"));
    await expectAll(".problem").toEqual([]);
  });
});

describe("the tree", () => {
  test("regroups while a level is changed in the annotation", async () => {
    await open(DEFAULT);
    await expectTree().toBe("((a || b) ?? zero)");
    await token("source", "looserThan").dblclick();
    await page.keyboard.type("tighterThan");
    await expectTree().toBe("(a || (b ?? zero))");
  });

  test("follows the cursor on either side, through parentheses and into calls", async () => {
    await open(`${DEFAULT}\nlet m = (one + 2) * f(x ?? inner)`);
    await token("source", "one").click();
    await expectTree().toBe("((one + 2) * f(x ?? inner))");
    await token("calls", "inner").click();
    await expectTree().toBe("(x ?? inner)");
  });

  test("is not drawn for a very long chain", async () => {
    await open(DEFAULT + " ?? 1".repeat(3000));
    await expectAll("#tree-caption").toEqual([expect.stringContaining("too many")]);
    await expectTree().toBe(null);
  });
});

describe("links", () => {
  test("the address follows the source, and the copied link opens it", async () => {
    await open(DEFAULT);
    await pressIn("source", "ControlOrMeta+End");
    await page.keyboard.insertText(" // 😀");
    await expect.poll(() => sourceOf(page.url())).toBe(`${DEFAULT} // 😀`);
    await page.click("#copy");
    await expectAll("#message").toEqual(["The link is copied."]);
    const link = await page.evaluate(() => navigator.clipboard.readText());
    expect(link).toBe(page.url());
    await visit(new URL(link).hash);
    await expectText("source").toBe(`${DEFAULT} // 😀`);
  });

  test("the link to ReScript's playground holds the plain calls", async () => {
    await open(DEFAULT);
    const code = lzString.compressToEncodedURIComponent("\nlet n = Option.getOr(a || b, zero)");
    expect(await page.getAttribute("#try", "href")).toBe(
      `https://rescript-lang.org/try?code=${code}`,
    );
  });

  const good = fragmentOf(DEFAULT);
  const hashOf = (_, index) => createHash("sha256").update(String(index)).digest("base64url");
  const incompressible = `/*\n${Array.from({ length: 1000 }, hashOf).join("\n")}\n*/`;

  test.each([
    ["that is cut short", good.slice(0, -6), "damaged"],
    [
      "with one letter changed",
      good.slice(0, 40) + (good[40] === "A" ? "B" : "A") + good.slice(41),
      "damaged",
    ],
    ["that is not base64", "#source=%%%<b>", "damaged"],
    ["of another kind", "#other", "damaged"],
    ["that is huge", fragmentOf(incompressible), "more than"],
    ["that unpacks to 20 MB", fragmentOf("a".repeat(20_000_000)), "more than"],
  ])("a link %s gets a message, and the first recipe", async (_, fragment, words) => {
    await visit(fragment);
    await expectAll("#message").toEqual([expect.stringContaining(words)]);
    await expectText("source").toBe(Recipes[0].source);
  });

  test("on an open page, a good link replaces the source and a bad one keeps it", async () => {
    await open(UNMARKED);
    await page.goto(new URL(good, page.url()).href);
    await expectText("source").toBe(DEFAULT);
    await page.goto(new URL(good.slice(0, -6), page.url()).href);
    await expectAll("#message").toEqual([expect.stringContaining("damaged")]);
    await expectText("source").toBe(DEFAULT);
  });

  test("a source that is too large gets a message, and no link that would not open", async () => {
    await open(DEFAULT);
    await pressIn("source", "ControlOrMeta+a");
    await page.keyboard.insertText(incompressible.replaceAll("\n", " "));
    await page.click("#copy");
    await expectAll("#message").toEqual([expect.stringContaining("too large for a link")]);
    await expect.poll(() => new URL(page.url()).hash).toBe("");
  });

  test("HTML in a source stays text in the editors, the tree, hovers and messages", async () => {
    const html = "<img src=x onerror=alert(1)>";
    const source = `@@infix(("<img>", "f"))\nlet n = a <img> "${html}"\n@@infix(("${html}", "f"))`;
    await open(source);
    await pressIn("source", "ControlOrMeta+i");
    await expectAll(".hover pre").toEqual([`f(a, "${html}")`]);
    await expectTree().toBe(`(a <img> "${html}")`);
    await expectAll(".problem").toContainEqual(expect.stringContaining(html));
    await expectText("calls").toContain(html);
    expect(await page.locator("img:not(.cm-widgetBuffer)").count()).toBe(0);
  });
});

describe("access", () => {
  test("Tab passes through every part, and Shift+Tab comes back", async () => {
    // Without a warning, there is one action to stop at.
    const source = DEFAULT.replace("a || b", "a");
    await open(source);
    const stops = ["examples", "copy", "try", "source", "actions", "calls", "tree"];
    const focused = () => page.evaluate(() => document.activeElement.closest("[id]")?.id);
    for (const [key, expected] of [
      ["Tab", stops],
      ["Shift+Tab", stops.toReversed().slice(1)],
    ])
      for (const id of expected) {
        await press(key);
        expect(await focused()).toBe(id);
      }
    await expectText("source").toBe(source);
  });

  test("keys alone reach a problem and apply its fix", async () => {
    await open(UNMARKED);
    await pressIn("source", "F8", "ControlOrMeta+.");
    await expectAll("#actions :focus").toEqual(["Write @@infix!"]);
    await press("Escape", "ControlOrMeta+.", "Enter");
    await expectText("source").toBe(UNMARKED.replace("@@infix", "@@infix!"));
    expect(await page.locator("#source .cm-content:focus").count()).toBe(1);
  });

  test("a phone's page never scrolls sideways", async () => {
    const long = "x".repeat(200);
    const source = `${DEFAULT} ?? ${long} ?? ${long} ?? ${long}\n@@infix(("${long}", "f"))`;
    await open(source, { width: 375, height: 667 });
    const overflow = () =>
      page.locator("html").evaluate(({ scrollWidth, clientWidth }) => scrollWidth - clientWidth);
    await pressIn("source", "ControlOrMeta+i");
    await page.locator(".hover").waitFor();
    expect(await overflow()).toBe(0);
    for (const name of ["Options.res", "JsonParser.res"]) {
      await page.selectOption("#examples", name);
      expect(await overflow()).toBe(0);
    }
    const [above, below] = await Promise.all(
      ["#source", "#calls"].map((id) => page.locator(id).boundingBox()),
    );
    expect(below.y).toBeGreaterThan(above.y + above.height);
  });

  test.each(["light", "dark"])("every colour is readable in the %s scheme", async (colorScheme) => {
    await open(read("examples/tour/src/JsonParser.res"), { colorScheme });
    const coloursOf = (selector, property) =>
      page
        .locator(selector)
        .evaluateAll((all, name) => all.map((one) => getComputedStyle(one)[name]), property);
    const [background] = (await coloursOf(".source", "backgroundColor")).map(luminance);
    const inks = [...new Set(await coloursOf(".cm-line span", "color"))].map(luminance);
    expect(background > 0.5).toBe(colorScheme === "light");
    expect(inks.length).toBeGreaterThan(5);
    for (const ink of inks)
      expect(
        (Math.max(ink, background) + 0.05) / (Math.min(ink, background) + 0.05),
      ).toBeGreaterThan(4.5);
  });
});

/** WCAG's relative luminance of a colour such as `rgb(1, 2, 3)`. */
function luminance(colour) {
  const [red, green, blue] = colour
    .match(/\d+/g)
    .map((byte) => (byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}
