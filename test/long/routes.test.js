// Each routine way of turning operators off ends in the right program or in a failed command.
import fs from "node:fs";
import { expect, test } from "vitest";
import { compiler, git, managedProject, packedCopy } from "../support/managers.js";

const packed = packedCopy();

/** Without their marks, plain ReScript builds these and prints 3 and 8. */
const SOURCE = `let join = (a, b) => a * 100 + b
@@infix!(("+", "join"))
@@infix!(("+-", "join"))
Console.log(1 + 2)
Console.log(10 +- 2)
`;
const RIGHT = "102\n1002\n";

function addUs(folder) {
  folder.manage("add", "-D", `rescript-infix@file:${packed.tarball}`);
  expect(folder.run(["enable"]).status).toBe(0);
  folder.write({ "src/Main.res": SOURCE });
  expect(folder.outcome()).toBe(RIGHT);
}

function enabledProject(manager) {
  const folder = managedProject(manager);
  folder.manage("add", ...compiler("12.2.0"));
  addUs(folder);
  return folder;
}

function expectRefusal(folder) {
  folder.write({ "src/Main.res": `${SOURCE}// Edited.\n` });
  expect(folder.outcome()).toBe("refused");
  for (const args of [["format"], ["format", "src/Main.res"]])
    expect(folder.plain(["rescript", ...args]).status).not.toBe(0);
  expect(folder.read("src/Main.res")).toBe(`${SOURCE}// Edited.\n`);
  folder.plain(["rescript", "clean"]);
  expect(folder.outcome()).toBe("refused");
}

const reinstall = (folder, ...args) => {
  fs.rmSync(folder.path("node_modules"), { recursive: true });
  return folder.manage(...args);
};

const install = (folder) => folder.manage("install");
const enable = (folder) => expect(folder.run(["enable"]).status).toBe(0);

const ROUTES = [
  {
    name: "yarn upgrade",
    manager: "Yarn 1",
    take: (folder) => folder.manage("upgrade", ...compiler("12.2.0")),
    mend: enable,
  },
  {
    name: "yarn remove, of another package",
    manager: "Yarn 1",
    take: (folder) => folder.manage("remove", "@rescript/runtime"),
    mend: enable,
  },
  {
    name: "pnpm update --latest",
    manager: "pnpm",
    take: (folder) => folder.manage("update", "--latest"),
    mend: (folder) => {
      // The latest may be one that we refuse.
      folder.manage("add", ...compiler("12.3.1"));
      install(folder);
    },
  },
  ...["npm", "pnpm", "Yarn 1", "Bun"].map((manager) => ({
    name: `ignore-scripts=true, with ${manager}`,
    manager,
    take: (folder) => {
      folder.write({ ".npmrc": "ignore-scripts=true\n", ".yarnrc": "ignore-scripts true\n" });
      reinstall(folder, "install");
    },
    mend: enable,
  })),
  {
    name: "npm prune --omit=dev",
    manager: "npm",
    take: (folder) => folder.manage("prune", "--omit=dev"),
    mend: install,
  },
  {
    name: "npm ci --omit=dev",
    manager: "npm",
    take: (folder) => folder.manage("ci", "--omit=dev"),
    mend: install,
  },
];

test.each(ROUTES)("after $name, ReScript refuses the file until that is mended", (route) => {
  const folder = enabledProject(route.manager);
  route.take(folder);
  // The earlier output may still count as fresh, and then it is right.
  expect([RIGHT, "refused"]).toContain(folder.outcome());
  expectRefusal(folder);
  route.mend(folder);
  expect(folder.outcome()).toBe(RIGHT);
});

test("a branch with operators, checked out without installing, is refused until an install", () => {
  const folder = managedProject("npm", {
    ".gitignore": "node_modules\nlib\n*.mjs\n",
    "src/Main.res": "Console.log(1 + 2)",
  });
  const commit = (branch) => {
    for (const args of [
      ["checkout", "-b", branch],
      ["add", "."],
      ["commit", "-m", branch],
    ])
      git(folder, ...args);
  };
  folder.manage("add", ...compiler("12.2.0"));
  git(folder, "init");
  commit("plain");
  addUs(folder);
  commit("operators");

  git(folder, "checkout", "plain");
  expect(folder.outcome()).toBe("3\n");
  install(folder);
  expect(folder.outcome()).toBe("3\n");
  git(folder, "checkout", "operators");
  expect(folder.outcome()).toBe("refused");
  expectRefusal(folder);
  install(folder);
  expect(folder.outcome()).toBe(RIGHT);
});

test("once our formatter has seen a file, plain `rescript format` cannot spoil it", () => {
  const folder = enabledProject("npm");
  folder.write({ "src/Main.res": SOURCE.replaceAll("!", "") });
  expect(folder.plain(["rescript", "format"]).status).toBe(0);
  expect(folder.read("src/Main.res")).toBe(SOURCE);
  expect(folder.run(["disable"]).status).toBe(0);
  expectRefusal(folder);
});

test("npm hides its hook's output after adding a refused ReScript, so the terminal is told", () => {
  const folder = enabledProject("npm");
  const { output } = folder.exec("script", ["-qec", "npm install rescript@10.1.4", "/dev/null"]);
  expect(output.match(/Operators are off\. .*10\.1\.4/g)).toHaveLength(1);
  expect(install(folder).stderr).toContain("Operators are off.");
});
