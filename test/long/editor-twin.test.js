// At every cursor position in the tour, the editor's answers are those that ReScript gives on the twin.
import fs from "node:fs";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Document } from "../../src/document/document.ts";
import { completionsAt } from "../../src/editor/features/completions.ts";
import { KINDS } from "../../src/editor/features/names.ts";
import { applyEdits, replacement } from "../../src/text/edits.ts";
import { Lines } from "../../src/text/lines.ts";
import {
  bothSides,
  cursors,
  DEFAULT_SETTINGS,
  NOTATION_SAMPLE,
  positionAt,
  twinOf,
} from "../support/editor.js";
import { ROOT } from "../support/packages.js";
import { edited } from "../support/project.js";

const TOUR = path.join(ROOT, "examples/tour/src");
const FILES = {
  ...Object.fromEntries(
    fs
      .readdirSync(TOUR)
      .filter((name) => name.endsWith(".res"))
      .map((name) => [path.parse(name).name, fs.readFileSync(path.join(TOUR, name), "utf8")]),
  ),
  Sample: NOTATION_SAMPLE,
};

/** Otherwise only completion is asked everywhere, and the rest at the words of lines with operators. */
const ASKS_ALL = process.env.EDITOR_ASKS_ALL !== undefined;

let sides;
beforeAll(async () => void (sides = await bothSides(FILES, { env: DEFAULT_SETTINGS })));
afterAll(() => sides.close());

const withoutLayout = (code) => code.replace(/[\s(),]/g, "");

test.each(Object.keys(FILES))("%s", async (name) => {
  const source = FILES[name];
  const twin = twinOf(source);
  const outline = new Document(source);
  const lines = new Lines(source);
  const differences = [];
  let answers = 0;
  const textOf = (text, range) => {
    const { start, end } = new Lines(text).span(range);
    return [range.start.line, text.slice(start, end)];
  };
  const observe = async (side, text, offset, asksAll) => {
    const [file, at] = [side.file(name), positionAt(text, offset)];
    const [completion, signature, hover, definition, actions = []] = await Promise.all([
      side.ask("completion", file, at, file),
      ...(asksAll
        ? [
            side.ask("signatureHelp", file, at, file, true),
            side.ask("hover", file, at, file, true),
            side.ask("definition", file, at),
            side.ask("codeAction", file, at, at, file),
          ]
        : []),
    ]);
    const isHere = definition?.uri.endsWith(`/${name}.res`);
    return {
      completion: completion
        .filter(({ kind }) => kind !== KINDS.operator && kind !== KINDS.name)
        .map(({ additionalTextEdits, ...item }) => ({
          ...item,
          preselect: undefined,
          edits: additionalTextEdits?.map(({ range }) => textOf(text, range)),
        })),
      signature,
      hover,
      definition: isHere ? textOf(text, definition.range) : definition,
      // By what they make of the program. The others only reprint, and need no types.
      actions: actions
        .filter(({ title }) => /Exhaustive|type annotation|catch-all/.test(title))
        .map(({ title, edit }) => [
          title,
          withoutLayout(twinOf(edited(text, edit.documentChanges[0].edits)).code),
        ]),
    };
  };
  for (const [offset, inTwin] of cursors(source)) {
    const isOnItsLine = ({ link }) => lines.lineOf(link.start) === lines.lineOf(offset);
    const isAtWord = /^(\W\w|\w\W)$/.test(source.slice(offset - 1, offset + 1));
    const asksAll = ASKS_ALL || (isAtWord && outline.uses.some(isOnItsLine));
    const [ours, theirs] = await Promise.all([
      observe(sides.ours, source, offset, asksAll),
      observe(sides.plain, twin.code, inTwin, asksAll),
    ]);
    // After an operand, the operators are offered instead.
    if (completionsAt(outline, offset)) theirs.completion = [];
    if (theirs.completion.length > 0) answers++;
    const place = applyEdits(source, [replacement({ start: offset, end: offset }, "‸")]).match(
      /.*‸.*/,
    )[0];
    for (const key of Object.keys(ours))
      if (!isDeepStrictEqual(ours[key], theirs[key]))
        differences.push([
          key,
          place,
          ...[ours, theirs].map((all) => JSON.stringify(all[key]).slice(0, 200)),
        ]);
  }
  const hints = async (side, text) => [
    (await side.ask("inlayHint", side.file(name), 0, 999, 99)).map(({ position, label }) => [
      /\w+$/.exec(text.split("\n")[position.line].slice(0, position.character))[0],
      label,
    ]),
    (await side.ask("codeLens", side.file(name))).map(({ range, command }) => [
      textOf(text, range),
      command,
    ]),
  ];
  expect(await hints(sides.ours, source)).toEqual(await hints(sides.plain, twin.code));
  expect(differences).toEqual([]);
  expect(answers).toBeGreaterThan(0);
});
