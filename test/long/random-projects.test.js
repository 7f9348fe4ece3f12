// Random sequences of the commands and the editor's edits, on random workspaces. The judges are the real
// compiler and the program's output. PROJECT_RUNS and PROJECT_SEED pick more projects, or others.
import fs from "node:fs";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { Document } from "../../src/document/document.ts";
import { diagnosisOf } from "../../src/editor/documents.ts";
import { completionsWithoutCompiler } from "../../src/editor/features/completions.ts";
import { codeActions } from "../../src/editor/features/problems.ts";
import { renameSymbol } from "../../src/editor/features/symbols.ts";
import { list } from "../../src/index.ts";
import { Failure } from "../../src/system/failure.ts";
import { offersFor } from "../../src/workspace/neighbours.ts";
import { edited } from "../support/project.js";
import { randomFrom, randomProject, SYMBOLS } from "../support/random-projects.js";

const RUNS = Number(process.env.PROJECT_RUNS ?? 8);
const FIRST = Number(process.env.PROJECT_SEED ?? 1);
const STEPS = 14;
const FOLDERS = ["packages/b/src", "packages/a/src", "src", "test"];

/** Its value depends on the symbol's function, level and associativity. */
const probe = (label, symbol) =>
  `Js.log2("${label}", 1 + 2 ${symbol} 3 * 4 ${symbol} 5 ${symbol} 6 - 7)`;

const tally = {};
const note = (outcome) => (tally[outcome] = (tally[outcome] ?? 0) + 1);

const isList = (name) => name.includes("/Ops");
const packageOf = (name) => (name.startsWith("packages") ? path.dirname(path.dirname(name)) : ".");

class Trial {
  history = [];

  constructor(seed, version) {
    Object.assign(this, randomFrom(seed));
    do this.folder = randomProject(this, version);
    while (!(this.values = this.run()));
  }

  sources() {
    const names = FOLDERS.flatMap((at) => this.folder.list(at).map((name) => `${at}/${name}`));
    return Object.fromEntries(
      names.filter((name) => name.endsWith(".res")).map((name) => [name, this.folder.read(name)]),
    );
  }

  /** What the program prints, by label. Undefined if it does not build. */
  run() {
    this.built = this.folder.run(["build"]);
    if (this.built.status !== 0) return undefined;
    const outputs = Object.keys(this.sources()).map((name) => `./${name.replace(/res$/, "js")}`);
    const script = `${JSON.stringify(outputs)}.forEach(require)`;
    const { stdout, stderr } = this.folder.exec(process.execPath, ["-e", script]);
    expect(stderr).toBe("");
    return Object.fromEntries(
      stdout
        .trim()
        .split("\n")
        .map((line) => line.split(" ")),
    );
  }

  command(args, options) {
    const result = this.folder.run(args, options);
    this.history.push(`$ ${args.join(" ")} in ${options?.cwd ?? "."}\n${result.stderr}`);
    expect(result.stderr).not.toContain("Internal error");
    return result;
  }

  /** The program still builds and prints what it did, and has all its comments. */
  check(before) {
    const values = this.run();
    expect(values, this.built.output).toMatchObject(this.values);
    const comments = (sources) =>
      Object.values(sources)
        .flatMap((text) => text.match(/\/\/.*/g) ?? [])
        .toSorted();
    expect(comments(this.sources())).toEqual(comments(before));
    this.values = values;
  }

