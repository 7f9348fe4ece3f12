// The package as users get it: installed outside the checkout.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { bun, compiler, managedProject, MANAGERS, packedCopy } from "../support/managers.js";
import { npm, ROOT } from "../support/packages.js";
import { COMMAND, CONFIG, Folder, installedProject, PLUS, TIMES } from "../support/project.js";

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

const packed = packedCopy();
const gitUrl = () => `rescript-infix@git+file://${packed.clone.root}`;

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
  npm(folder.root, "install", "rescript@12.2.0", packed.tarball);
  expectEverythingWorks(folder);
});

test("the tarball has no script for npm to warn of, and packing leaves the clone as it was", () => {
  const { clone, tarball } = packed;
  const { scripts } = JSON.parse(
    clone.exec("tar", ["xzOf", tarball, "package/package.json"]).stdout,
  );
  expect(Object.keys(scripts).filter((name) => /install$|^prepare$/.test(name))).toEqual([]);
  expect(clone.exec("git", ["diff"]).stdout).toBe("");
  expect(managedProject("npm").manage("add", tarball).output).not.toContain("prepare");
});

describe("from a git URL", () => {
  test("npm builds it", () => {
    const folder = managedProject("npm", USER);
    folder.manage("add", "rescript@12.2.0", gitUrl());
    expectEverythingWorks(folder);
  });

  test("pnpm builds it once the line that it asks for is there", () => {
    const folder = managedProject("pnpm", USER);
    const add = ["add", ...compiler("12.2.0"), gitUrl()];
    const [advice] = /^onlyBuiltDependencies:\n.*/m.exec(folder.tryTo(...add).output);
    folder.write({ "pnpm-workspace.yaml": advice });
    folder.manage(...add);
    expectEverythingWorks(folder);
  });

  test.each([["Bun"], ["npm", "--ignore-scripts"]])(
    "%s leaves it unbuilt, and we say so",
    (name, ...flags) => {
      const folder = managedProject(name, USER);
      folder.manage("add", gitUrl(), ...flags);
      expect(folder.run(["enable"])).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(
          /^rescript-infix: This copy was installed from Git and never built/,
        ),
      });
    },
  );
});

test.each(Object.keys(MANAGERS))(
  "with %s, `enable` outlasts a fresh install and an upgrade",
  (name) => {
    const folder = managedProject(name, { "src/Main.res": TIMES });
    const cleanBuildGives = () => {
      fs.rmSync(folder.path("lib"), { recursive: true, force: true });
      return folder.outcome();
    };

    folder.manage("add", ...compiler("12.0.2"), `rescript-infix@file:${packed.tarball}`);
    expect(folder.run(["enable"]).status).toBe(0);
    expect(cleanBuildGives()).toBe("12\n");
    const stored = folder.exec("grep", [
      "-rl",
      "^// Written by `rescript-infix enable`",
      "--include=*.js",
      "--include=*[0-9a-f]",
      folder.store,
    ]);
    expect(stored.stdout).toBe("");

    fs.rmSync(folder.path("node_modules"), { recursive: true });
    folder.manage("install");
    expect(fs.existsSync(folder.standIn("bsc.exe"))).toBe(true);
    expect(cleanBuildGives()).toBe("12\n");

    folder.manage("add", ...compiler("12.2.0"));
    // pnpm runs no script of the project's after `add`, which `enable` warns of.
    if (name === "pnpm") folder.manage("install");
    expect(cleanBuildGives()).toBe("12\n");

    folder.write({ "src/Main.res": "Console.log(7)" });
    folder.manage("remove", "rescript-infix");
    folder.manage("install");
    expect(cleanBuildGives()).toBe("7\n");
  },
);

