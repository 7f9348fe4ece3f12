// At every word of the tour, the proxy's answers are those that the real server gives on the plain twin.
// That server is 1.58, on ReScript 11. RESCRIPT_SERVER names a newer one, for 12.3.
import fs from "node:fs";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { Document } from "../../src/document/document.ts";
import { completionsAt } from "../../src/editor/features/completions.ts";
import { KINDS } from "../../src/editor/features/names.ts";
import { Lines } from "../../src/text/lines.ts";
import { cursors, twinOf } from "../support/editor.js";
import { mirrorProject } from "../support/mirror.js";
import { modulesOf, ROOT } from "../support/packages.js";
import { SERVER, startEditor, startProxy } from "../support/proxy.js";

const { RESCRIPT_SERVER } = process.env;
const TOUR = path.join(ROOT, "examples/tour/src");

/** ReScript 11 lacks `dict{}` and some functions, even for plain calls. */
const TOO_NEW = RESCRIPT_SERVER ? [] : ["Orders.res", "Parser.res", "JsonParser.res"];
const FILES = Object.fromEntries(
  fs
    .readdirSync(TOUR)
    .filter((name) => name.endsWith(".res") && !TOO_NEW.includes(name))
    .map((name) => [`src/${name}`, fs.readFileSync(path.join(TOUR, name), "utf8")]),
);

async function side(hasOperators) {
  const files = Object.entries(FILES).map(([name, text]) => [
    name,
    hasOperators ? text : twinOf(text).code,
  ]);
  const core = !RESCRIPT_SERVER && {
    dependencies: ["@rescript/core"],
    "bsc-flags": ["-open RescriptCore"],
  };
  const folder = mirrorProject(
    RESCRIPT_SERVER ? "12.3" : "11.1",
    Object.fromEntries(files),
    core || {},
    { keep: true },
  );
  if (core) {
    // The build writes in this package, which other tests share.
    fs.rmSync(folder.path("node_modules/@rescript"));
    fs.cpSync(`${modulesOf("11.1")}/@rescript/core`, folder.path("node_modules/@rescript/core"), {
      recursive: true,
    });
  }
  expect(hasOperators ? folder.ours() : folder.theirs()).toMatchObject({ status: 0 });
  if (!core && !hasOperators) folder.write({ "lib/rewatch.lock": "" });
  const server = RESCRIPT_SERVER ?? SERVER;
  const editor = await (hasOperators
    ? startProxy(folder, { server: [server] })
    : startEditor(folder, [server, "--stdio"]));
  for (const name of Object.keys(FILES)) {
    await editor.open(name);
    await vi.waitUntil(() => editor.ask("documentSymbol", name), 60_000);
  }
  return { folder, editor };
}

let [ours, plain] = [];
beforeAll(async () => void ([ours, plain] = [await side(true), await side(false)]));
afterAll(() => [ours, plain].forEach(({ folder, editor }) => (editor.close(), folder.remove())));

const withoutLayout = (code) => twinOf(code).code.replace(/[\s(),{}]/g, "");

