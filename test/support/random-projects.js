// Seeded workspaces in which one name means many functions. Every function gives another number, so a
// program's output shows which ones it called, and how it grouped them.
import fs from "node:fs";
import { isEleven, modulesOf } from "./packages.js";
import { Folder } from "./project.js";

export const SYMBOLS = ["⊕", "⊗", "<+>"];

export function randomFrom(seed) {
  let state = seed * 2654435761 + 1;
  const below = (count) => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
  return {
    below,
    pick: (items) => items[below(items.length)],
    oneIn: (count) => below(count) === 0,
  };
}

/** The app depends on `a`, and that on `b`. ReScript drops the dot from a namespace. */
const PACKAGES = [
  { name: "b", at: "packages/b/", modules: ["Base"] },
  { name: "a.js", at: "packages/a/", modules: ["Vec", "Mat"], namespace: "Ajs" },
  { name: "app", at: "", modules: ["Money", "Cart", "Shop"] },
];

class Writer {
  count = 0;

  constructor(random) {
    Object.assign(this, random);
  }

  fn = () => `(a, b) => mod(a * 31 + b * 7 + ${++this.count * 1009}, 1000003)`;

  log = (expression) => `Js.log2("v${++this.count}", ${expression})`;

  options(symbols) {
    const anchor = this.pick(["+", "*", ...symbols, ...symbols]);
    const relation = this.pick(["sameAs", "tighterThan", "looserThan", undefined]);
    const right = relation !== "sameAs" && this.oneIn(4) ? ', associativity: "right"' : "";
    return relation ? `, {${relation}: "${anchor}"${right}}` : "";
  }

  target = ({ modules, hasAdd }) =>
    hasAdd && (modules.length === 0 || this.oneIn(2)) ? "add" : `${this.pick(modules)}.add`;

  expression({ symbols }, depth = 2) {
    if (depth === 0 || this.oneIn(5)) return String(1 + this.below(9));
    const sides = [0, 1].map(() => this.expression({ symbols }, depth - 1));
    const operator = this.pick(["+", "*", ...symbols, ...symbols]);
    return sides
      .map((side) => (side.length > 1 && this.oneIn(2) ? `(${side})` : side))
      .join(` ${operator} `);
  }

  /** Changes `scope` as the items do. `isBlock` leaves out what only a module may hold. */
  items(scope, count, isBlock, depth) {
    return Array.from({ length: count }, () => this.item(scope, isBlock, depth)).join("\n");
  }

  item(scope, isBlock, depth) {
    const { modules, hasAdd, symbols, files } = scope;
    const inner = (more, isInBlock) =>
      this.items({ ...scope, ...more }, 1 + this.below(3), isInBlock, depth - 1);
    const binding = (text) => ((scope.hasAdd = true), text);
    const defining = (name, text) => ((scope.modules = [...modules, name]), text);
    const name = `N${++this.count}`;
    const canName = hasAdd || modules.length > 0;
    const kinds = [
      () => binding(`let add = ${this.fn()}`),
      () => `// slot ${++this.count}\n${this.log(0)}`,
      () => `// slot ${++this.count}\n${this.log(0)}`,
      () => this.log("7 -- 2"),
      modules.length > 0 && (() => binding(`open ${this.pick(modules)}`)),
      modules.length > 0 && (() => defining(name, `module ${name} = ${this.pick(modules)}`)),
      canName && (() => this.log(`${this.target(scope)}(${this.target(scope)}(1, 2), 3 * 4) + 5`)),
      canName && (() => this.declaration(scope)),
      canName && (() => this.declaration(scope)),
      symbols.length > 0 && (() => this.log(this.expression(scope))),
      ...(depth === 0
        ? []
        : [
            () =>
              `let ${name.toLowerCase()} = add => {\n${inner({ hasAdd: true }, true)}\n${this.log("add(0, 0)")}\n}\n${name.toLowerCase()}(${this.fn()})`,
            // A module that takes the name of a file.
            files.length > 1 &&
              (() =>
                `let () = {\nmodule ${this.pick(files).split(".")[0]} = ${this.pick(files)}\n${inner({ modules: modules.filter((one) => !one.startsWith("Ajs")) }, true)}\n()\n}`),
            () =>
              defining(name, `module ${name} = {\n${inner({}, false)}\nlet add = ${this.fn()}\n}`),
            () =>
              defining(
                name,
                `module ${name}: {\nlet add: (int, int) => int\n} = {\n${inner({}, false)}\nlet add = ${this.fn()}\n}`,
              ),
            () =>
              `module ${name}: {} = {\nlet add = ${this.fn()}\n${inner({ hasAdd: true }, false)}\n}\nopen ${name}`,
          ]),
      ...(isBlock
        ? []
        : [
            () => binding(`%%private(let add = ${this.fn()})`),
            files.length > 0 && (() => binding(`include ${this.pick(files)}.Inner`)),
            () =>
              defining(
                name,
                `module Make${name} = (X: {let k: int}) => {\nlet add = (a, b) => a * X.k - b\n}\nmodule ${name} = Make${name}({\nlet k = ${++this.count}\n})`,
              ),
          ]),
    ];
    return this.pick(kinds.filter(Boolean))();
  }

