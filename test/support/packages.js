// Packages that tests and benchmarks need but that cannot share one node_modules with ReScript 12.2,
// or that are only unpacked for their sources. They are fetched once, into a cache.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const CACHE = path.join(ROOT, "node_modules/.cache/test-packages");

/** Every ReScript that is tested, with its release. This checkout has 12.2. */
export const RELEASES = {
  "11.0": "11.0.1",
  11.1: "11.1.4",
  "12.0": "12.0.2",
  12.1: "12.1.0",
  12.2: "12.2.0",
  12.3: "12.3.1",
};

/** The versions on which `enable`, the build, the watcher and the editor are tested in full. */
export const VERSIONS = ["12.2", "12.3", "11.1"];

/** Versions that we do not support, and that build in a mirror. */
const UNSUPPORTED = { 10.1: ["rescript@10.1.4"] };

export const isEleven = (version) => version.startsWith("11.");

/** The standard library that ReScript 11 lacks, in a release that each can compile. */
const CORE = { "11.0": "1.0.0", 11.1: "1.6.1" };

const INSTALLS = {
  ...Object.fromEntries(
    Object.entries(RELEASES).map(([version, release]) => [
      version,
      [
        `rescript@${release}`,
        ...(isEleven(version)
          ? ["@rescript/language-server@1.58.0", `@rescript/core@${CORE[version]}`]
          : []),
      ],
    ]),
  ),
  ...UNSUPPORTED,
  "11.1 with Vite": ["rescript@11.1.4", "@jihchi/vite-plugin-rescript@7.2.0", "vite@7"],
  ecosystem: [
    "rescript@12.2.0",
    "@rescript/react@0.14.0",
    "react@19",
    "react-dom@19",
    "@greenlabs/ppx-spice@0.3.2",
    "@jihchi/vite-plugin-rescript@8.0.0-beta.2",
    "vite@7",
  ],
  managers: ["pnpm@10", "yarn@1", "bun@1"],
  berry: ["@yarnpkg/cli-dist@4"],
};
const UNPACKED = [
  "@colisweb/rescript-toolkit@4.14.5",
  "rescript-webapi@0.10.0",
  "rescript-schema@9.5.1",
];

/** Without the settings that `npm test` hands down, which would point npm back at this checkout. */
export const cleanEnv = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_(local_)?prefix)|RESCRIPT_)/.test(name),
  ),
);

/** npm as a script for Node. On Windows `npm` is a batch file, which only a shell can start. */
export function npmScript() {
  const folders = [path.dirname(process.execPath), ...process.env.PATH.split(path.delimiter)];
  const beside = folders.flatMap((folder) =>
    ["npm", "node_modules/npm/bin/npm-cli.js"].map((name) => path.join(folder, name)),
  );
  const found = [process.env.npm_execpath ?? "", ...beside]
    .filter((file) => fs.existsSync(file))
    .map((file) => fs.realpathSync(file))
    .find((file) => path.basename(file) === "npm-cli.js");
  if (!found) throw new Error("npm was not found. Start this with `npm run`.");
  return found;
}

export const npm = (cwd, ...args) =>
  execFileSync("npm", [...args, "--no-audit", "--no-fund", "--loglevel=error"], {
    cwd,
    env: cleanEnv,
    encoding: "utf8",
  });

function cached(name, fill) {
  const folder = path.join(CACHE, createHash("sha256").update(name).digest("hex").slice(0, 12));
  if (!fs.existsSync(path.join(folder, "complete"))) {
    fs.rmSync(folder, { recursive: true, force: true });
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(path.join(folder, "package.json"), "{}");
    fill(folder);
    fs.writeFileSync(path.join(folder, "complete"), "");
  }
  return folder;
}

/** The node_modules folder of "12.2", or of one of `INSTALLS`. */
export function modulesOf(name) {
  if (name === "12.2") return path.join(ROOT, "node_modules");
  return path.join(
    cached(INSTALLS[name].join(), (folder) => npm(folder, "install", ...INSTALLS[name])),
    "node_modules",
  );
}

const unpacked = (spec) =>
  cached(spec, (folder) => {
    const tarball = npm(folder, "pack", spec).trim().split("\n").at(-1);
    execFileSync("tar", ["xzf", tarball], { cwd: folder });
  });

export const publishedPackages = () => [
  path.join(ROOT, "node_modules/@rescript/runtime"),
  ...UNPACKED.map(unpacked),
];

/** Every `.res` file of those packages, as `{ root, name, text }`. */
export function realSources() {
  return publishedPackages().flatMap((root) =>
    fs
      .readdirSync(root, { recursive: true })
      .filter((name) => name.endsWith(".res"))
      .toSorted()
      .map((name) => ({ root, name, text: fs.readFileSync(path.join(root, name), "utf8") })),
  );
}

/** Vitest runs this first, so that test files never race to fill the cache. */
export function setup() {
  [...Object.keys({ ...RELEASES, ...UNSUPPORTED }), "11.1 with Vite", "ecosystem"].forEach(
    modulesOf,
  );
  UNPACKED.forEach(unpacked);
}
