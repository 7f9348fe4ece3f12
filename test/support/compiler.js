// The real compiler, as the judge.
import { execFile } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { isEleven, modulesOf } from "./packages.js";

export function binFolder(version = "12.2") {
  const { platform, arch } = process;
  return isEleven(version)
    ? path.join(modulesOf(version), "rescript", arch === "x64" ? platform : platform + arch)
    : path.join(modulesOf(version), `@rescript/${platform}-${arch}/bin`);
}

/** The official analysis, which for ReScript 11 comes with the language server. */
export const analysisOf = (version) =>
  path.join(
    isEleven(version)
      ? path.join(
          modulesOf(version),
          "@rescript/language-server/analysis_binaries",
          path.basename(binFolder(version)),
        )
      : binFolder(version),
    "rescript-editor-analysis.exe",
  );

export const runtimeOf = (version = "12.2") => path.join(modulesOf(version), "@rescript/runtime");

/** Runs `bsc` on `text` as F.res. */
async function runBsc(flags, text, version = "12.2") {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "infix-judge-"));
  fs.writeFileSync(path.join(cwd, "F.res"), text);
  const options = { cwd, env: { RESCRIPT_RUNTIME: runtimeOf(version) }, maxBuffer: Infinity };
  const result = await new Promise((resolve) =>
    execFile(
      path.join(binFolder(version), "bsc.exe"),
      [...flags, "F.res"],
      options,
      (error, stdout, stderr) => resolve({ error, stdout, stderr }),
    ),
  );
  fs.rmSync(cwd, { recursive: true });
  return result;
}

/** Gives undefined where `bsc` fails. */
export async function bsc(flags, text, version) {
  const { error, ...output } = await runBsc(flags, text, version);
  return error ? undefined : output;
}

/** The line of the first syntax error, counted from 1, or 0 if there is none. */
export async function syntaxErrorLine(text) {
  const { stderr } = await runBsc(["-color", "never", "-format"], text);
  return Number(/F\.res:(\d+)/.exec(stderr)?.[1] ?? 0);
}

export const TREE_FLAGS = ["-only-parse", "-dparsetree", "-bs-no-builtin-ppx", "-w", "-a"];

export const treeOf = async (text, version) =>
  (await bsc(TREE_FLAGS, text, version))?.stderr.replace(/\[\d+,\d+\+-?\d+\]/g, "");

/** With `a->f(b)` as `f(a, b)`, and without what only records layout or places. */
export const expandedTreeOf = async (text) =>
  (
    await bsc(
      TREE_FLAGS.filter((flag) => flag !== "-bs-no-builtin-ppx"),
      text,
    )
  )?.stderr.replace(/\[\d+,\d+\+-?\d+\]|^ *attribute +"res\.braces".*\n *\[\]\n/gm, "");

export const officialFormat = async (text) => (await bsc(["-format"], text))?.stdout;

/** Like `Promise.all` over a map, a few at a time. */
export async function mapInParallel(items, work) {
  const results = [];
  const queue = items.entries();
  const worker = async () => {
    for (const [index, item] of queue) results[index] = await work(item, index);
  };
  await Promise.all(Array.from({ length: os.availableParallelism() + 1 }, worker));
  return results;
}
