// The projects that the benchmark builds, formats and edits.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { rewrite } from "../dist/lib/index.js";
import { isEleven, modulesOf, ROOT } from "../test/support/packages.js";

export const OURS = path.join(ROOT, "bin/rescript-infix.cjs");
export const PLAIN = path.join(ROOT, "node_modules/rescript/cli/rescript.js");

export const toPlain = (text) => rewrite(text).code;

export const twinsOf = (files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, toPlain(text)]));

const HEAD = `@@infix((">>=", "Option.flatMap"))
@@infix(("<|>", "Option.orElse", {sameAs: "||"}))
@@infix(("</>", "join"))

type entry = {name: string, size: int, parent: option<string>}

let join = (a, b) => a ++ "/" ++ b
`;

const section = (n) => `let positive${n} = number => number > 0 ? Some(number) : None
let sizeOf${n} = (text, fallback) => Int.fromString(text) >>= positive${n} <|> fallback

let pathOf${n} = entry =>
  switch entry.parent {
  | Some(parent) => "root" </> parent </> entry.name
  | None => "root" </> entry.name
  }

let total${n} = entries => entries->Array.reduce(${n}, (sum, entry) => sum + entry.size)
let describe${n} = entries => entries->Array.map(entry => pathOf${n}(entry) </> Int.toString(entry.size))
`;

/** About `lines` long. Each module after the tenth depends on an earlier one. */
export function moduleText(index, lines) {
  const sections = Array.from({ length: Math.round((lines - 8) / 11) }, (_, n) => section(n));
  const inherited = index < 10 ? "None" : `M${Math.floor(index / 10)}.sizeOf0("1", None)`;
  return `${HEAD}${sections.join("")}let inherited = ${inherited} >>= positive0\n`;
}

export const modules = (count, textOf) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`src/M${index}.res`, textOf(index)]),
  );

export const MANIFESTS = {
  "package.json": '{"name": "bench"}',
  "rescript.json": '{"name": "bench", "sources": "src"}',
};

export function makeProject(root, files) {
  fs.mkdirSync(path.join(root, "src"), { recursive: true });
  fs.symlinkSync(modulesOf("12.2"), path.join(root, "node_modules"));
  for (const [name, text] of Object.entries({ ...MANIFESTS, ...files }))
    fs.writeFileSync(path.join(root, name), text);
  return root;
}

/** With a compiler of its own, which `enable` may change. Gives the path of its `rescript` command. */
export function installProject(root, files, version = "12.2") {
  // ReScript 11 has `Option.flatMap` and `Int.fromString` in Belt.
  const config = isEleven(version) && {
    "rescript.json": '{"name": "bench", "sources": "src", "bsc-flags": ["-open Belt"]}',
  };
  const own = path.join(makeProject(root, { ...config, ...files }), "node_modules");
  fs.rmSync(own);
  for (const name of ["rescript", "@rescript"])
    fs.cpSync(path.join(modulesOf(version), name), path.join(own, name), { recursive: true });
  for (const name of ["package.json", "bin", "dist"])
    fs.cpSync(path.join(ROOT, name), path.join(own, "rescript-infix", name), { recursive: true });
  return path.join(own, isEleven(version) ? "rescript/rescript" : "rescript/cli/rescript.js");
}

export const INSTALLED = "node_modules/rescript-infix/bin/rescript-infix.cjs";

export function enable(root) {
  execFileSync(process.execPath, [INSTALLED, "enable"], { cwd: root, stdio: "pipe" });
}

/**
 * Makes an enabled project without operators the floor of our design: the hook in ReScript's command
 * only names a compiler, and that is a script that does nothing but `exec` the real one.
 */
export function lowerToFloor(root) {
  const standIns = path.join(root, "node_modules/.rescript-infix/default");
  const bsc = path.join(standIns, "bsc.exe");
  const [real] = /^real=.*/m.exec(fs.readFileSync(bsc, "utf8"));
  fs.writeFileSync(bsc, `#!/bin/sh\n${real}\nexec "$real" "$@"\n`);
  const hook = `exports.redirect = (_, binPaths) => {
  process.env.RESCRIPT_BSC_EXE = ${JSON.stringify(bsc)};
  // ReScript 11 runs the compiler beside its build tool.
  const beside = binPaths.dirName && { rescript_exe: ${JSON.stringify(path.join(standIns, "rescript.exe"))} };
  return { binPaths: { ...binPaths, ...beside } };
};`;
  fs.writeFileSync(path.join(root, "node_modules/rescript-infix/dist/table.cjs"), hook);
}

export async function startWatch(command, root, env = process.env) {
  const child = spawn(process.execPath, [command, "watch"], { cwd: root, env });
  const finished = async () => {
    while (!String(await once(child.stdout, "data")).includes("Finished"));
  };
  await finished();
  return { finished, stop: () => (child.kill("SIGINT"), once(child, "exit")) };
}