  declaration(scope) {
    const symbol = this.pick(SYMBOLS);
    const annotation = `@@infix(("${symbol}", "${this.target(scope)}"${this.options(scope.symbols)}))`;
    scope.symbols = [...new Set([...scope.symbols, symbol])];
    return `${annotation}\n${this.log(`2 ${symbol} (${this.expression(scope)})`)}`;
  }

  /** Each file ends with an `add` and an `Inner.add`, and may name those of the `files` before it. */
  module(files) {
    const scope = { files, modules: files.flatMap((one) => [one, `${one}.Inner`]), symbols: [] };
    const [head, tail] = [2 + this.below(4), this.below(2)].map((count) =>
      this.items(scope, count, false, 2),
    );
    return `${head}\n${tail}\nmodule Inner = {\nlet add = ${this.fn()}\n}\nlet add = ${this.fn()}\n// slot ${++this.count}\n${this.log(0)}\n`;
  }

  list(files) {
    const symbols = [];
    const lines = ["--", ...SYMBOLS].flatMap((symbol) => {
      if (this.oneIn(4)) return [];
      const options = this.options(symbols);
      symbols.push(symbol);
      return `@@infix${symbol === "--" ? "!" : ""}(("${symbol}", "${this.pick(files)}${this.pick(["", ".Inner"])}.add"${options}))\n`;
    });
    return lines.length > 0 && `${this.oneIn(2) ? "// Ours\n" : ""}${lines.join("")}`;
  }
}

const INTERFACE = "let add: (int, int) => int\nmodule Inner: {\n  let add: (int, int) => int\n}\n";

/** Some do not build, as where two operators on one level lean different ways. */
export function randomProject(random, version) {
  const writer = new Writer(random);
  const files = {};
  let inherited = [];
  for (const [index, { name, at, modules, namespace }] of PACKAGES.entries()) {
    const hasNamespace = namespace && writer.oneIn(2);
    const visible = [...inherited];
    for (const module of modules) {
      files[`${at}src/${module}.res`] = writer.module([...visible]);
      if (writer.oneIn(3)) files[`${at}src/${module}.resi`] = INTERFACE;
      visible.push(module);
    }
    const list = writer.oneIn(2) && writer.list(visible);
    if (list) files[`${at}src/Ops${index}.res`] = list;
    if (!at) files["test/Fixture.res"] = writer.module(visible);
    const opens = inherited.length > 0 && writer.oneIn(4) ? [`-open ${inherited[0]}.Inner`] : [];
    const prefix = isEleven(version) ? "bs-" : "";
    files[`${at}package.json`] = { name };
    files[`${at}rescript.json`] = {
      name,
      namespace: Boolean(hasNamespace),
      sources: at ? "src" : ["src", { dir: "test", type: "dev" }],
      [`${prefix}dependencies`]: index > 0 ? [PACKAGES[index - 1].name] : [],
      [isEleven(version) ? "bsc-flags" : "compiler-flags"]: opens,
      "package-specs": { module: "commonjs", "in-source": true },
      warnings: { number: "-a" },
      // Without this, ReScript 11 takes the packages for installed ones, and misses their changes.
      ...(isEleven(version) && !at && { "pinned-dependencies": ["a.js", "b"] }),
    };
    inherited = modules.map((module) => (hasNamespace ? `${namespace}.${module}` : module));
  }
  const folder = new Folder(files);
  fs.mkdirSync(folder.path("node_modules"));
  for (const name of ["rescript", "@rescript"])
    fs.symlinkSync(`${modulesOf(version)}/${name}`, folder.path(`node_modules/${name}`));
  for (const { name, at } of PACKAGES.slice(0, -1))
    fs.symlinkSync(`../${at}`, folder.path(`node_modules/${name}`));
  return folder;
}
