// Projects on the ReScript that UPSTREAM_RESCRIPT names, by its version or its dist-tag.
import fs from "node:fs";
import { afterAll, beforeAll, expect } from "vitest";
import { capabilitiesOf } from "../../src/rescript/installation/versions.ts";
import { npm, RELEASES, ROOT } from "./packages.js";
import { CONFIG, Folder, PLUS } from "./project.js";

/** Without the variable, the newest release that we know keeps these tests themselves in order. */
export const WANTED = process.env.UPSTREAM_RESCRIPT || Object.values(RELEASES).at(-1);

export const MAIN = `${PLUS}let sum = 1 😀 2\nConsole.log(sum)\n`;

/**
 * Installs it before the file's tests, and gives a function that makes a project. We choose a route by
 * the version alone, so a version that would take the other route is given one that takes this.
 */
export function upstreamProjects({ standIns }) {
  let installed;
  beforeAll(() => {
    installed = new Folder({ "package.json": {} }, { keep: true });
    npm(installed.root, "install", `rescript@${WANTED}`);
    const file = "node_modules/rescript/package.json";
    const manifest = JSON.parse(installed.read(file));
    console.log(`rescript@${WANTED} is ${manifest.version}.`);
    if (capabilitiesOf(manifest.version).standIns !== standIns)
      installed.write({ [file]: { ...manifest, version: standIns ? "12.99.0" : "99.0.0" } });
    for (const name of ["package.json", "bin", "dist"])
      fs.cpSync(`${ROOT}/${name}`, installed.path(`node_modules/rescript-infix/${name}`), {
        recursive: true,
      });
  });
  afterAll(() => installed?.remove());

  return (files, config) => {
    const folder = new Folder({
      "package.json": { name: "project" },
      "rescript.json": { ...CONFIG, ...config },
      "src/Main.res": MAIN,
      ...files,
    });
    const options = { recursive: true, verbatimSymlinks: true };
    fs.cpSync(installed.path("node_modules"), folder.path("node_modules"), options);
    folder.command = folder.path("node_modules/rescript-infix/bin/rescript-infix.cjs");
    folder.plain = ([name, ...args]) =>
      folder.exec(process.execPath, [`node_modules/.bin/${name}`, ...args]);
    return folder;
  };
}

/** Fails with the command's output as the message, and otherwise gives that output. */
export function succeeds({ status, output }) {
  expect(status, output).toBe(0);
  return output;
}
