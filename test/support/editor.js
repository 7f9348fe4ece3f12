// Asks the editor analysis about a project with operators, and the real one about its plain twin.
import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { expect, vi } from "vitest";
import { outlineOf } from "../../src/rewrite/outline.ts";
import { Twin } from "../../src/rewrite/twin.ts";
import { runtimeOf } from "./compiler.js";
import { project } from "./project.js";

export const twinOf = (source) => new Twin(outlineOf(source));

export function positionAt(text, offset) {
  const lines = text.slice(0, offset).split("\n");
  return [lines.length - 1, lines.at(-1).length];
}

/** One built project, and the calls that the official server would make in it. */
class Side {
  constructor(folder, env) {
    this.folder = folder;
    this.env = { ...folder.env, RESCRIPT_RUNTIME: runtimeOf(), RESCRIPT_VERSION: "12.2.0", ...env };
  }

  file = (name) => this.folder.path(`src/${name}.res`);

  withoutHelper = () => new Side(this.folder, { ...this.env, RESCRIPT_INFIX_HELPER: "" });

  /** Paths in the answer lose the project's folder. */
  async ask(...args) {
    const { stdout } = await promisify(execFile)(
      this.folder.standIn("rescript-editor-analysis.exe"),
      args.flat().map(String),
      { cwd: this.folder.root, env: this.env, maxBuffer: Infinity },
    );
    return JSON.parse(stdout.replaceAll(path.basename(this.folder.base), "base"));
  }

  unsaved(text) {
    this.folder.write({ "../unsaved.res": text });
    return this.folder.path("../unsaved.res");
  }

  /** Type-checks unsaved text. */
  check(name, text) {
    const copy = `lib/bs/___incremental/${name}.res`;
    this.folder.write({ [copy]: text });
    const { compiler_args: all } = JSON.parse(
      this.folder.plain(["rescript", "compiler-args", this.file(name)]).stdout,
    );
    const flags = all
      .slice(0, -1)
      .filter((_, at) => !`${all[at - 1]} ${all[at]}`.includes("-output"));
    return this.folder.exec(
      this.folder.standIn("bsc.exe"),
      [...flags, "-color", "never", "-ignore-parse-errors", this.folder.path(copy)],
      { cwd: "lib/bs", env: this.env },
    ).stderr;
  }

  forgetUnsaved() {
    fs.rmSync(this.folder.path("lib/bs/___incremental"), { recursive: true, force: true });
  }
}

/** Ours has a watcher. `files` are by module name. */
export async function bothSides(files, { env, ...options } = {}) {
  const make = (transform) =>
    project(
      Object.fromEntries(
        Object.entries(files).map(([name, text]) => [`src/${name}.res`, transform(text)]),
      ),
      { ...options, keep: true },
    );
  const [ours, plain] = [make(String), make((text) => twinOf(text).code)];
  expect(plain.plain(["rescript", "build"])).toMatchObject({ status: 0 });
  expect(ours.run(["build"])).toMatchObject({ status: 0 });
  const watcher = ours.start(["watch"], { keep: true });
  await vi.waitFor(() => expect(watcher.output).toContain("Finished"), 60_000);
  const sides = { ours: new Side(ours, env), plain: new Side(plain, env) };
  for (const side of Object.values(sides)) await side.ask("cache-project", side.folder.root);
  return {
    ...sides,
    watcher,
    async close() {
      watcher.signalGroup("SIGINT");
      await watcher.ended;
      for (const folder of [ours, plain]) folder.remove();
    },
  };
}

export const DEFAULT_SETTINGS = {
  RESCRIPT_INCREMENTAL_TYPECHECKING: "true",
  RESCRIPT_PROJECT_CONFIG_CACHE: "true",
};

export const NOTATION_SAMPLE = `type rec items = Empty | Construct(int, items)
type point = {x: float, y: float}
let square = v => v *. v
let origin = {x: 0., y: 0.}
let mirror = p => {x: p.y, y: p.x}
@@infix(("π", "Math.Constants.pi", {form: "constant"}))
@@infix(("Ω", "origin", {form: "constant"}))
@@infix(("∅", "Empty", {form: "constant"}))
@@infix(("√", "Math.sqrt", {form: "prefix"}))
@@infix(("²", "square", {form: "postfix"}))
@@infix(("ᵀ", "mirror", {form: "postfix"}))
@@infix(("∷", "Construct", {associativity: "right"}))
let area = r => π *. r²
let length = p => √(p.x² +. p.y²)
let side = Ωᵀ.x +. √Ω.y
let e = ∅
let size = l =>
  switch l {
  | ∅ => 0
  | a ∷ ∅ => a
  | a ∷ b ∷ _ => a + b
  }
let n = size(∅) + size(1∷2∷e)
let known = names => {
  @@infix(("??", "Option.getOr"))
  names->Array.map(_ ?? Ω)->Array.map(q => q.x)
}
`;

/**
 * Pairs of offsets, in the source and in the twin. A cursor beside a character that the twin keeps
 * has its place there; the others are in annotations and symbols, and the blanks that go with them.
 */
export function cursors(source) {
  const twin = twinOf(source);
  const kept = new Map();
  for (let at = 0; at < twin.code.length; at++) {
    const { start, end, isAdded } = twin.sourceSpan({ start: at, end: at + 1 });
    if (!isAdded && end === start + 1 && source[start] === twin.code[at]) kept.set(start, at);
  }
  const { uses, annotations } = twin.outline;
  const isOurs = (offset) =>
    uses.some(({ link }) => link.start <= offset && offset <= link.end) ||
    annotations.some(({ start, end }) => start <= offset && offset <= end);
  return Array.from({ length: source.length }, (_, offset) => offset).flatMap((offset) => {
    const startsText =
      uses.some(({ start }) => start === offset) ||
      (kept.has(offset) && /^\s\S$/.test(source.slice(offset - 1, offset + 1)));
    const inTwin =
      startsText || !kept.has(offset - 1) ? kept.get(offset) : kept.get(offset - 1) + 1;
    const splitsCharacter = /[\udc00-\udfff]/.test(source[offset]);
    return inTwin === undefined || isOurs(offset) || splitsCharacter ? [] : [[offset, inTwin]];
  });
}