  /** What `probe` gives where the symbol would be copied from. */
  valuesAtOrigins(symbol, home) {
    const sources = this.sources();
    const declaring = Object.keys(sources).filter((name) =>
      list(sources[name]).some((one) => one.symbol === symbol),
    );
    const lists = declaring.filter(isList);
    const origins =
      [lists.filter((name) => packageOf(name) === packageOf(home)), lists, declaring].find(
        ({ length }) => length > 0,
      ) ?? [];
    let count = 0;
    for (const name of origins) {
      const lines = sources[name].split("\n");
      const rows = list(sources[name])
        .filter((one) => one.symbol === symbol)
        .flatMap(({ uses }) =>
          uses.map(({ start }) =>
            lines.findLastIndex((line, row) => row <= start.line && line.includes("Js.log2(")),
          ),
        );
      // An anchor has no use, so it is tried at the end of its file.
      for (const row of rows.length > 0 ? new Set(rows) : [lines.length - 1])
        lines[row] = lines[row].replace(
          /(?=Js\.log2)|^$/,
          `${probe(`origin${count++}`, symbol)}; `,
        );
      this.folder.write({ [name]: lines.join("\n") });
    }
    const values = this.run();
    this.folder.write(sources);
    return (
      values &&
      new Set(
        Object.keys(values)
          .filter((label) => label.startsWith("origin"))
          .map((label) => values[label]),
      )
    );
  }

  /** Uses a symbol in a file that lacks it, and has a tool write the annotation. */
  useNewSymbol() {
    const before = this.sources();
    const name = this.pick(Object.keys(before).filter((one) => !isList(one)));
    const symbol = this.pick([
      ...new Set(
        Object.values(before)
          .flatMap(list)
          .map((one) => one.symbol),
      ),
      "⊕",
    ]);
    const wanted =
      symbol !== "--" && !before[name].includes(symbol) && this.valuesAtOrigins(symbol, name);
    if (!wanted?.size) return;
    const slot = this.pick(before[name].match(/\/\/ slot \d+\n/g));
    const label = `new${this.history.length}`;
    const withLine = (line) => before[name].replace(slot, `${slot}${line}\n`);
    const text = withLine(probe(label, symbol));
    this.folder.write({ [name]: text });
    const planted = this.sources();
    const tool = this.pick(Object.keys(TOOLS));
    this.history.push(`${tool}: ${symbol} at ${slot.trim()} of ${name}`);
    const result = TOOLS[tool](this, { name, symbol, text, label, withLine });
    if (result !== undefined) this.folder.write({ [name]: result });

    if (this.folder.read(name) === text) {
      note("annotation refused");
      if (tool !== "format" && tool !== "check --fix") expect(this.sources()).toEqual(planted);
      return this.folder.write({ [name]: before[name] });
    }
    // A text without a name can close a cycle or name its own module, and the compiler then says so.
    if (
      tool === "format --stdin" &&
      !this.run() &&
      /circular|cycle|can't be found/i.test(this.built.output)
    ) {
      note("annotation for an unnamed text does not build");
      return this.folder.write(before);
    }
    note("annotation written");
    this.check(before);
    // The editor lets the user choose among several meanings.
    if (tool === "quick fix" || tool === "completion") expect(wanted).toContain(this.values[label]);
    else expect(wanted).toEqual(new Set([this.values[label]]));
  }

  alter() {
    const before = this.sources();
    const name = this.pick(Object.keys(before));
    const symbol = this.pick([
      ...Object.values(before)
        .flatMap(list)
        .map((one) => one.symbol),
      "⊕",
    ]);
    this.pick(ALTERATIONS)(this, { name, symbol, before });
    this.check(before);
  }

  actionsAt(name, offset) {
    const document = new Document(this.folder.read(name), this.folder.path(name));
    const options = { diagnosis: diagnosisOf(document), offers: offersFor(document.path) };
    return codeActions(
      document,
      document.lines.range({ start: offset, end: offset }),
      (edits) => edits,
      options,
    );
  }
}

