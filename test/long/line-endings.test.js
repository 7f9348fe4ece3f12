// A clone as Git for Windows makes it by default, with `core.autocrlf=true`.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { git, managedProject, packedCopy } from "../support/managers.js";
import { ROOT } from "../support/packages.js";
import { TIMES } from "../support/project.js";

function checkOutAgain(clone) {
  git(clone, "rm", "-rfq", ".");
  git(clone, "-c", "core.autocrlf=true", "reset", "--hard");
}

const withCrlf = (clone) =>
  clone.exec("git", ["ls-files", "--eol"]).stdout.match(/w\/crlf.*/g) ?? [];

let keptByAttributes;

const packed = packedCopy((clone) => {
  checkOutAgain(clone);
  keptByAttributes = {
    crlf: withCrlf(clone),
    launcher: fs.readFileSync(clone.path("launcher/launcher.exe")),
  };
  git(clone, "rm", ".gitattributes");
  git(clone, "commit", "-m", "Lose the attributes");
  checkOutAgain(clone);
});

test(".gitattributes keeps the text and the launcher as they are", () => {
  expect(keptByAttributes).toEqual({
    crlf: [],
    launcher: fs.readFileSync(path.join(ROOT, "launcher/launcher.exe")),
  });
});

test("sources with CRLF give the same programs", () => {
  const { clone } = packed;
  expect(withCrlf(clone).join()).toMatch(/recipes\.md.*forward\.sh/);
  const scripts = clone.list("dist/stand-ins").map((name) => `dist/stand-ins/${name}`);
  for (const file of [...scripts, "bin/rescript-infix.cjs"])
    expect(clone.read(file), file).toBe(fs.readFileSync(path.join(ROOT, file), "utf8"));
  // A bundled text would have its line ends as the escape `\r` and a line break.
  const bundles = clone.list("dist").filter((name) => /^[\w-]+\.[cm]js$/.test(name));
  const count = (text) => text.split("\\r").length;
  expect(bundles).toContain("commands.cjs");
  for (const name of bundles)
    expect(count(clone.read(`dist/${name}`)), name).toBe(
      count(fs.readFileSync(path.join(ROOT, "dist", name), "utf8")),
    );
});

// Unlike npm, Yarn 1 does not mend a command's `#!` line.
test("their tarball builds, before and after `enable`", () => {
  const folder = managedProject("Yarn 1", { "src/Main.res": TIMES });
  folder.manage("add", "rescript@12.2.0", `rescript-infix@file:${packed.tarball}`);
  const ours = (...args) => folder.exec(folder.path("node_modules/.bin/rescript-infix"), args);
  expect(ours("build")).toMatchObject({ status: 0 });
  expect(folder.node("src/Main.res.mjs")).toBe("12\n");
  expect(ours("enable")).toMatchObject({ status: 0 });
  expect(folder.outcome()).toBe("12\n");
});
