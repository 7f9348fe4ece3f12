// The package as users get it: installed outside the checkout.
import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { modulesOf, npm, ROOT } from "../support/packages.js";
import { CONFIG, Folder, PLUS } from "../support/project.js";

const USER = {
  "package.json": { name: "project", type: "module" },
  "rescript.json": CONFIG,
  "src/Main.res": `${PLUS}Console.log(1 😀 2)\n`,
  "use.ts": `import { definition, hover, rewrite, type Diagnostic } from "rescript-infix";
    const source = '@@infix(("⊕", "add"))\\n1 ⊕ 2';
    const position = { line: 1, character: 2 };
    const errors: Diagnostic[] = rewrite(source).diagnostics;
    console.log(rewrite(source).code.trim(), errors.length, hover(source, position)?.call, definition(source, position)?.function);`,
};

let copy;
let tarball;

// Packing builds, and other tests are running the checkout's build, so this works on a copy.
beforeAll(() => {
  copy = new Folder({}, { keep: true });
  const left = new Set(["node_modules", "dist", ".git", "examples", "test"]);
  for (const name of fs.readdirSync(ROOT).filter((entry) => !left.has(entry)))
    fs.cpSync(path.join(ROOT, name), copy.path(name), { recursive: true });
  const git = (...args) =>
    copy.exec("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", ...args]);
  for (const args of [["init"], ["add", "."], ["commit", "-m", "Copy"]])
    expect(git(...args).status).toBe(0);
  fs.symlinkSync(modulesOf("12.2"), copy.path("node_modules"));
  tarball = copy.path(npm(copy.root, "pack").trim().split("\n").at(-1));
});
afterAll(() => copy.remove());

function expectEverythingWorks(folder) {
  const command = folder.path("node_modules/.bin/rescript-infix");
  expect(folder.exec(command, ["build"])).toMatchObject({ status: 0 });
  expect(folder.node("src/Main.res.mjs")).toBe("3\n");
  expect(folder.exec(command, ["lsp"], { input: "" }).stderr).toBe("");
  const tsc = path.join(ROOT, "node_modules/.bin/tsc");
  expect(folder.exec(tsc, ["--strict", "--module", "nodenext", "use.ts"])).toMatchObject({
    status: 0,
  });
  expect(folder.node("use.js")).toBe("add(1, 2) 0 add(1, 2) add\n");
}

test("from a tarball, with npm, in a path that a shell would trip over", () => {
  const folder = new Folder(USER, { name: `it's "my" $HOME` });
  npm(folder.root, "install", "rescript@12.2.0", tarball);
  expectEverythingWorks(folder);
});

test("from a git URL", () => {
  const folder = new Folder(USER);
  npm(folder.root, "install", "rescript@12.2.0", `git+file://${copy.root}`);
  expectEverythingWorks(folder);
});

test("from a tarball, with pnpm", () => {
  const folder = new Folder(USER);
  const pnpm = path.join(modulesOf("ecosystem"), ".bin/pnpm");
  // ReScript's JavaScript imports its runtime, which pnpm shows only to those who depend on it.
  expect(
    folder.exec(pnpm, [
      "add",
      "--store-dir",
      path.join(folder.base, "store"),
      "rescript@12.2.0",
      "@rescript/runtime@12.2.0",
      tarball,
    ]),
  ).toMatchObject({ status: 0 });
  expectEverythingWorks(folder);
});