/** Each writes the file, or gives its new text, or does neither. */
const TOOLS = {
  format: (trial, { name }) => void trial.command(["format", name]),
  "check --fix": (trial) => void trial.command(["check", "--fix"]),
  "format --stdin"(trial, { name, text }) {
    // The saved file must not give the name away.
    trial.folder.write({ [name]: `${text}// saved\n` });
    const { status, stdout } = trial.command(["format", "--stdin", ".res"], {
      cwd: packageOf(name),
      input: text,
    });
    return status === 0 ? stdout : text;
  },
  "quick fix"(trial, { name, text, label }) {
    const fix = trial
      .actionsAt(name, text.indexOf(`"${label}"`))
      .find(({ title, isPreferred }) => isPreferred && title.startsWith("Add"));
    return fix && edited(text, fix.edit);
  },
  completion(trial, { name, symbol, text, label, withLine }) {
    const begun = `Js.log2("${label}", 1 + 2 `;
    const document = new Document(withLine(`${begun})`), trial.folder.path(name));
    const offset = document.source.indexOf(begun) + begun.length;
    const item = completionsWithoutCompiler(document, offset, offersFor(document.path)).find(
      (one) => one.label === symbol,
    );
    return item && edited(text, item.additionalTextEdits);
  },
  remove(trial, { symbol }) {
    expect(trial.command(["remove", symbol]).status).toBe(1);
  },
  change(trial, { symbol }) {
    expect(trial.command(["change", symbol, "--tighter-than", "*"]).status).toBe(1);
  },
};

function change(trial, { symbol, before }) {
  const flag = trial.pick([
    `--symbol=${trial.pick(["⊞", "⊠", "<*>", ...SYMBOLS])}`,
    `--associativity=${trial.pick(["left", "right"])}`,
    ...["same-as", "tighter-than", "looser-than"].map(
      (one) => `--${one}=${trial.pick(["+", "*", "==", "**", "⊗"])}`,
    ),
  ]);
  const { status, stderr } = trial.command(["change", flag, "--", symbol]);
  note(status === 0 ? "change made" : "change refused");
  if (status === 0) return;
  expect(trial.sources()).toEqual(before);
  // A new level or associativity can always be had with parentheses.
  if (!flag.startsWith("--symbol")) expect(stderr).not.toContain("would change the program");
}

const ALTERATIONS = [
  change,
  change,
  change,
  (trial, { symbol }) => trial.command(["add", "--", symbol]),
  (trial, { name, before }) =>
    trial.command(["add", "--from", Object.keys(before).find(isList) ?? name]),
  (trial, { symbol }) => trial.command(["remove", "--", symbol]),
  (trial) => trial.command(trial.pick([["format"], ["check", "--fix"]])),
  function rename(trial, { name, before }) {
    const document = new Document(before[name]);
    const operator = trial.pick(document.operators);
    if (!operator) return;
    const symbol = trial.pick(["⊞", "*", "--", ...SYMBOLS]);
    trial.history.push(`rename ${operator.symbol} to ${symbol} in ${name}`);
    try {
      trial.folder.write({
        [name]: edited(before[name], renameSymbol(document, { operator }, symbol)),
      });
      note("symbol renamed");
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
    }
  },
  function useOperator(trial, { name, before }) {
    const call = trial.pick([...before[name].matchAll(/add\(\d/g)]);
    const action =
      call &&
      trial.pick(trial.actionsAt(name, call.index + 1).filter(({ kind }) => kind !== "quickfix"));
    if (!action) return;
    trial.history.push(`${action.title} in ${name}`);
    note("call converted");
    trial.folder.write({ [name]: edited(before[name], action.edit) });
  },
];

const seeds = Array.from({ length: RUNS }, (_, index) => [
  FIRST + index,
  (FIRST + index) % 4 ? "12.2" : "11.1",
]);

test.for(seeds)(
  "project %i on ReScript %s keeps its output",
  ([seed, version], { onTestFailed }) => {
    const trial = new Trial(seed, version);
    let sources;
    onTestFailed(() => console.error(trial.history.join("\n"), sources));
    for (let step = 0; step < STEPS; step++) {
      sources = trial.sources();
      if (trial.oneIn(3)) trial.alter();
      else trial.useNewSymbol();
    }
    sources = trial.sources();
    trial.command(["remove", "--all"]);
    trial.check(sources);
    expect(Object.values(trial.sources()).join("")).not.toContain("@@infix");
    fs.rmSync(trial.folder.base, { recursive: true });
  },
);

afterAll(() => {
  if (process.env.PROJECT_RUNS) return console.log(tally);
  // Tools that refused everything would pass all the rest.
  expect(tally["annotation written"]).toBeGreaterThanOrEqual(RUNS);
  expect(tally["change made"]).toBeGreaterThanOrEqual(RUNS / 2);
});
