// Drives the built playground in Chromium and in Firefox. Every test also checks that the page asked
// for nothing outside its own folder, and logged no error.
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
import { OPTION_NAMES } from "../../src/scope/options.ts";
import { launchChromium } from "../support/chromium.js";
import { launchFirefox } from "../support/firefox.js";
import { ROOT } from "../support/packages.js";
import { Folder } from "../support/project.js";

// The script runs in a copy, since other tests read playground/dist while these build it again.
const copy = new Folder({}, { keep: true });
const SCRIPT = copy.path("scripts/playground.mjs");
const BROWSERS = { Chromium: launchChromium, Firefox: launchFirefox };
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
const DIST = copy.path("playground/dist");
const REPOSITORY = { GITHUB_SERVER_URL: "https://example.com", GITHUB_REPOSITORY: "owner/name" };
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

const build = (env) =>
  execFileSync(process.execPath, [SCRIPT, "--build"], {
    env: { ...process.env, GITHUB_REPOSITORY: "", ...env },
  });

/** The built files, by their paths on the tests' server. */
let files;

beforeAll(async () => {
  const filter = (file) => !file.endsWith("playground/dist");
  for (const name of "README.md docs examples/tour/src playground scripts src tsconfig.json package.json".split(
    " ",
  ))
    fs.cpSync(path.join(ROOT, name), copy.path(name), { recursive: true, filter });
  fs.symlinkSync(path.join(ROOT, "node_modules"), copy.path("node_modules"));
  build();
  // The files are served from a folder below the root, where only relative URLs find them.
  files = new Map(
    fs
      .readdirSync(DIST, { recursive: true })
      .filter((name) => path.extname(name))
      .map((name) => [`/folder/${name}`, fs.readFileSync(path.join(DIST, name))]),
  );
  server = http.createServer(({ url }, response) => {
    const file = url.replace(/\/\?\d+$/, "/index.html");
    const type = TYPES[path.extname(file)] ?? "image/png";
    if (!files.has(file)) response.writeHead(404).end();
    else response.writeHead(200, { "content-type": type }).end(files.get(file));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  home = `http://127.0.0.1:${server.address().port}/folder/`;
});

async function startBrowser(name) {
  browser = await BROWSERS[name]();
  const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"] });
  page = await context.newPage();
  await context.route(
    ({ href }) => !href.startsWith(base),
    (route) => (faults.push(route.request().url()), route.abort()),
  );
  page.on("pageerror", (error) => faults.push(error.message));
  // A request that the page's content security policy blocks shows here.
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
}

beforeEach(() => void (base = home));
afterEach(() => expect(faults.splice(0)).toEqual([]));
afterAll(() => {
  server?.close();
  copy.remove();
});

const fragmentOf = (source) => `#source=${gzipSync(source).toString("base64url")}`;
const sourceOf = (url) => gunzipSync(Buffer.from(url.split("#source=")[1], "base64url")).toString();

// The usual window is tall, since CodeMirror draws only the lines that are near the screen.
async function visit(fragment = "", { width = 1280, height = 1600, colorScheme = "light" } = {}) {
  await page.setViewportSize({ width, height });
  await page.emulateMedia({ colorScheme });
  await page.mouse.move(0, 0);
  // Each test starts as a new tab would, without drafts.
  await page.evaluate(() => location.protocol === "http:" && sessionStorage.clear());
  // A new query makes the browser load the page afresh, which a new fragment alone does not.
  await page.goto(`${base}?${++visits}${fragment}`);
  await started();
}

const started = () => page.locator("#tree-caption:not(:empty)").waitFor();
const reload = () => page.reload().then(started);
// Playwright's own `goBack` never returns in Firefox if the page stays the same.
const go = (steps) => page.evaluate((by) => history.go(by), steps);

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

async function append(text) {
  await pressIn("source", "ControlOrMeta+End");
  await page.keyboard.insertText(text);
}

const pick = (label) => page.selectOption("#examples", { label });
const OWN = 'optgroup[label="Your sources"] option';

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
  test("the npm package leaves the playground out", () => {
    const { files, dependencies } = JSON.parse(read("package.json"));
    expect([...files, ...Object.keys(dependencies)].join()).not.toMatch(/playground|codemirror/);
  });

  test("a recipe gets the name and the paragraphs of its section, and of the one above", () => {
    const block = (code, language = "rescript") => `\`\`\`${language}\n${code}\n\`\`\``;
    const parts = [
      "# Page",
      "Top.",
      "## A `<&>`",
      "See [x](x.md#y).",
      block("a"),
      block("# no", "sh"),
    ];
    const recipes = recipesIn([...parts, "### B", block("b"), "After `<b>`."].join("\n\n"));
    expect(recipes).toMatchObject([
      { name: "A <&>", source: "a\n", explanation: expect.not.stringMatching(/Top|After/) },
      { name: "A <&> · B", source: "b\n" },
    ]);
    expect(recipes[1].explanation).toContain(
      '<p>See <a href="docs/x.html#y">x</a>.</p>\n<p>After <code>&lt;b&gt;</code>.</p>',
    );
    expect(() => recipesIn([...parts, block("b")].join("\n\n"))).toThrow("two recipes");
  });

  test("no two examples have one name, or differ only by a number", () => {
    const names = [...Recipes, ...Tour].map(({ name }) => name.replace(/\d/g, ""));
    expect(names).toEqual([...new Set(names)]);
  });

  test("every link in the docs and the explanations leads to a built file, and to its heading", () => {
    const pages = [...files].filter(([name]) => name.endsWith(".html"));
    const explanations = Recipes.map(({ explanation }) => ["/folder/index.html", explanation]);
    const links = [...pages, ...explanations].flatMap(([name, html]) =>
      [...String(html).matchAll(/<(?:a|img|link) [^>]*?(?:href|src)="([^"]*)"/g)]
        .map(([, target]) => new URL(target, `file://${name}`))
        .filter(({ protocol }) => protocol === "file:"),
    );
    const isBroken = ({ pathname, hash }) =>
      !files.get(pathname)?.includes(hash && ` id="${decodeURIComponent(hash.slice(1))}"`);
    expect(links.filter(isBroken).map(String)).toEqual([]);
    expect(links.filter(({ hash }) => hash).length).toBeGreaterThan(20);
  });

  test("the docs link to the repository only where a workflow gives its address", () => {
    expect(String(files.get("/folder/README.html"))).not.toContain(">Repository<");
    build(REPOSITORY);
    expect(copy.read("playground/dist/README.html")).toContain('"https://example.com/owner/name"');
  });
});