async function observe({ folder, editor }, name, offset) {
  const text = editor.textOf(name);
  const position = new Lines(text).position(offset);
  const ask = (method, more) => editor.ask(method, name, { position, ...more });
  const textAt = (range, within = text) => {
    const { start, end } = new Lines(within).span(range);
    return [range.start.line, within.slice(start, end)];
  };
  const placeOf = ({ uri, range }) =>
    editor.nameOf(uri) in FILES
      ? [editor.nameOf(uri), textAt(range, editor.textOf(editor.nameOf(uri)))]
      : [uri, range];
  const programs = (edit) =>
    Object.entries(editor.results(edit))
      .map(([file, result]) => [file, withoutLayout(result)])
      .toSorted();
  const word = /\w*$/.exec(text.slice(0, offset))[0] + /^\w*/.exec(text.slice(offset))[0];
  const newName = /^[A-Z]/.test(word) ? "Fresh" : "fresh";
  const [completion, signature, hover, definition, references, actions] = await Promise.all([
    ask("completion"),
    ask("signatureHelp"),
    ask("hover"),
    ask("definition"),
    ask("references", { context: {} }),
    ask("codeAction", {
      range: { start: position, end: position },
      context: { diagnostics: [] },
    }),
  ]);
  // On a busy machine the server may still be checking the text, and the proxy then asks to try again.
  const refusal = (error) =>
    /would write over|cannot be this name|cannot follow/.test(error.message)
      ? "refused"
      : Promise.reject(error);
  const renamed = await vi.waitFor(() => ask("rename", { newName }).catch(refusal), 60_000);
  const observed = {
    completion: (completion ?? [])
      .filter(({ kind }) => kind !== KINDS.operator && kind !== KINDS.name)
      .map(({ additionalTextEdits, ...item }) => ({
        ...item,
        preselect: undefined,
        edits: additionalTextEdits?.map(({ range }) => textAt(range)),
      })),
    signature,
    hover,
    definition: definition && placeOf(definition),
    // We add the annotations. A symbol may stand lines below the start of its call.
    references: references
      ?.map(({ uri, range }) => [editor.nameOf(uri), range.start.line])
      .filter(([file, line]) => !editor.textOf(file).split("\n")[line]?.includes("@@infix"))
      .map(([file]) => file)
      .toSorted(),
    actions: (actions ?? [])
      // A module with operators cannot be moved away from their annotations.
      .filter(
        ({ title }) =>
          !/^(Extract local module|Use |Replace with (a call|its name|a `switch`))/.test(title),
      )
      .map(({ title, edit }) => [title, programs(edit)]),
    renamed: renamed?.documentChanges ? programs(renamed) : renamed,
    isCorrupting: renamed?.documentChanges?.some(({ textDocument, edits = [] }) =>
      edits.some(
        ({ range }) => textAt(range, editor.textOf(editor.nameOf(textDocument.uri)))[1] !== word,
      ),
    ),
  };
  // A link into a file with operators has that file's columns.
  return JSON.parse(
    JSON.stringify(observed)
      .replaceAll(path.basename(folder.base), "base")
      // The server alone names its own copy of an open file.
      .replaceAll("lib/bs/___incremental/", "src/")
      .replace(/(?<=["?])[^"?]*node_modules/g, "")
      .replace(/%2C\d+%5D/g, ""),
  );
}

test.each(Object.keys(FILES))("%s", async (name) => {
  const source = FILES[name];
  const document = new Document(source);
  const differences = [];
  let answers = 0;
  for (const [offset, inTwin] of cursors(source)) {
    if (!/^\W\w$/.test(source.slice(offset - 1, offset + 1))) continue;
    // One character on, the cursor is inside a word of several letters.
    const step = Number(/\w/.test(source[offset + 1]));
    const [got, wanted] = await Promise.all([
      observe(ours, name, offset + step),
      observe(plain, name, inTwin + step),
    ]);
    // The function that `lazyRight` makes is not in the source, and so gets no braces.
    const isLazy = ({ operator, rightStart, end }) =>
      operator.annotation.options.lazyRight && rightStart <= offset && offset < end;
    if (document.uses.some(isLazy))
      wanted.actions = wanted.actions.filter(
        ([title]) => title !== "Add braces to function" || got.actions.flat().includes(title),
      );
    if (completionsAt(document, offset + step)) wanted.completion = [];
    // At an `await` or in a signature, the server writes the new name over other code. We must refuse that.
    if (wanted.isCorrupting) wanted.renamed = "refused";
    // It renames a module that the library passes on, and misses the uses. We rename it in annotations too.
    else if (String(wanted.renamed).includes("RescriptCore.res")) wanted.renamed = got.renamed;
    for (const all of [got, wanted]) delete all.isCorrupting;
    if (wanted.hover && wanted.renamed) answers++;
    for (const key of new Set([...Object.keys(got), ...Object.keys(wanted)]))
      if (!isDeepStrictEqual(got[key], wanted[key]))
        differences.push([key, source.slice(offset, offset + 30), got[key], wanted[key]]);
  }
  expect(differences).toEqual([]);
  expect(answers).toBeGreaterThan(0);

  const overview = async ({ editor }) => {
    const rows = editor.textOf(name).split("\n");
    const wordBefore = ({ line, character }) => /\w*$/.exec(rows[line].slice(0, character))[0];
    const whole = { start: { line: 0, character: 0 }, end: { line: rows.length, character: 0 } };
    const hints = await editor.ask("inlayHint", name, { range: whole });
    return [
      hints.map(({ position, label }) => [wordBefore(position), label]),
      (await editor.ask("codeLens", name)).map(({ range, command }) => [
        wordBefore(range.end),
        command,
      ]),
      (await editor.ask("documentSymbol", name)).map((symbol) => [symbol.name, symbol.range.start]),
    ];
  };
  expect(await overview(ours)).toEqual(await overview(plain));
  expect(ours.editor.transcript).not.toMatch(/cache(\/|%2F)rescript-infix/);
});
