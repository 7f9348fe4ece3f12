import fs from "node:fs";
import { expect, test } from "vitest";
import { withNotice, withoutNotice } from "../../src/document/notice.ts";
import { isInStore } from "../../src/rescript/installation/store.ts";
import { Manifest } from "../../src/setup/manifest.ts";
import { productionWarnings } from "../../src/setup/notices.ts";
import { installedProject, MARKED_TIMES, project } from "../support/project.js";

const [PLUS, MINUS] = ['(("⊕", "Maths.plus"))\n', '(("⊖", "Maths.plus"))\n'];
const LIST = `@@infix${PLUS}@@infix${MINUS}`;
const FILES = { "src/Maths.res": "let plus = (a, b) => a + b\n", "src/Ops.res": LIST };
const COMMAND = "npx rescript-infix enable";

test.each([
  [{ ".": { dependencies: ["rescript"], devDependencies: ["rescript-infix"] } }, ["."]],
  [{ ".": { optionalDependencies: ["rescript"] } }, ["."]],
  [{ ".": { dependencies: ["rescript", "rescript-infix"] } }, []],
  [
    { ".": { devDependencies: ["rescript", "rescript-infix"], peerDependencies: ["rescript"] } },
    [],
  ],
  [{ ".": { dependencies: ["rescript-infix"] }, a: { dependencies: ["rescript"] } }, []],
  [
    { a: { dependencies: ["rescript", "rescript-infix"] }, b: { dependencies: ["rescript"] } },
    ["b"],
  ],
])("of the packages %j, a production install cannot build %j", (packages, expected) => {
  const manifests = Object.entries(packages).map(([folder, lists]) => {
    const fields = Object.entries(lists).map(([list, names]) => [
      list,
      Object.fromEntries(names.map((name) => [name, "*"])),
    ]);
    return new Manifest(`${folder}/package.json`, JSON.stringify(Object.fromEntries(fields)));
  });
  expect(
    productionWarnings(manifests).map((text) => /^(.*)\/package\.json/.exec(text)?.[1] ?? "."),
  ).toEqual(expected);
});

test("the first `enable` puts the notice in the list, where plain ReScript prints it", () => {
  const list = `\ufeff// Mine.\n${LIST}`.replaceAll("\n", "\r\n");
  const folder = installedProject({ ...FILES, "src/Ops.res": list, "src/Main.res": MARKED_TIMES });
  expect(folder.run(["enable"]).stdout).toContain("Added a comment to src/Ops.res");
  expect(withoutNotice(folder.read("src/Ops.res"))).toBe(list.replace("infix", "infix!"));
  folder.install();
  expect(folder.plain(["rescript"]).output).toMatch(
    /operators are off.*\s+.*`npx rescript-infix enable`/,
  );
  folder.write({ "src/Ops.res": list });
  folder.run(["enable"]);
  expect(folder.read("src/Ops.res")).toBe(list);
});

test("a project that plain ReScript can build gets no notice from `enable`", () => {
  const folder = installedProject(FILES);
  folder.run(["enable"]);
  expect(folder.read("src/Ops.res")).toBe(LIST);
});

test("the notice's mark is not copied, and the notice outlasts its annotation", () => {
  const folder = project({
    ...FILES,
    "src/Ops.res": withNotice(LIST, COMMAND),
    "src/A.res": "let a = 1 ⊕ 2\n",
  });
  folder.run(["format"]);
  expect(folder.read("src/A.res")).toBe(`@@infix${PLUS}\nlet a = 1 ⊕ 2\n`);
  folder.run(["remove", "⊕"]);
  expect(folder.read("src/Ops.res")).toBe(withNotice(`@@infix${MINUS}`, COMMAND));
  folder.run(["remove", "⊖"]);
  expect(folder.read("src/Ops.res").trim()).toBe("");
});

test("a package that was packed on Windows, and so has no executable files, builds", () => {
  const folder = installedProject({ "src/Main.res": MARKED_TIMES });
  const scripts = "node_modules/rescript-infix/dist/stand-ins";
  for (const name of folder.list(scripts)) fs.chmodSync(folder.path(`${scripts}/${name}`), 0o644);
  expect([folder.run(["build"]).status, folder.node("src/Main.res.mjs")]).toEqual([0, "12\n"]);
});

test.each([
  [`/store/v10/links/@/rescript/12.2.0/${"0a".repeat(32)}/node_modules/rescript`, true],
  [
    `C:\\store\\v10\\links\\@rescript\\win32-x64\\12.2.0\\${"0a".repeat(32)}\\node_modules\\@rescript`,
    true,
  ],
  ["/cache/links/rescript@12.2.0-318f43fb780e4aa9/node_modules/rescript", true],
  ["/home/links/app/node_modules/.pnpm/rescript@12.2.0/node_modules/rescript", false],
  ["/home/links/node_modules/.bun/a@1.0.0+c14f3dbab358e159/node_modules/a", false],
])("%s is in a shared store: %s", (entry, expected) => expect(isInStore(entry)).toBe(expected));
