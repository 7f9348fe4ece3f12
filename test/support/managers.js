// The real package managers, and this package as they get it.
import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect } from "vitest";
import { modulesOf, npm, ROOT } from "./packages.js";
import { CONFIG, Folder } from "./project.js";

export const git = (folder, ...args) =>
  expect(
    folder.exec("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", ...args]),
  ).toMatchObject({ status: 0 });

/**
 * Gets a `clone` and its `tarball` before the file's tests. Packing builds, so it needs a copy. `prepare`
 * may change that copy first.
 */
export function packedCopy(prepare = () => {}) {
  const packed = {};
  beforeAll(() => {
    const clone = (packed.clone = new Folder({}, { keep: true, name: "rescript-infix.git" }));
    const left = new Set(["node_modules", "dist", ".git", "examples", "test"]);
    for (const name of fs.readdirSync(ROOT).filter((entry) => !left.has(entry)))
      fs.cpSync(path.join(ROOT, name), clone.path(name), { recursive: true });
    for (const args of [["init"], ["add", "."], ["commit", "-m", "Copy"]]) git(clone, ...args);
    prepare(clone);
    fs.symlinkSync(modulesOf("12.2"), clone.path("node_modules"));
    packed.tarball = clone.path(JSON.parse(npm(clone.root, "pack", "--json"))[0].filename);
  });
  afterAll(() => packed.clone.remove());
  return packed;
}

const tool = (cache, name) => path.join(modulesOf(cache), ".bin", name);

/** Bun's own package finds its binary in a script, which npm may not run. */
export function bun() {
  const platform = `bun-${process.platform}-${process.arch === "arm64" ? "aarch64" : "x64"}`;
  const candidates = [`${platform}-baseline`, platform].map((name) =>
    path.join(modulesOf("managers"), "@oven", name, "bin/bun"),
  );
  return [...candidates, path.join(modulesOf("managers"), "bun/bin/bun.exe")].find((file) =>
    fs.existsSync(file),
  );
}

export const MANAGERS = {
  npm: { command: "npm" },
  pnpm: { command: "pnpm", program: () => tool("managers", "pnpm") },
  "Yarn 1": { command: "yarn", program: () => tool("managers", "yarn") },
  "Yarn 4": { command: "yarn", program: () => tool("berry", "yarn") },
  Bun: { command: "bun", program: bun },
};

/** pnpm does not hoist the runtime, which the JavaScript imports. */
export const compiler = (version) => [`rescript@${version}`, `@rescript/runtime@${version}`];

/** A project with that manager on its PATH, and a store of its own. */
export function managedProject(name, files) {
  const { command, program } = MANAGERS[name];
  const registry = npm(ROOT, "config", "get", "registry").trim();
  const folder = new Folder({
    "package.json": { name: "project", type: "module" },
    "rescript.json": CONFIG,
    ...files,
  });
  folder.store = path.join(folder.base, "store");
  folder.command = folder.path("node_modules/rescript-infix/bin/rescript-infix.cjs");
  Object.assign(folder.env, {
    PATH: `${folder.path("../bin")}:${folder.env.PATH}`,
    npm_config_registry: registry,
    npm_config_audit: "false",
    BUN_INSTALL_CACHE_DIR: folder.store,
    YARN_CACHE_FOLDER: folder.store,
    // A fresh clone has a lock file, which CI would otherwise forbid them to change.
    CI: "",
    ...(name === "pnpm" && { npm_config_store_dir: folder.store }),
    ...(name === "Yarn 1" && { YARN_REGISTRY: registry }),
  });
  fs.mkdirSync(folder.path("../bin"));
  if (program) fs.symlinkSync(program(), folder.path(`../bin/${command}`));
  if (name === "Yarn 4") {
    const settings = {
      nodeLinker: "node-modules",
      npmRegistryServer: registry.replace(/\/$/, ""),
      unsafeHttpWhitelist: [new URL(registry).hostname],
      globalFolder: folder.store,
      enableTelemetry: false,
      enableImmutableInstalls: false,
    };
    folder.write({ ".yarnrc.yml": settings });
  }

  folder.tryTo = (...args) => folder.exec(command, args);
  folder.manage = (...args) => {
    const result = folder.tryTo(...args);
    expect(result.status, result.output).toBe(0);
    return result;
  };
  /** What `rescript build` and then the program give: its output, or "refused". */
  folder.outcome = () =>
    folder.plain(["rescript", "build"]).status === 0 ? folder.node("src/Main.res.mjs") : "refused";
  return folder;
}
