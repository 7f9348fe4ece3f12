import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/packages.js";

const read = (file) => fs.readFileSync(path.join(ROOT, file), "utf8");
const FOLDERS = [...read("docs/architecture.md").matchAll(/^\| `src\/([\w-]+)`/gm)].map(
  ([, name]) => name,
);

test("imports point only up the architecture page's list, and the core does no I/O", () => {
  const files = fs
    .readdirSync(path.join(ROOT, "src"), { recursive: true })
    .filter((name) => /\/.*\.m?ts$/.test(name));
  const faults = files.flatMap((file) => {
    const own = FOLDERS.indexOf(file.split("/")[0]);
    const imports = [...read(`src/${file}`).matchAll(/(?:from |import\()"([^"]+)"/g)].map(
      ([, name]) => name,
    );
    const isAllowed = (name) =>
      name.startsWith(".")
        ? FOLDERS.indexOf(path.join(path.dirname(file), name).split("/")[0]) <= own
        : !name.startsWith("node:") || own >= FOLDERS.indexOf("system");
    return imports.filter((name) => own < 0 || !isAllowed(name)).map((name) => `${file}: ${name}`);
  });
  expect(faults).toEqual([]);
  expect(files.length).toBeGreaterThan(100);
});
