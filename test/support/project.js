// Throwaway ReScript projects, and the command as a user runs it.
import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";
import { binFolder } from "./compiler.js";
import { cleanEnv, isEleven, modulesOf, ROOT } from "./packages.js";

export const COMMAND = path.join(ROOT, "bin/rescript-infix.cjs");

export const PLUS = '@@infix(("😀", "plus"))\nlet plus = (a, b) => a + b\n';

/** Prints 12, or 7 where the annotation is ignored. */
export const TIMES = '@@infix(("+", "times"))\nlet times = (a, b) => a * b\nConsole.log(3 + 4)\n';

/** Gets no warning. ReScript compiles a file that has one again in each build. */
export const MARKED_TIMES = TIMES.replace("@@infix", "@@infix!");

/** For `compilerScript`: counts the runs. */
export const COUNTING = 'printf x >>"$RUNS"; real "$@"';

/** For `compilerScript`: misprints a pipe from `#wrong`, which only a disguised operator has. */
export const MISPRINTING = `case $* in *-format*) real "$@" | sed 's/#wrong->/(/' ;; *) real "$@" ;; esac`;

// oxlint-disable-next-line no-control-regex
export const uncoloured = (text) => text.replace(/\x1b\[[\d;]*[mK]/g, "");

export class Folder {
  /** Removed after the current test, unless `keep` is set. */
  constructor(files = {}, { name = "project", keep = false } = {}) {
    this.base = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "infix-test-")));
    this.root = path.join(this.base, name);
    // A temporary folder of its own shows whether a command leaves anything there.
    this.tmp = path.join(this.base, "tmp");
    this.env = { ...cleanEnv, TMPDIR: this.tmp, XDG_CACHE_HOME: path.join(this.base, "cache") };
    for (const folder of [this.root, this.tmp]) fs.mkdirSync(folder);
    this.write(files);
    if (!keep) onTestFinished(() => this.remove());
  }

  path = (name) => path.join(this.root, name);
  has = (name) => fs.existsSync(this.path(name));
  read = (name) => fs.readFileSync(this.path(name), "utf8");
  list = (name = ".") => fs.readdirSync(this.path(name), { recursive: true }).toSorted();
  /** The path of a program, as the editor would find it after a build. */
  standIn = (name, within = ".") =>
    path.join(
      path.dirname(JSON.parse(this.read(`${within}/lib/bs/compiler-info.json`)).bsc_path),
      name,
    );
  remove = () => fs.rmSync(this.base, { recursive: true, force: true, maxRetries: 3 });

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(
        this.path(name),
        content.constructor === Object ? JSON.stringify(content) : content,
      );
    }
  }

  exec(program, args, { env, cwd = ".", ...options } = {}) {
    const result = spawnSync(program, args, {
      cwd: this.path(cwd),
      env: { ...this.env, ...env },
      encoding: "utf8",
      maxBuffer: Infinity,
      ...options,
    });
    if (result.error) throw result.error;
    return {
      status: result.status,
      stdout: result.stdout,
      stderr: result.stderr,
      output: uncoloured(`${result.stdout}${result.stderr}`),
    };
  }

  command = COMMAND;
  run = (args, options) => this.exec(process.execPath, [this.command, ...args], options);
  /** Runs one of ReScript's own commands. */
  plain = ([name, ...args], options) =>
    this.exec(process.execPath, [this.script(name), ...args], options);
  script = (name) =>
    this.path(
      `node_modules/rescript/${this.has("node_modules/rescript/cli") ? `cli/${name}.js` : name}`,
    );
  node = (file) => this.exec(process.execPath, [file]).output;

  /** The environment in which `script` runs as the compiler. It may call `real` and write to $RUNS. */
  compilerScript(script, version) {
    this.write({
      "bsc.sh": `#!/bin/sh\nreal() { '${binFolder(version)}/bsc.exe' "$@"; }\n${script}\n`,
    });
    fs.chmodSync(this.path("bsc.sh"), 0o755);
    return { RESCRIPT_BSC_EXE: this.path("bsc.sh"), RUNS: this.path("runs") };
  }

  /** Starts the command in a process group of its own, as a shell would. */
  start(args, { env, cwd = ".", script = this.command, keep = false } = {}) {
    const child = spawn(process.execPath, [script, ...args], {
      cwd: this.path(cwd),
      env: { ...this.env, ...env },
      detached: true,
    });
    child.output = "";
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (chunk) => (child.output += uncoloured(String(chunk))));
    child.ended = new Promise((resolve) =>
      child.on("exit", (code, signal) => resolve(code ?? signal)),
    );
    child.signalGroup = (signal) => {
      try {
        return process.kill(-child.pid, signal);
      } catch {
        return false;
      }
    };
    if (!keep) onTestFinished(() => void child.signalGroup("SIGKILL"));
    return child;
  }
}