test.each(Object.keys(MANAGERS))(
  "a library from a workspace of %s serves a project without us",
  (name) => {
    const member = (title, fields, source, dependencies = []) => ({
      [`${title}/package.json`]: {
        name: `@infix-test/${title}`,
        version: "1.0.0",
        files: ["src", "rescript.json"],
        ...fields,
      },
      [`${title}/rescript.json`]: { ...CONFIG, name: `@infix-test/${title}`, dependencies },
      [`${title}/src/${title}.res`]: source,
    });
    const range = name === "npm" || name === "Yarn 1" ? "1.0.0" : "workspace:*";
    const tools = {
      rescript: "12.2.0",
      "@rescript/runtime": "12.2.0",
      "rescript-infix": `file:${packed.tarball}`,
    };
    const workspaces = ["base", "maths"];
    const folder = managedProject(name, {
      "package.json": { name: "project", private: true, workspaces, devDependencies: tools },
      ...(name === "pnpm" && { "pnpm-workspace.yaml": { packages: workspaces } }),
      "src/Main.res": "",
      ...member("base", {}, "let one = 1"),
      ...member(
        "maths",
        { dependencies: { "@infix-test/base": range }, devDependencies: tools },
        `${PLUS}let next = x => x 😀 Base.one`,
        ["@infix-test/base"],
      ),
    });
    folder.manage("install");
    expect(folder.run(["enable"]).status).toBe(0);
    expect(folder.exec("npm", ["pack", "--dry-run"], { cwd: "maths" }).stderr).toContain(
      "`rescript-infix pack`",
    );
    const tarballs = workspaces.map((at) => {
      const { stdout, ...rest } = folder.run(["pack", at]);
      expect(rest).toMatchObject({
        status: 0,
        stderr: expect.not.stringContaining("has operators"),
      });
      return folder.path(stdout.trim());
    });
    expect(folder.exec("tar", ["xzOf", tarballs[1]]).stdout).not.toMatch(
      /rescript-infix|@@infix|workspace:/,
    );

    const user = managedProject("npm", {
      "rescript.json": { ...CONFIG, dependencies: ["@infix-test/maths"] },
      "src/Main.res": "Console.log(Maths.next(4))",
    });
    expect(user.manage("publish", tarballs[1], "--dry-run", "--offline", "--force").stdout).toBe(
      "+ @infix-test/maths@1.0.0\n",
    );
    user.manage("add", "rescript@12.2.0", ...tarballs);
    expect([user.has("node_modules/rescript-infix"), user.outcome()]).toEqual([false, "5\n"]);
  },
);

describe.each(Object.keys(MANAGERS))("`pack` in a project of %s", (name) => {
  function library(fields, files) {
    const folder = managedProject(name, {
      "package.json": { name: "maths", version: "1.0.0", dependencies: { ms: "2.1.3" }, ...fields },
      "src/Maths.res": `${PLUS}let two = 1 😀 1\n`,
      ...files,
    });
    folder.manage("install");
    folder.command = COMMAND;
    folder.shipped = (file, ...flags) => {
      expect(folder.run(["pack", ...flags])).toMatchObject({ status: 0 });
      return folder.exec("tar", ["xzOf", "maths-1.0.0.tgz", `package/${file}`]).stdout;
    };
    return folder;
  }

  test("runs the scripts, unless told not to", () => {
    const folder = library({ scripts: { prepack: "echo ran > ran.txt" } });
    expect(folder.shipped("ran.txt", "--ignore-scripts")).toBe("");
    expect(folder.shipped("ran.txt")).toBe("ran\n");
  });

  test("applies `publishConfig` as that manager does", () => {
    const publishConfig = { main: "out.js", exports: { ".": "./out.js" } };
    const folder = library({ main: "in.js", exports: "./in.js", publishConfig });
    expect(JSON.parse(folder.shipped("package.json"))).toMatchObject(
      ["pnpm", "Yarn 4"].includes(name) ? publishConfig : { main: "in.js" },
    );
    expect(folder.shipped("src/Maths.res")).toContain("plus(1, 1)");
  });

  test.runIf(name === "pnpm")("packs `publishConfig.directory`", () => {
    const folder = library(
      { publishConfig: { directory: "out", linkDirectory: false } },
      {
        "out/package.json": {
          name: "maths",
          version: "1.0.0",
          scripts: { b: "rescript-infix build" },
        },
        "out/Out.res": `${PLUS}let three = 1 😀 2\n`,
      },
    );
    expect(folder.shipped("Out.res")).toContain("plus(1, 2)");
    expect(JSON.parse(folder.shipped("package.json")).scripts).toEqual({ b: "rescript build" });
    folder.write({ "out/Out.res": `${PLUS}let three = 1 😀` });
    expect(folder.run(["pack"]).stderr).toContain("out/Out.res:3:");
  });
});

