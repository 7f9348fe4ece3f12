// Holds the source to the rules in docs/architecture.md.
import fs from "node:fs";
import { builtinModules } from "node:module";
import path from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/packages.js";

const read = (file) => fs.readFileSync(path.join(ROOT, file), "utf8");
const filesIn = (folder, pattern) =>
  fs.readdirSync(path.join(ROOT, folder), { recursive: true }).filter((name) => pattern.test(name));
const folderOf = (file) => file.split("/")[0];

const FOLDERS = [...read("docs/architecture.md").matchAll(/^\| `src\/([\w-]+)`/gm)].map(
  ([, name]) => name,
);
const FILES = filesIn("src", /\.m?ts$/);

/** Imports of types count too. Our own files are named from `src`, as in `FILES`. */
const IMPORTS = new Map(
  FILES.map((file) => [
    file,
    [...read(`src/${file}`).matchAll(/(?:from |import\()"([^"]+)"/g)].map(([, name]) =>
      name.startsWith(".") ? path.join(path.dirname(file), name) : name,
    ),
  ]),
);

function reachedFrom(file) {
  const reached = new Set(IMPORTS.get(file));
  for (const one of reached) for (const next of IMPORTS.get(one) ?? []) reached.add(next);
  return reached;
}

test("imports point only up the architecture page's list, and the core does no I/O", () => {
  const faults = FILES.filter((file) => file !== "index.ts").flatMap((file) => {
    const own = FOLDERS.indexOf(folderOf(file));
    const isAllowed = (name) =>
      IMPORTS.has(name)
        ? FOLDERS.indexOf(folderOf(name)) <= own
        : !name.startsWith("node:") || own >= FOLDERS.indexOf("system");
    const wrong = IMPORTS.get(file).filter((name) => own < 0 || !isAllowed(name));
    return wrong.map((name) => `${file}: ${name}`);
  });
  expect(faults).toEqual([]);
  expect(FILES.length).toBeGreaterThan(100);
});

test("the library loads none of Node's modules", () => {
  const packages = [...reachedFrom("index.ts")].filter((name) => !IMPORTS.has(name));
  expect(packages.toSorted()).toEqual(["magic-string", "moo"]);
});

test("imports form no circle, but for the one inside the grammar", () => {
  const inCircles = FILES.filter((file) => reachedFrom(file).has(file));
  expect(inCircles).toContain("parser/grammar/expressions.ts");
  expect(inCircles.filter((file) => !file.startsWith("parser/grammar/"))).toEqual([]);
});

test("no code outside src/rescript tells ReScript's versions or builders apart", () => {
  const knowsVersion =
    /legacy|ninja|ReScript \d|\b1[0-3]\\?\.(\d|\\d|")|version\.\w+\(|\((\w+\.)?version\)/i;
  const faults = FILES.filter((file) => folderOf(file) !== "rescript").flatMap((file) =>
    read(`src/${file}`)
      .replace(/\/\*\*[^]*?\*\/|^\s*\/\/.*/gm, "")
      .split("\n")
      .filter((line) => knowsVersion.test(line.replace(/\bVERSION\b/g, "ours")))
      .map((line) => `${file}: ${line}`),
  );
  expect(faults).toEqual([]);
});

test("tests mirror the source, but for the end-to-end ones", () => {
  const apart = ["end-to-end", "long", "windows", "architecture.test.js"];
  const strays = filesIn("test", /\.test\.js$/).filter(
    (file) =>
      !apart.includes(folderOf(file)) &&
      !(file.includes("/") && fs.existsSync(path.join(ROOT, "src", path.dirname(file)))),
  );
  expect(strays).toEqual([]);
});

test("the dependencies are the packages that the built files load", () => {
  const loaded = filesIn("dist", /\.[cm]?js$/).flatMap((file) =>
    [...read(`dist/${file}`).matchAll(/(?:^import .*|require\(|import\()"([@\w][\w@/-]*)"/gm)]
      .map(([, name]) => name.replace(/\/node$/, ""))
      .filter((name) => !builtinModules.includes(name)),
  );
  const { dependencies } = JSON.parse(read("package.json"));
  expect([...new Set(loaded)].toSorted()).toEqual(Object.keys(dependencies));
});
