// What depends on an expression's type sees through operators, in every form, as on the plain twin.
import fs from "node:fs";
import path from "node:path";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import {
  bothSides,
  DEFAULT_SETTINGS,
  NOTATION_SAMPLE,
  positionAt,
  twinOf,
} from "../../support/editor.js";
import { edited, rangeOf } from "../../support/project.js";

const USERS = `type role = Admin | Guest
type user = {name: string, age: int, role: role}
let older = (a: user, b: user) => a.age > b.age ? a : b
let roleOf = (a: user, b: user) => older(a, b).role
let ann = {name: "Ann", age: 3, role: Admin}
let bob = {name: "Bob", age: 4, role: Guest}
@@infix(("<^>", "older"))
@@infix(("<%>", "roleOf"))
@@infix(("≟", "Other.is"))
@@infix((">>=", "Option.flatMap"))
let found = Some(ann <^> bob) >>= u => Some(u.age)
`;
const FILES = {
  Users: USERS,
  Other: "type size = Small | Large\nlet is = (_, size: size) => size\n",
  Sample: NOTATION_SAMPLE,
};

/** The text without its `‸`, and where that stood. */
const withCursor = (marked) => [marked.replace("‸", ""), positionAt(marked, marked.indexOf("‸"))];

describe.each([
  ["with the server's defaults", { env: DEFAULT_SETTINGS }],
  [
    "in a namespace and an odd folder, with no list of modules",
    {
      env: { RESCRIPT_INCREMENTAL_TYPECHECKING: "true" },
      config: { namespace: true },
      name: "é 100% (odd) project",
    },
  ],
  ["where unsaved text is not checked", { env: { RESCRIPT_PROJECT_CONFIG_CACHE: "true" } }],
])("%s", (_, options) => {
  let sides;
  beforeAll(async () => void (sides = await bothSides(FILES, options)));
  afterEach(() => [sides.ours, sides.plain].forEach((side) => side.forgetUnsaved()));
  afterAll(() => sides.close());

  /** Asks at the cursor in a last line, and in the plain line that it stands for. */
  function askBoth(command, line, plainLine, ...rest) {
    const ask = (side, marked) => {
      const [text, at] = withCursor(marked);
      side.check("Users", text);
      return side.ask(command, side.file("Users"), at, side.unsaved(text), ...rest);
    };
    return Promise.all([
      ask(sides.ours, `${USERS}${line}\n`),
      ask(sides.plain, `${twinOf(USERS).code}${plainLine}\n`),
    ]);
  }

  test.each([
    ["let x = (ann <^> bob).na‸", "let x = (older(ann, bob)).na‸", "name"],
    ["let x = (ann <^> bob)->ol‸", "let x = (older(ann, bob))->ol‸", "older"],
    [
      "let x = switch ann <^> bob { | {‸} => 1 }",
      "let x = switch older(ann, bob) { | {‸} => 1 }",
      "age",
    ],
    ["let {‸} = ann <^> bob", "let {‸} = older(ann, bob)", "age"],
    [
      "let x = Some(ann)->Option.map(u => (u <^> bob).‸)",
      "let x = Some(ann)->Option.map(u => older(u, bob).‸)",
      "age",
    ],
    ["let x = (ann <^> bob).‸", "let x = older(ann, bob).‸", "age"],
    ["let x = (ann <^> bob)->‸", "let x = older(ann, bob)->‸", "roleOf"],
    ["let x = ann ≟ ‸", "let x = Other.is(ann, ‸)", "Large"],
    ["let x = ann <^> {‸}", "let x = older(ann, {‸})", "role"],
  ])("completion in %j", async (line, plainLine, label) => {
    const [ours, theirs] = await askBoth("completion", line, plainLine);
    const described = (items) => items.map((item) => [item.label, item.detail, item.insertText]);
    expect(described(ours)).toEqual(described(theirs));
    expect(ours.map((item) => item.label)).toContain(label);
  });

  test("completion knows a generic function's parameter from the types", async () => {
    const [text, at] = withCursor(USERS.replace("u.age", "u.‸"));
    const { ours } = sides;
    const items = await ours.ask("completion", ours.file("Users"), at, ours.unsaved(text));
    expect(items.map(({ label }) => label)).toContain("age");
  });

  test("completion of a new function's parameter", async () => {
    const lines = ["let x = Some(ann) >>= u => u.‸", "let x = Option.flatMap(Some(ann), u => u.‸)"];
    const [ours, theirs] = (await askBoth("completion", ...lines)).map((items) =>
      items.map(({ label }) => label),
    );
    expect(ours).toEqual(theirs);
    expect(ours.includes("age")).toBe("RESCRIPT_INCREMENTAL_TYPECHECKING" in options.env);
  });

  test("a call without the helper keeps the twin's typed tree, until the file is checked again", async () => {
    const { ours } = sides;
    const [text, at] = withCursor(`${USERS}let x = (ann <^> bob).‸\n`);
    const trees = async (side) => {
      await side.ask("completion", ours.file("Users"), at, ours.unsaved(text));
      const root = ours.folder.path("lib/bs/___incremental/.twin-project");
      const names = fs
        .readdirSync(root, { recursive: true })
        .filter((name) => /Users.*cmt$/.test(name));
      return names.map((name) => fs.statSync(path.join(root, name)).mtimeMs);
    };
    const first = await trees(ours);
    expect(first).toHaveLength(1);
    expect(await trees(ours.withoutHelper())).toEqual(first);
    ours.check("Users", `${USERS}let more = 1\n`);
    const [later] = await trees(ours.withoutHelper());
    expect(later > first[0]).toBe("RESCRIPT_INCREMENTAL_TYPECHECKING" in options.env);
  });

  test("signature help is for the operator's function, and links to the user's files", async () => {
    const [ours, theirs] = await askBoth(
      "signatureHelp",
      "let x = ann ≟ Sm‸",
      "let x = Other.is(ann, Sm‸)",
      true,
    );
    // The analysis does not escape a folder's name.
    const inProject = (help) => JSON.stringify(help).replace(/%22file.*?project%2F/g, "project%2F");
    expect(inProject(ours)).toBe(inProject(theirs));
    expect(inProject(ours)).toContain("project%2Fsrc%2F");
  });

  async function act(name, marked, title) {
    const { ours } = sides;
    const [from, to = from] = [...marked.matchAll(/‸/g)].map(({ index }, count) => index - count);
    const text = marked.replaceAll("‸", "");
    ours.check(name, text);
    const range = [from, to].flatMap((offset) => positionAt(text, offset));
    const actions = await ours.ask("codeAction", ours.file(name), range, ours.unsaved(text));
    const action = actions.find((offered) => offered.title === title);
    expect(action?.edit.documentChanges.map(({ textDocument }) => textDocument.uri)).toEqual([
      expect.stringMatching(`project/src/${name}.res$`),
    ]);
    return edited(text, action.edit.documentChanges[0].edits);
  }

  test.each(["let x = ‸ann <%> bob‸", "let x = s‸witch ann <%> bob"])(
    "%j becomes an exhaustive switch",
    async (line) => {
      expect(
        (await act("Users", `${USERS}${line}\n`, "Exhaustive switch")).slice(USERS.length),
      ).toMatch(/^let x = switch ann <%> bob \{\n *\| Admin => .*\n *\| Guest => .*\n *\}\n$/);
    },
  );

  test("an action that reprints keeps every form, and annotations in blocks", async () => {
    const body = `{\n  @@infix!(("+", "max"))\n  (√π², 1 + 2)\n}`;
    const item = `let f = l => switch l { | ∅ => π | _ ∷ _ => fst(${body}) }\n`;
    const result = await act(
      "Sample",
      NOTATION_SAMPLE + item.replace("switch", "s‸witch"),
      "Add braces to function",
    );
    const dense = (text) => text.replace(/\s/g, "");
    expect(dense(result)).toBe(dense(NOTATION_SAMPLE + item.replace("switch", "{switch") + "}"));
  });

  test.each([
    [
      "let f = a => a >>= x => Some(‸x) >>= y => Some(x <^> y)\n",
      "let f = a => a >>= x => {\n  Some(x) >>= y => Some(x <^> y)\n}\n",
    ],
    [
      "let f = a =>\n  a->Option.mapOr(ann, x => old‸er(x, bob)) <^> bob\n",
      "let f = a =>\n  a->Option.mapOr(ann, x => {\n    older(x, bob)\n  }) <^> bob\n",
    ],
  ])("in %j, braces go to the function at the cursor", async (item, wanted) => {
    expect(await act("Users", USERS + item, "Add braces to function")).toBe(USERS + wanted);
  });

  test.each([
    [
      "Add Documentation template",
      'module ‸M = {\n  @@infix!(("+", "max"))\n  let a = 1 + 2\n}\n',
      '/**\n\n*/\nmodule M = {\n  @@infix!(("+", "max"))\n  let a = 1 + 2\n}\n',
    ],
    [
      "Replace with switch",
      "let a = (π, i‸f n == 1 {π} else {√π}, π)\n",
      expect.stringMatching(/^let a = \(π, switch n \{\s*\| 1 => π\s*\| _ => √π\s*\}, π\)\n$/),
    ],
  ])("%j keeps what is ours", async (title, item, wanted) => {
    expect(
      (await act("Sample", NOTATION_SAMPLE + item, title)).slice(NOTATION_SAMPLE.length),
    ).toEqual(wanted);
  });

  test("only a module without operators can be moved to a file", async () => {
    const { ours } = sides;
    const targets = async (body) => {
      const [text, at] = withCursor(`${USERS}m‸odule M = {\n  let a = ${body}\n}\n`);
      const actions = await ours.ask("codeAction", ours.file("Users"), at, at, ours.unsaved(text));
      const changes = actions.find(({ title }) => title.includes("to file"))?.edit.documentChanges;
      return changes?.map((change) => (change.uri ?? change.textDocument.uri).split("project/")[1]);
    };
    expect(await targets("ann")).toEqual(["src/M.res", "src/M.res", "src/Users.res"]);
    expect(await targets("ann <^> bob")).toBe(undefined);
  });

  describe("the other forms", () => {
    const ask = (command, marked, ...rest) => {
      const offset = NOTATION_SAMPLE.indexOf(marked.replace("‸", "")) + marked.indexOf("‸");
      const file = sides.ours.file("Sample");
      return sides.ours.ask(command, file, positionAt(NOTATION_SAMPLE, offset), ...rest);
    };

    test.each([
      ["‸π *.", /`π` is a constant for `Math.Constants.pi`[^]*float/],
      ["π‸ *.", /`π` is a constant/],
      ["‸√(p", /a prefix[^]*Math.sqrt\(\(square\(p.x\)[^]*float => float[^]*square root/],
      ["r‸²", /a postfix[^]*square\(r\)[^]*float => float/],
      ["Ω‸ᵀ", /mirror\(origin\)[^]*point => point/],
      ["a ‸∷ ∅", /matches[^]*Construct\(a, Empty\)[^]*Construct\(int, items\)/],
      ["_ ‸?? Ω", /Option.getOr\(_, origin\)[^]*option<point>/],
      ["si‸ze(∅)", /^```rescript\nitems => int/],
    ])("hover at %j", async (at, wanted) => {
      const { contents } = await ask("hover", at, sides.ours.file("Sample"), true);
      expect(contents.value).toMatch(wanted);
    });

    test.each([
      ["r‸²", "square"],
      ["‸Ωᵀ", "origin"],
      ["siz‸e(∅)", "size"],
    ])("definition at %j", async (at, name) => {
      expect(await ask("definition", at)).toEqual({
        uri: expect.stringMatching("project/src/Sample.res$"),
        range: rangeOf(NOTATION_SAMPLE, name),
      });
    });

    test("a prefix's function is found outside the project", async () => {
      expect((await ask("definition", "‸√(p")).uri).toMatch(/Stdlib_Math.res$/);
    });

    test.each([
      ["r‸²", "²", "³"],
      ["‸√(p", "√", "∛"],
      ["| ‸∅", "∅", "⌀"],
      ["a ‸∷ ∅", "∷", "::"],
      ["let s‸quare", "square", "second"],
      ['"mi‸rror"', "mirror", "flip"],
      ["= Em‸pty", "Empty", "Nothing"],
      ['"Con‸struct"', "Construct", "Cons"],
      // The analysis would take these for the constructor after them.
      ["let ‸e = ∅", /\be\b/g, "none"],
      ["siz‸e(∅)", "size", "count"],
      ["| ‸a ∷ ∅ => a", /a(?= ∷ ∅)|(?<=∅ => )a/g, "only"],
    ])("rename at %j", async (at, old, name) => {
      const [{ edits }, ...others] = await ask("rename", at, name);
      expect([edited(NOTATION_SAMPLE, edits), others]).toEqual([
        NOTATION_SAMPLE.replaceAll(old, name),
        [],
      ]);
    });

    test.each([
      ["let z = ‸√π", "Replace with a call", "let z = Math.sqrt(π)"],
      ["let z = ‸π", "Replace with its name", "let z = Math.Constants.pi"],
      ["let z = sq‸uare(1. +. π)", "Use ²", "let z = (1. +. π)²"],
    ])("in %j, %j", async (line, title, wanted) => {
      expect(await act("Sample", NOTATION_SAMPLE + line, title)).toBe(NOTATION_SAMPLE + wanted);
    });

    test("completion offers a prefix beside the names that begin alike", async () => {
      const { ours } = sides;
      const [text, at] = withCursor(`${NOTATION_SAMPLE}let z = 1. +. sq‸\n`);
      const items = await ours.ask("completion", ours.file("Sample"), at, ours.unsaved(text));
      expect(items.map(({ label }) => label)).toEqual(["√", "square"]);
    });
  });

  test("none of that makes the watcher build", () => {
    expect(sides.watcher.output.match(/Finished/g)).toHaveLength(1);
  });
});