test("under Yarn's Plug'n'Play, `enable` names the commands that let it work", () => {
  const folder = managedProject("Yarn 4", { "src/Main.res": TIMES });
  folder.manage("config", "unset", "nodeLinker");
  folder.manage("add", "rescript@12.2.0", packed.tarball);
  const { stderr } = folder.tryTo("rescript-infix", "enable");
  for (const [, command] of stderr.matchAll(/`yarn (.*?)`/g)) folder.manage(...command.split(" "));
  folder.manage("rescript-infix", "enable");
  expect(folder.outcome()).toBe("12\n");
});

test("under Bun, with no Node on the PATH, builds use the helper and end", () => {
  const folder = installedProject({ "src/Main.res": TIMES, "src/A.res": `${PLUS}let a=1😀2` });
  fs.mkdirSync(folder.path("../bin"));
  for (const name of ["mkfifo", "cat", "grep", "sleep"])
    fs.symlinkSync(
      folder.exec("sh", ["-c", `command -v ${name}`]).stdout.trim(),
      folder.path(`../bin/${name}`),
    );
  const withBun = (...args) =>
    folder.exec(bun(), args, { env: { PATH: folder.path("../bin") }, timeout: 120_000 });
  const rescript = (name) => `node_modules/rescript/cli/${name}.js`;

  expect(
    withBun(folder.command, "exec", "/bin/sh", "-c", 'echo "$RESCRIPT_INFIX_HELPER"').stdout,
  ).toContain(folder.tmp);
  expect(withBun(folder.command, "build").status).toBe(0);
  expect(folder.node("src/Main.res.mjs")).toBe("12\n");
  expect(
    withBun(
      folder.command,
      "exec",
      bun(),
      rescript("rescript-tools"),
      "format-codeblocks",
      "src/A.res",
    ).stderr,
  ).toContain("left as it is");
  expect(withBun(folder.command, "enable").status).toBe(0);
  for (const command of ["build", "format"])
    expect(withBun(rescript("rescript"), command).status).toBe(0);
  expect([folder.node("src/Main.res.mjs"), folder.read("src/A.res")]).toEqual([
    "12\n",
    `${PLUS}let a = 1 😀 2\n`,
  ]);
});

test("after `enable`, Vite needs no `exec`", () => {
  const config =
    'import rescript from "@jihchi/vite-plugin-rescript";\nexport default { plugins: [rescript()], build: { lib: { entry: "src/Main.res.mjs", formats: ["es"], fileName: "out" } } };';
  const folder = new Folder({ ...USER, "vite.config.mjs": config });
  npm(
    folder.root,
    "install",
    "rescript@12.2.0",
    "vite@7",
    "@jihchi/vite-plugin-rescript@8.0.0-beta.2",
    packed.tarball,
  );
  expect(folder.exec(folder.path("node_modules/.bin/rescript-infix"), ["enable"]).status).toBe(0);
  expect(folder.exec(folder.path("node_modules/.bin/vite"), ["build"])).toMatchObject({
    status: 0,
  });
  expect(folder.node("dist/out.js")).toBe("3\n");
});
