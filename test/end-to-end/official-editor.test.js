// Makes the calls to the stand-in programs that the official language server (1.74) makes.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { analysisOf, runtimeOf } from "../support/compiler.js";
import { isEleven, VERSIONS } from "../support/packages.js";
import { edited, installedProject, positionOf, rangeOf, watching } from "../support/project.js";

const FILES = {
  M: `/** Binds an option. */
let f = (option, next) => Option.flatMap(option, next)
let joinPaths = (a, b) => a ++ "/" ++ b
type rec t = Nil | Cons(int, t)
let spare = (a, b) => a * b
type point = {across: int}
let withPoint = (across, use: point => int) => use({across: across})
module Inner = {let mul = (a, b) => a * b}
`,
  Plain: 'let p = M.joinPaths("a", "b")\n',
  A: `/** Adds two numbers. */
let plus = (x, y) => x + y
@@infix(("😀", "plus"))
@@infix((">>=", "M.f"))
@@infix(("</>", "M.joinPaths"))
@@infix(("∷", "M.Cons", {associativity: "right"}))
@@infix(("⊛", "M.spare"))
type user = {name: string, age: int}
let n = 4
let q = n 😀 n 😀 String.length("x"); let after = "s"
let r = Some({name: "a", age: 1}) >>= u => Some(u.name </> "b")
let l = n ∷ n ∷ M.Nil
type colour = Red | Green
let k = c => switch c { | Red => (1 😀 2) * 3 }
`,
  Tight: '@@infix(("⊕", "M.spare"))\nlet x = 1\nlet both = x⊕x\nlet left = x⊕ x\n',
  Worded:
    '@@infix(("mod", "M.spare"))\nlet show = x => ignore(x)\nlet run = () => {\n  ignore(3 mod 2)\n  show (1)\n}\n',
  Opening: 'open M\n@@infix(("⊗", "Inner.mul"))\nlet b = 2 ⊗ 3\n',
  Shadow: `@@infix(("⊕", "add"))\nlet add = (a, b) => a + b\nlet one = 1 ⊕ 2\nlet two = add => 3 ⊕ 4\n`,
};
const { A } = FILES;

/** Each semantic token's text and type. */
function tokensOf(source, { data }) {
  const tokens = [];
  for (let at = 0, line = 0, column = 0; at < data.length; at += 5) {
    column = data[at + 1] + (data[at] === 0 ? column : 0);
    line += data[at];
    tokens.push([source.split("\n")[line].slice(column, column + data[at + 2]), data[at + 3]]);
  }
  return tokens;
}