export const CONFIG = {
  name: "project",
  sources: { dir: "src", subdirs: true },
  "package-specs": { module: "esmodule", "in-source": true },
  suffix: ".res.mjs",
};

/** ReScript 11's own library lacks `Console` and `Option.flatMap`, which these two supply. */
export const configFor = (version, config) => ({
  ...CONFIG,
  ...(isEleven(version) && { "bsc-flags": ["-open Js", "-open Belt"] }),
  ...(version === "11.0" && { "package-specs": { module: "es6", "in-source": true } }),
  ...config,
});

export const tableOf = (version) =>
  isEleven(version)
    ? "node_modules/rescript/scripts/bin_path.js"
    : `node_modules/@rescript/${process.platform}-${process.arch}/bin.js`;

/** The arguments that start a watcher, and the word with which it ends each build. */
export const watching = (version) =>
  isEleven(version)
    ? { args: ["build", "-w"], done: "Finish compiling" }
    : { args: ["watch"], done: "Finished" };

const bareProject = (files, { config, modules = "12.2", ...options }) =>
  new Folder(
    { "package.json": { name: "project" }, "rescript.json": configFor(modules, config), ...files },
    options,
  );

export function project(files, options = {}) {
  const folder = bareProject(files, options);
  fs.symlinkSync(modulesOf(options.modules ?? "12.2"), folder.path("node_modules"));
  return folder;
}

/** With a node_modules of its own, laid out as npm would, so that it may be changed. */
export function installedProject(files, options = {}) {
  const folder = bareProject(files, options);
  folder.install = (version = options.modules ?? "12.2", within = ".") => {
    const at = (name) => folder.path(`${within}/node_modules/${name}`);
    const modules = modulesOf(version);
    fs.rmSync(at(""), { recursive: true, force: true });
    fs.mkdirSync(at("@rescript"), { recursive: true });
    const [copied, linked] = isEleven(version)
      ? [
          [
            "rescript/rescript",
            "rescript/bsc",
            "rescript/scripts",
            path.relative(modules, binFolder(version)),
          ],
          ["rescript/lib", "@rescript/language-server"],
        ]
      : [["rescript/cli", `@rescript/${process.platform}-${process.arch}`], ["@rescript/runtime"]];
    for (const name of ["rescript/package.json", ...copied])
      fs.cpSync(path.join(modules, name), at(name), { recursive: true });
    for (const name of linked) fs.symlinkSync(path.join(modules, name), at(name));
    // The library is most of our files, and no command loads it.
    const library = path.join(ROOT, "dist/lib");
    for (const name of ["package.json", "bin", "dist"])
      fs.cpSync(path.join(ROOT, name), at(`rescript-infix/${name}`), {
        recursive: true,
        filter: (source) => source !== library,
      });
    fs.symlinkSync(library, at("rescript-infix/dist/lib"));
  };
  folder.install();
  folder.command = folder.path("node_modules/rescript-infix/bin/rescript-infix.cjs");
  return folder;
}

/** The LSP position of the first `text` in `source`, moved on by `skip`. */
export function positionOf(source, text, skip = 0) {
  if (!source.includes(text)) throw new Error(`The source has no ${text}`);
  const lines = source.slice(0, source.indexOf(text) + skip).split("\n");
  return { line: lines.length - 1, character: lines.at(-1).length };
}

export const rangeOf = (source, text, length = text.length) => ({
  start: positionOf(source, text),
  end: positionOf(source, text, length),
});

/** Applies LSP text edits. */
export function edited(source, edits) {
  const lines = source.split("\n");
  const offset = ({ line, character }) =>
    lines.slice(0, line).reduce((sum, text) => sum + text.length + 1, character);
  return edits
    .toSorted((a, b) => offset(b.range.start) - offset(a.range.start))
    .reduce(
      (text, { range, newText }) =>
        text.slice(0, offset(range.start)) + newText + text.slice(offset(range.end)),
      source,
    );
}

/** From `{ A: text }` to `{ "src/A.res": text }`. `sourcesOf` reads them back. */
export const inSrc = (files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`src/${name}.res`, text]));

export const sourcesOf = (folder) =>
  Object.fromEntries(
    folder
      .list("src")
      .flatMap((name) =>
        name.endsWith(".res") ? [[name.slice(0, -4), folder.read(`src/${name}`)]] : [],
      ),
  );
