// The package as users get it: installed outside the checkout.
import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { modulesOf, npm, ROOT } from "../support/packages.js";
import { CONFIG, Folder, installedProject, PLUS, TIMES } from "../support/project.js";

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

const tool = (cache, name) => path.join(modulesOf(cache), ".bin", name);

/** How each installs, adds a package and removes one. */
const MANAGERS = {
  npm: { program: () => "npm", add: "install", flags: ["--no-audit", "--no-fund"] },
  pnpm: { program: () => tool("managers", "pnpm"), add: "add" },
  "Yarn 1": { program: () => tool("managers", "yarn"), add: "add" },
  "Yarn 4": { program: () => tool("berry", "yarn"), add: "add" },
  Bun: { program: bun, add: "add" },
};

/** Bun's own package finds its binary in a script, which npm may not run. */
function bun() {
  const platform = `bun-${process.platform}-${process.arch === "arm64" ? "aarch64" : "x64"}`;
  const candidates = [`${platform}-baseline`, platform].map((name) =>
    path.join(modulesOf("managers"), "@oven", name, "bin/bun"),
  );
  return [...candidates, path.join(modulesOf("managers"), "bun/bin/bun.exe")].find((file) =>
    fs.existsSync(file),
  );
}

test.each(Object.keys(MANAGERS))(
  "with %s, `enable` outlasts a fresh install and an upgrade",
  (name) => {
    const { program, add, flags = [] } = MANAGERS[name];
    const registry = npm(ROOT, "config", "get", "registry").trim();
    const folder = new Folder({ ...USER, "src/Main.res": TIMES });
    const store = path.join(folder.base, "store");
    const env = {
      npm_config_registry: registry,
      npm_config_store_dir: store,
      BUN_INSTALL_CACHE_DIR: store,
      YARN_CACHE_FOLDER: store,
      // A fresh clone has a lock file, which CI would otherwise forbid them to change.
      CI: "",
      ...(name === "Yarn 1" && { YARN_REGISTRY: registry }),
    };
    if (name === "Yarn 4") {
      const settings = {
        nodeLinker: "node-modules",
        npmRegistryServer: registry.replace(/\/$/, ""),
        unsafeHttpWhitelist: [new URL(registry).hostname],
        globalFolder: store,
        enableTelemetry: false,
        enableImmutableInstalls: false,
      };
      folder.write({ ".yarnrc.yml": settings });
    }
    const manage = (...args) =>
      expect(folder.exec(program(), [...args, ...flags], { env })).toMatchObject({ status: 0 });
    const compiler = (version) => [`rescript@${version}`, `@rescript/runtime@${version}`];
    const plainBuildGives = () => {
      fs.rmSync(folder.path("lib"), { recursive: true, force: true });
      expect(folder.plain(["rescript", "build"])).toMatchObject({ status: 0 });
      return folder.node("src/Main.res.mjs");
    };

    manage(add, ...compiler("12.0.2"), `rescript-infix@file:${tarball}`);
    expect(folder.exec(folder.path("node_modules/.bin/rescript-infix"), ["enable"]).status).toBe(0);
    expect(plainBuildGives()).toBe("12\n");
    const stored = folder.exec("grep", [
      "-rl",
      "^// Written by `rescript-infix enable`",
      "--include=*.js",
      "--include=*[0-9a-f]",
      store,
    ]);
    expect(stored.stdout).toBe("");

    fs.rmSync(folder.path("node_modules"), { recursive: true });
    manage("install");
    expect(fs.existsSync(folder.standIn("bsc.exe"))).toBe(true);
    expect(plainBuildGives()).toBe("12\n");

    manage(add, ...compiler("12.2.0"));
    // pnpm runs no script of the project's after `add`, which `enable` warns of.
    if (name === "pnpm") manage("install");
    expect(plainBuildGives()).toBe("12\n");

    manage("remove", "rescript-infix");
    manage("install");
    expect(plainBuildGives()).toBe("7\n");
  },
);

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
    withBun(folder.command, "exec", bun(), rescript("rescript-tools"), "migrate", "src/A.res")
      .stderr,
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
    tarball,
  );
  expect(folder.exec(folder.path("node_modules/.bin/rescript-infix"), ["enable"]).status).toBe(0);
  expect(folder.exec(folder.path("node_modules/.bin/vite"), ["build"])).toMatchObject({
    status: 0,
  });
  expect(folder.node("dist/out.js")).toBe("3\n");
});