describe.each([
  ...VERSIONS.map((version) => [version, "with a watcher"]),
  ["12.2", "alone"],
  ["11.1", "alone"],
])("on ReScript %s, %s", (version, company) => {
  let watcher;
  let folder;
  let standIns;
  const fileOf = (name) => folder.path(`src/${name}.res`);
  const env = () => ({
    RESCRIPT_RUNTIME: runtimeOf(version),
    RESCRIPT_VERSION: `${version}.0`,
    RESCRIPT_INCREMENTAL_TYPECHECKING: "true",
    // No Node can start with this, so the watcher's helper must do it all.
    ...(watcher && { NODE_OPTIONS: "--require /no/such/file" }),
  });

  beforeAll(async () => {
    folder = installedProject(
      Object.fromEntries(Object.entries(FILES).map(([name, text]) => [`src/${name}.res`, text])),
      {
        modules: version,
        keep: true,
        config: isEleven(version) && { "bsc-flags": ["-open Belt"] },
      },
    );
    if (isEleven(version)) expect(folder.run(["enable"]).status).toBe(0);
    expect(folder.run(["build"]).status).toBe(0);
    standIns = path.dirname(JSON.parse(folder.read("lib/bs/compiler-info.json")).bsc_path);
    // The server's first call, on opening the project.
    ask("cache-project", folder.root);
    if (company === "alone") return;
    watcher = folder.start(["watch"], { keep: true });
    await vi.waitFor(() => expect(watcher.output).toContain(watching(version).done), 60_000);
  });
  afterEach(() =>
    fs.rmSync(folder.path("lib/bs/___incremental"), { recursive: true, force: true }),
  );
  afterAll(async () => {
    watcher?.signalGroup("SIGINT");
    await watcher?.ended;
    folder.remove();
  });

  const run = (args, programs = standIns) =>
    folder.exec(
      path.join(programs, "rescript-editor-analysis.exe"),
      args
        .flatMap((arg) => (typeof arg === "object" ? [arg.line, arg.character] : arg))
        .map(String),
      { env: env() },
    );
  const ask = (...args) => JSON.parse(run(args).stdout);

  function unsaved(text) {
    folder.write({ "../rescript_format_file_1.res": text });
    return folder.path("../rescript_format_file_1.res");
  }

  /** Type-checks unsaved text, and gives the messages. */
  function type(text) {
    folder.write({ "lib/bs/___incremental/A.res": text });
    const args = [
      ...(isEleven(version) ? ["-I", "src", "-open", "Belt", "-uncurried"] : ["-I", "../ocaml"]),
      "-bs-package-name",
      "project",
      "-color",
      "never",
      "-ignore-parse-errors",
      folder.path("lib/bs/___incremental/A.res"),
    ];
    return folder.exec(path.join(standIns, "bsc.exe"), args, { env: env(), cwd: "lib/bs" }).stderr;
  }

  const hover = (at, text = A) =>
    ask("hover", fileOf("A"), positionOf(text, at), unsaved(text), true).contents.value;
  const short = ({ uri, range }) => [path.parse(uri).name, range];

  test.skipIf(isEleven(version))(
    "the server finds the sign that makes it check unsaved text",
    () => {
      expect(folder.has("lib/rescript.lock")).toBe(true);
    },
  );

  test("hover gives an operator's type, doc comment and fixity, and works on all else", () => {
    expect(hover("😀 n")).toMatch(
      /^`😀` calls `plus`.*left-associative[^]*plus\(n, n\)[^]*\(int, int\) => int[^]*Adds two numbers/,
    );
    expect(hover(">>= u")).toMatch(/option<user>[^]*Binds an option/);
    expect(hover("∷ n")).toMatch(/right-associative[^]*Cons\(int, t\)/);
    expect(hover("M.spare")).toMatch(/M\.spare\(a, b\)[^]*\(int, int\) => int/);
    expect([hover("length("), hover("n ∷ M")]).toEqual([
      expect.stringContaining("string => int"),
      "```rescript\nint\n```",
    ]);
  });

  test.each([
    ["😀 n", "A", "plus =", 4],
    [">>= u", "M", "f =", 1],
    ["</> ", "M", "joinPaths", 9],
    ["M.spare", "M", "spare", 5],
    ["u.name", "A", "u =>", 1],
  ])("definition of %j", (at, name, text, length) => {
    expect(short(ask("definition", fileOf("A"), positionOf(A, at)))).toEqual([
      name,
      rangeOf(FILES[name], text, length),
    ]);
  });

  test.each(["⊕x", "⊕ x"])("%j is not taken for the operand that it touches", (place) => {
    const [file, at] = [fileOf("Tight"), positionOf(FILES.Tight, place)];
    expect(ask("hover", file, at, file, true).contents.value).toContain("(int, int) => int");
    expect(short(ask("definition", file, at))).toEqual(["M", rangeOf(FILES.M, "spare")]);
  });

  test("symbols, tokens, hints and lenses are those of the same text with built-ins", () => {
    const lookAlike = A.replace(
      / (😀|>>=|<\/>|∷) /g,
      (_, symbol) => ` ${"+".padEnd(symbol.length)} `,
    );
    const official = (command) =>
      JSON.parse(run([command, unsaved(lookAlike)], path.dirname(analysisOf(version))).stdout);
    expect(ask("documentSymbol", unsaved(A))).toEqual(official("documentSymbol"));
    const tokens = tokensOf(A, ask("semanticTokens", unsaved(A)));
    expect(tokens.filter(([, kind]) => kind !== 0)).toEqual(
      tokensOf(A, official("semanticTokens")),
    );
    expect(tokens.flatMap(([text, kind]) => (kind === 0 ? text : []))).toEqual(
      "😀 😀 >>= </> ∷ ∷ 😀".split(" "),
    );
    expect(ask("inlayHint", fileOf("A"), 0, 99, 25)).toContainEqual(
      expect.objectContaining({ label: ": string", position: positionOf(A, "after", 5) }),
    );
    expect(ask("codeLens", fileOf("A")).map(({ command }) => command.title)).toEqual([
      "colour => int",
      "(int, int) => int",
    ]);
  });

  test.each([
    ["1 😀 2 😀 String.len", "length"],
    ['Some({name: "a", age: 1}) >>= v => v.', "age"],
    ["1 😀 after->", "String.trim"],
    ["1 😀 ", "after"],
  ])("completion after %j offers %s", (typed, label) => {
    const text = `${A}let w = ${typed}\n`;
    type(text);
    const items = ask(
      "completion",
      fileOf("A"),
      positionOf(text, `w = ${typed}`, typed.length + 4),
      unsaved(text),
    );
    // ReScript 11 has that function in another module.
    expect(items.map((item) => item.label.replace("Js.String2", "String"))).toContain(label);
  });

  test("completion knows what an operator's function expects, before any type check", () => {
    const text = `${A}@@infix(("<&>", "M.withPoint"))\nlet w = 1 <&> p => p.\n`;
    const items = ask("completion", fileOf("A"), positionOf(text, "p.\n", 2), unsaved(text));
    expect(items.map((item) => item.label)).toContain("across");
  });

  test.each(['"a" </>', "n >", "n >>", "n >>="])("no completion list opens after %j", (typed) => {
    const text = `${A}let w = ${typed}\n`;
    expect(
      ask(
        "completion",
        fileOf("A"),
        positionOf(text, `w = ${typed}`, typed.length + 4),
        unsaved(text),
      ),
    ).toEqual([]);
  });

  test("after an operand, completion offers operators by their function's name", () => {
    const text = `${A}let w = n spa\n`;
    const items = ask("completion", fileOf("A"), positionOf(text, "n spa", 5), unsaved(text));
    const { textEdit } = items.find(({ filterText }) => filterText === "spare");
    const own = items.filter(({ additionalTextEdits }) => !additionalTextEdits);
    expect([own.length, edited(text, [textEdit])]).toEqual([5, `${A}let w = n ⊛\n`]);
  });

  test("a file without operators is offered the project's, with their annotations", () => {
    const annotation = '@@infix(("</>", "M.joinPaths"))\n\n';
    const text = `${FILES.Plain}let w = p jo\n`;
    const items = ask("completion", fileOf("Plain"), positionOf(text, "p jo", 4), unsaved(text));
    const { textEdit, additionalTextEdits } = items.find(({ label }) => label === "</>");
    expect(edited(text, [textEdit, ...additionalTextEdits])).toBe(
      `${annotation}${FILES.Plain}let w = p </>\n`,
    );

    const at = positionOf(FILES.Plain, "joinPaths");
    const [{ title, edit }] = ask("codeAction", fileOf("Plain"), at, at, unsaved(FILES.Plain));
    expect([title, edited(FILES.Plain, edit.documentChanges[0].edits)]).toEqual([
      "Use </>",
      `${annotation}let p = "a" </> "b"\n`,
    ]);
  });

  test("where no operator could be offered, a file without any does not wait for Node", () => {
    const text = `${FILES.Plain}let w = Stri\n`;
    const { line, character } = positionOf(text, "Stri", 4);
    for (const args of [
      ["completion", fileOf("Plain"), line, character, unsaved(text)],
      ["codeAction", fileOf("Plain"), line, 0, line, 0, unsaved(text)],
    ]) {
      const noNode = {
        ...env(),
        RESCRIPT_INFIX_HELPER: "",
        NODE_OPTIONS: "--require /no/such/file",
      };
      const program = path.join(standIns, "rescript-editor-analysis.exe");
      expect(folder.exec(program, args.map(String), { env: noNode })).toMatchObject({
        status: 0,
        stderr: "",
      });
    }
  });

  test("an annotation is completed and explained", () => {
    const labels = (marked) => {
      const text = marked.replace("‸", "");
      const items = ask("completion", fileOf("Plain"), positionOf(marked, "‸"), unsaved(text));
      return items.map(({ label }) => label);
    };
    expect(labels(`@@in‸\n${FILES.Plain}`)).toContain("infix");
    expect(labels(`@@infix(("⊕", "M.joi‸"))\n${FILES.Plain}`)).toEqual(["joinPaths"]);
    expect(labels('@@infix(("⊕", "lat‸"))\nlet later = (a, b) => a + b')).toEqual(["later"]);
    expect(labels(`@@infix(("⊕", "M.Co‸"))\n${FILES.Plain}`)).toEqual(["Cons"]);
    expect(hover("associativity")).toMatch(/^`associativity`: the side that a run groups from/);
  });

  test("the function of an unused annotation is missing if the compiler cannot find it", () => {
    expect(type(A)).toMatch(/`⊛` is declared, but not used/);
    for (const name of ["M.spar", "Nowhere.f", "nothing", "M.Nope"]) {
      const messages = type(A.replace("M.spare", name));
      expect(messages).toContain(`\`${name}\` is missing`);
      expect(messages).not.toContain("not used");
    }
  });

  test("unsaved text is warned if it groups a symbol otherwise than other files do", () => {
    const text = `${A}@@infix(("⊕", "M.spare", {sameAs: "*"}))\nlet z = 1 ⊕ 2\n`;
    const warning =
      /For `M.spare`, `⊕` is left-associative, at the level of `\*` here, but .* in Tight/;
    expect(type(text)).toMatch(warning);
    expect(ask("diagnosticSyntax", unsaved(text))[0].message).toMatch(warning);
  });

  test("saving adds a forgotten annotation, and never guesses which file it has", () => {
    const saved = (text) =>
      folder.exec(path.join(standIns, "bsc.exe"), ["-color", "never", "-format", unsaved(text)], {
        env: env(),
      });
    expect(saved('let q = "a"</>"b"')).toMatchObject({
      status: 0,
      stdout: '@@infix(("</>", "M.joinPaths"))\n\nlet q = "a" </> "b"\n',
    });
    expect(saved(`${FILES.M}let q = 1 ⊕ 2`).status).toBe(1);
    // This text may be `M.res` or a copy of it, until the server has checked it under that name.
    const text = `${FILES.M}let q = "a" </> "b"`;
    expect(saved(text)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("may be M itself"),
    });
    folder.write({ "lib/bs/___incremental/M.res": text });
    expect(saved(text).stdout).toContain('@@infix(("</>", "joinPaths"))');
    fs.rmSync(folder.path("lib/bs/___incremental/M.res"));
  });

  test("after renaming a symbol that other files use, a warning says so for a while", () => {
    folder.write({ "src/Second.res": FILES.Opening });
    const [{ edits }] = ask("rename", fileOf("Opening"), positionOf(FILES.Opening, "⊗ 3"), "⊠");
    fs.rmSync(fileOf("Second"));
    const renamed = edited(FILES.Opening, edits);
    expect(renamed).toBe(FILES.Opening.replaceAll("⊗", "⊠"));
    const warning =
      "1 other file uses `⊗` too. To rename it in all files, run `rescript-infix change '⊗' --symbol='⊠'`.";
    expect(type(renamed).replace(/\s+/g, " ")).toContain(warning);
    expect(ask("diagnosticSyntax", unsaved(renamed))[0].message).toBe(warning);
    expect(ask("diagnosticSyntax", unsaved(FILES.Opening))).toEqual([]);
    fs.utimesSync(folder.path("lib/bs/.infix-rename-notice"), 1, 1);
    expect(ask("diagnosticSyntax", unsaved(renamed))).toEqual([]);
    expect(run(["rename", fileOf("Plain"), { line: 0, character: 4 }, "⊠"]).stderr).toContain(
      "save it first",
    );
  });

  test("renaming at a symbol renames the symbol, and invalid names are refused", () => {
    const at = positionOf(A, '</> "b"');
    for (const caret of [at, positionOf(A, '</> "b"', 3)]) {
      expect(ask("prepareRename", fileOf("A"), caret)).toEqual({
        range: rangeOf(A, '</> "b"', 3),
        placeholder: "</>",
      });
    }
    expect(edited(A, ask("rename", fileOf("A"), at, "<+>")[0].edits)).toBe(
      A.replaceAll("</>", "<+>"),
    );
    for (const [place, name] of [
      ['</> "b"', "=>"],
      ["plus =", "<+>"],
      ['plus"', "Plus"],
      ["plus =", "switch"],
    ]) {
      expect(run(["rename", fileOf("A"), positionOf(A, place), name])).toMatchObject({
        status: 1,
        stdout: "",
        stderr: expect.stringContaining(`\`${name}\` cannot be`),
      });
    }
  });

  test("code actions turn a call into an operator, and a use into a call", () => {
    const text = `${A}let w = plus(1, 2) 😀 3\n`;
    const results = ["plus(1", "😀 3\n"].map((place) => {
      const at = positionOf(text, place);
      const [{ title, edit }] = ask("codeAction", fileOf("A"), at, at, unsaved(text));
      return [title, edited(text, edit.documentChanges[0].edits).slice(A.length)];
    });
    expect(results).toEqual([
      ["Use 😀", "let w = 1 😀 2 😀 3\n"],
      ["Replace with a call", "let w = plus(plus(1, 2), 3)\n"],
    ]);
  });

  test("a warning comes with the check of unsaved text, and has a quick fix", () => {
    const text = `${A}@@infix(("*", "plus"))\nlet w = 1 * 2\n`;
    const messages = type(text);
    const mended = ['@@infix(("⊛"', '@@infix(("*"'].map((place) => {
      const at = positionOf(text, place);
      expect(messages).toMatch(new RegExp(`Warning number .*\\n.*A.res:${at.line + 1}:1-`));
      const [{ edit }] = ask("codeAction", fileOf("A"), at, at, unsaved(text));
      return edited(text, edit.documentChanges[0].edits);
    });
    expect(mended).toEqual([
      text.replace(/.*⊛.*\n/, ""),
      text.replace('infix(("*"', 'infix!(("*"'),
    ]);
  });

  test("signature help is for the enclosing call", () => {
    const text = `${A}let w = 1 😀 plus(2 😀 3, 5)\n`;
    type(text);
    expect(
      ask("signatureHelp", fileOf("A"), positionOf(text, "5)"), unsaved(text), true),
    ).toMatchObject({ activeParameter: 1 });
  });

  test("errors in unsaved text are real, and in their place", () => {
    expect(ask("diagnosticSyntax", unsaved(A))).toEqual([]);
    expect(type(A)).not.toContain("Syntax error");
    expect(type(`${A}let w = 1 😀 2 😀 "no"`)).toContain("___incremental/A.res:15:19-22\n");
    for (const [line, at, message] of [
      ["let w = 1 😀 2 ⊘ 3", 15, "not a declared operator"],
      ["let w = 1 😀 (2 3)", 15, "Did you forget a `)`"],
      ["let w = 1 😀 2; type z = {a: int b: int}", 32, "Did you forget a `,`"],
    ]) {
      expect(ask("diagnosticSyntax", unsaved(A + line)).at(-1)).toMatchObject({
        range: { start: { line: 14, character: at } },
        message: expect.stringContaining(message),
      });
      expect(type(A + line)).toContain(
        `Syntax error!\n  ${folder.path("lib/bs/___incremental/A.res")}:15:${at + 1}-`,
      );
    }
  });

  test("hover and definition follow unsaved text, even with an error in it", () => {
    const text = `// new\n${A}let w = 1 😀 5\nlet broken = (`;
    type(text);
    expect(hover("😀 5", text)).toMatch(/plus\(1, 5\)[^]*Adds two numbers/);
    expect(ask("definition", fileOf("A"), positionOf(text, "😀 5")).range).toEqual(
      rangeOf(text, "plus =", 4),
    );
  });

  test("references include operator uses and the annotation", () => {
    const found = ask("references", fileOf("Plain"), positionOf(FILES.Plain, "joinPaths")).map(
      short,
    );
    expect(found).toHaveLength(4);
    expect(found).toEqual(
      expect.arrayContaining([
        ["A", rangeOf(A, "</> ", 3)],
        ["A", rangeOf(A, "M.joinPaths")],
      ]),
    );
  });

  test.each([
    ["Plain", "joinPaths", "joinPaths", "j"],
    ["A", "plus =", "plus", "add2"],
    ["A", 'plus"', "plus", "sum"],
    ["A", 'f"))', "f", "bind"],
    ["M", "Cons", "Cons", "Pair"],
    ["M", "spare", "spare", "extra"],
    ["Tight", "spare", "spare", "extra"],
    ["M", "Inner", "Inner", "Deep"],
    ["A", "n ∷ M", "n", "count"],
  ])(
    "renaming from %s at %j changes the name everywhere, and nothing else",
    (name, at, oldName, newName) => {
      const result = { ...FILES };
      for (const { textDocument, edits } of ask(
        "rename",
        fileOf(name),
        positionOf(FILES[name], at),
        newName,
      )) {
        const changed = path.parse(fileURLToPath(textDocument.uri)).name;
        result[changed] = edited(result[changed], edits);
      }
      expect(result).toEqual(
        Object.fromEntries(
          Object.entries(FILES).map(([key, text]) => [
            key,
            text.replace(new RegExp(`\\b${oldName}\\b`, "g"), newName),
          ]),
        ),
      );
    },
  );

  test("renaming a module updates the annotations that name it", () => {
    const changes = ask("rename", fileOf("Plain"), positionOf(FILES.Plain, "M."), "Mod");
    const { edits } = changes.find(({ textDocument }) => textDocument?.uri.endsWith("/A.res"));
    expect(edited(A, edits).replace("Mod.Nil", "M.Nil")).toBe(A.replaceAll('"M.', '"Mod.'));
  });

  test("a rename that one annotation cannot express is refused", () => {
    expect(
      run(["rename", fileOf("Shadow"), positionOf(FILES.Shadow, "add ="), "sum"]),
    ).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining("also calls another `add`"),
    });
  });

  test("code actions that reprint an operator keep it", () => {
    const at = positionOf(A, "switch c");
    const [braces] = ask("codeAction", fileOf("A"), at, at, unsaved(A));
    expect(edited(A, braces.edit.documentChanges[0].edits)).toContain(
      "let k = c => {\n  switch c {\n  | Red => (1 😀 2) * 3\n  }\n}",
    );
    expect(ask("codemod", fileOf("A"), at, "add-missing-cases", "Green")).toMatch(
      /\| Red => \(1 😀 2\) \* 3\n *\| Green => /,
    );
  });

  test.each([
    ["let norm = r => √r *. 2.", "r *."],
    ["let next = t => t >>= x => x", "t >"],
    ["let next = t => t <|> t", "t <"],
    ["let next = t => t\n  ⊘ 2", "t\n"],
    ["let next = t => f(, √t)", "f("],
  ])("no action reprints %j, whose symbol is not declared", (code, place) => {
    for (const [name, head] of [
      ["Plain", FILES.Plain],
      ["A", A],
    ]) {
      const titles = (text, at) =>
        ask("codeAction", fileOf(name), at, at, unsaved(text)).map(({ title }) => title);
      const text = `${head}let fine = f => f + 1\n${code.replace(">>=", name === "A" ? "=<<" : ">>=")}\n`;
      const { line, character } = positionOf(code, `=> ${place}`.replace("=> r", "=> √r"), 3);
      const first = head.split("\n").length;
      expect(titles(text, { line: first + line, character })).not.toContain(
        "Add braces to function",
      );
      expect(titles(text, positionOf(text, "f + 1"))).toContain("Add braces to function");
    }
  });

  test("a rename is refused if the new name would be read as an operator", () => {
    expect(
      run(["rename", fileOf("Worded"), positionOf(FILES.Worded, "show ="), "mod"]),
    ).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("`mod` would run into an operator, or be read as one"),
    });
  });

  test("tokens do not overlap where a symbol touches a word", () => {
    const text =
      '@@infix(("π", "pi", {form: "constant"}))\n@@infix(("Δt", "d", {form: "prefix"}))\nlet a = async () => <b c=π> aπ Aπ </b>\n';
    const { data } = ask("semanticTokens", unsaved(text));
    for (let at = 5; at < data.length; at += 5)
      if (data[at] === 0) expect(data[at + 1]).toBeGreaterThanOrEqual(data[at - 3]);
    expect(tokensOf(text, { data }).slice(-6)).toContainEqual(["π", 0]);
  });

  test("a file without annotations gets the official answers", () => {
    const at = positionOf(FILES.Plain, "joinPaths");
    for (const args of [
      ["hover", fileOf("Plain"), at, fileOf("Plain"), true],
      ["definition", fileOf("Plain"), at],
      ["inlayHint", fileOf("Plain"), 0, 9, 25],
      ["semanticTokens", fileOf("Plain")],
    ]) {
      expect(run(args).stdout).toBe(run(args, path.dirname(analysisOf(version))).stdout);
    }
    const local = ["references", fileOf("M"), positionOf(FILES.M, "next")];
    expect(ask(...local)).toEqual(JSON.parse(run(local, path.dirname(analysisOf(version))).stdout));
  });

  test("no call leaves a temporary file", async () => {
    const leftovers = () => [
      // A helper keeps its pipes for as long as its watcher or editor runs.
      folder.list("../tmp").filter((name) => name.endsWith(".res")),
      folder.list("lib").filter((name) => name.includes(".rescript-infix-")),
    ];
    await expect.poll(leftovers).toEqual([[], []]);
  });
});