describe.each(Object.keys(BROWSERS))("in %s", (browserName) => {
  beforeAll(() => startBrowser(browserName));
  afterAll(() => browser?.close());

  describe("the page", () => {
    test("says what it is, and its link opens the docs", async () => {
      await visit();
      await expectAll("#about").toEqual([expect.stringContaining("infix operators in ReScript")]);
      const [docs] = await Promise.all([page.context().waitForEvent("page"), page.click("#docs")]);
      onTestFinished(() => docs.close());
      await docs.getByRole("link", { name: "The language", exact: true }).click();
      await docs.getByRole("heading", { name: "The mark" }).waitFor();
    });

    test("the script serves the page on 127.0.0.1", async () => {
      const child = spawn(process.execPath, [SCRIPT], { env: { ...process.env, PORT: "0" } });
      onTestFinished(() => void child.kill());
      const [said] = await Promise.race([once(child.stdout, "data"), once(child, "exit")]);
      expect(String(said)).toMatch(/http:\/\/127\.0\.0\.1:\d+\//);
      [base] = /http\S+/.exec(said);
      await visit();
      await expectText("source").toBe(Recipes[0].source);
      expect((await fetch(await page.locator("#docs").evaluate(({ href }) => href))).status).toBe(
        200,
      );
    });
  });

  describe("the menu", () => {
    test("starts at the first recipe, and opens every recipe and file of the tour", async () => {
      expect(Recipes).toHaveLength(read("docs/recipes.md").match(/^\s*```rescript\b/gm).length);
      expect(Tour.map(({ name }) => name)).toContain("Emoji.res");
      const examples = [...Recipes, ...Tour];
      const mostLines = Math.max(...examples.map(({ source }) => source.split("\n").length));
      await visit("", { height: 400 + 40 * mostLines });
      await expectText("source").toBe(Recipes[0].source);
      await expectAll("optgroup option").toEqual(examples.map(({ name }) => name));
      for (const [index, { source }] of examples.entries()) {
        await page.selectOption("#examples", { index });
        await expectText("source").toBe(source);
        await expectText("calls").toBe(rewrite(source).code);
      }
    });

    test("an example has its explanation, which stays while it is edited", async () => {
      await open(DEFAULT);
      await expectAll("#explanation").toEqual([""]);
      await pick(Recipes[0].name);
      await append("// Mine");
      await expectAll("#explanation").toEqual([expect.stringContaining("As in JavaScript")]);
      await pressIn("source", "ControlOrMeta+z", "ControlOrMeta+z");
      await expectText("source").toBe(DEFAULT);
      await expectAll("#explanation").toEqual([""]);
    });
  });

  describe("one's own text", () => {
    const MINE = `${DEFAULT} // mine`;
    const NAME = "Yours: let n = a || b ?? zero // mine";

    /** The page never gets to the pause after which it writes the address. */
    async function typeWithoutPause() {
      await open(DEFAULT);
      await page.evaluate(() => {
        const { setTimeout: real } = window;
        window.setTimeout = (work, delay) => (delay >= 300 ? 0 : real(work, delay));
      });
      await append(" // mine");
      await expectAll("option:checked").toEqual([NAME]);
      expect(sourceOf(page.url())).toBe(DEFAULT);
    }

    test("outlasts a reload right after typing, and the address catches up", async () => {
      await typeWithoutPause();
      await reload();
      await expectText("source").toBe(MINE);
      await expect.poll(() => sourceOf(page.url())).toBe(MINE);
    });

    test.each([false, true])(
      "comes back with Back after an example; reloaded: %s",
      async (reloads) => {
        await typeWithoutPause();
        await pick("Emoji.res");
        if (reloads) await reload();
        await expectText("source").toContain("😀");
        await go(-1);
        await expectText("source").toBe(MINE);
        await go(1);
        await expectText("source").toContain("😀");
      },
    );

    test("stays in the menu after a reload, beside an example that was edited since", async () => {
      await typeWithoutPause();
      await pick("Emoji.res");
      await append("// more");
      await pick("Sets.res");
      await reload();
      await expectAll(OWN).toEqual(["Yours: // more", NAME]);
      await pick(NAME);
      await expectText("source").toBe(MINE);
      // Undo would write the example over it.
      expect(await page.isDisabled("#undo")).toBe(true);
      await append("!");
      await expectAll(OWN).toEqual(["Yours: // more", `${NAME}!`]);
    });

    test("outlasts a reload though it is too large for a link", async () => {
      await open(DEFAULT);
      await append(`\n// ${"x".repeat(100_000)}\n// end`);
      await expect.poll(() => new URL(page.url()).hash).toBe("");
      await reload();
      await expectAll("option:checked").toEqual(["Yours: // end"]);
    });

    test.each([
      [
        "blocked",
        () => Object.defineProperty(window, "sessionStorage", { get: () => null.blocked }),
      ],
      ["full", () => void (Storage.prototype.setItem = () => null.full)],
    ])("is kept by the page and the address where storage is %s", async (kind, spoil) => {
      await open(DEFAULT);
      if (kind === "blocked") await page.evaluate(() => sessionStorage.clear());
      await page.evaluate(`void (${spoil})()`);
      await append(" // mine");
      await pick("Emoji.res");
      await pick(NAME);
      await expect.poll(() => sourceOf(page.url())).toBe(MINE);
      await go(-1);
      await expectText("source").toContain("😀");
      await go(-1);
      await expectText("source").toBe(MINE);
      await expect.poll(() => sourceOf(page.url())).toBe(MINE);
      await reload();
      await expectText("source").toBe(MINE);
    });

    test.each(["", fragmentOf(DEFAULT), "#damaged"])(
      "a fresh page has nothing to undo (%#)",
      async (at) => {
        await visit(at);
        const source = await textIn("source");
        expect(await page.isDisabled("#undo")).toBe(true);
        await pressIn("source", "ControlOrMeta+z", "ControlOrMeta+End");
        await page.keyboard.insertText("1");
        await expectText("source").toBe(`${source}1`);
      },
    );

    test("a phone undoes and redoes with buttons, also the choice of an example", async () => {
      await open(DEFAULT, { width: 375, height: 667 });
      await append(" // mine");
      await pick("Emoji.res");
      for (const [button, source] of [
        ["#undo", MINE],
        ["#undo", DEFAULT],
        ["#redo", MINE],
      ]) {
        await page.click(button);
        await expectText("source").toBe(source);
      }
    });
  });

  describe("an annotation with an error", () => {
    const USE = "let n = a || b ?? zero";
    const UNKNOWN = /^The annotation on line 1 has an error, so .* is not known\.$/;

    test.each([
      '@@infix(("??", "Option.getOr", {loserThan: "||"}))',
      '@@infix(("??", "Option.getOr", {looserThan: "|"}))',
      '@@infix(("??", "Option.getOr", {associativity: "rigth"}))',
      '@@infix(("??", "Option."))',
      '@@infix(("??", getOr))',
      '@@infix(("??"))',
      '@@infix("??", "f")',
      '@@infix(("??", "f")',
      '@@infixr(("??", "f"))',
      '@infix(("??", "f"))',
      '@@infix(("<>", "f", {sameAs: "?"})); @@infix(("??", "g", {sameAs: "<>"}))',
      '@@infix(("??", "f")); @@infix((5, "g"))',
    ])("%s leaves its uses unexplained, and as written", async (annotation) => {
      await open(`${annotation}\n${USE}`);
      await pressIn("source", "ControlOrMeta+i");
      await expectAll(".hover").toEqual([expect.stringMatching(UNKNOWN)]);
      await expectAll("#tree-caption").toEqual([expect.stringMatching(UNKNOWN)]);
      await expectTree().toBe(null);
      expect((await texts("#calls .cm-line")).at(-1)).toBe(USE);
      expect(await texts("#actions button")).not.toContain("Replace with a call");
    });

    test("is not explained itself, nor is a use beside one of its own", async () => {
      await open('@@infix(("??", "Option."))\n@@infix(("<>", "f"))\nlet n = a <> b ?? c');
      for (const text of ["<>", '"Option."']) {
        await token("source", text).click();
        await press("ControlOrMeta+i");
        await expectAll(".hover").toEqual([expect.stringMatching(UNKNOWN)]);
      }
    });

    test("leaves other chains alone, and its own come back once it is mended", async () => {
      await open(
        '@@infix(("??", "Option."))\n@@infix(("<>", "f"))\nlet n = a ?? b\nlet m = c <> last',
      );
      await token("source", "last").click();
      await expectTree().toBe("(c <> last)");
      await expectText("calls").toBe("\n\nlet n = a ?? b\nlet m = f(c, last)");
      await expectAll("#calls .counterpart").toEqual(["last"]);
      await pressIn("source", "ControlOrMeta+Home", "End", "ArrowLeft", "ArrowLeft", "ArrowLeft");
      await page.keyboard.insertText("getOr");
      await expectTree().toBe("(a ?? b)");
      await expectText("calls").toContain("Option.getOr(a, b)");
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

    test("no option shows raw backticks, in its completion or its hover", async () => {
      await open('@@infix(("??", "f", {}))');
      await pressIn("source", "End", "ArrowLeft", "ArrowLeft", "ArrowLeft", "Control+Space");
      const rows = page.locator(".cm-tooltip-autocomplete li");
      await expect.poll(() => rows.count()).toBe(OPTION_NAMES.length);
      const shown = await rows.allInnerTexts();
      expect(shown.join()).toContain("Some(v)");
      await open(OPTION_NAMES.map((name) => `@@infix(("??", "f", {${name}: 1}))`).join("\n"));
      shown.push(await page.innerText("#problems"));
      // A tooltip covers the lines below it.
      for (const name of OPTION_NAMES.toReversed()) {
        await token("source", name).click();
        await press("ControlOrMeta+i");
        shown.push(await page.locator(".hover", { hasText: `${name}:` }).innerText());
        await press("Escape");
      }
      expect(shown.filter((text) => text.includes("`"))).toEqual([]);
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
      await pressIn("source", "ControlOrMeta+i");
      await expectAll(".hover").toEqual([expect.stringContaining("has an error")]);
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
      await token("source", "looserThan").click();
      await press("Control+ArrowLeft", "Control+Shift+ArrowRight");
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
      const stops = ["docs", "examples", "copy", "try", "source", "actions", "calls", "tree"];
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

    test("on a phone, whatever can be tapped is at least 44 pixels high", async () => {
      await open(UNMARKED, { width: 375, height: 667 });
      await pressIn("source", "ControlOrMeta+End", "Space", "Control+Space");
      await page.locator(".cm-tooltip-autocomplete").waitFor();
      const heights = await page
        .locator("button, select, .button, .cm-tooltip-autocomplete li")
        .evaluateAll((all) => all.map((one) => one.offsetHeight));
      expect(heights.length).toBeGreaterThan(7);
      expect(Math.min(...heights)).toBeGreaterThanOrEqual(44);
    });

    // Playwright cannot set Firefox's scheme.
    const schemes = browserName === "Firefox" ? ["light"] : ["light", "dark"];

    test.each(schemes)("every colour is readable in the %s scheme", async (colorScheme) => {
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
});

/** WCAG's relative luminance of a colour such as `rgb(1, 2, 3)`. */
function luminance(colour) {
  const [red, green, blue] = colour
    .match(/\d+/g)
    .map((byte) => (byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}
