// Random steps on a workspace that builds through the mirror, with interference from outside. The judge is
// a clean build of its plain twin. MIRROR_RUNS and MIRROR_SEED pick more workspaces, or others.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { rewrite } from "../../src/index.ts";
import { mirrorProject } from "../support/mirror.js";
import { randomFrom } from "../support/random-projects.js";

const RUNS = Number(process.env.MIRROR_RUNS ?? 2);
const FIRST = Number(process.env.MIRROR_SEED ?? 1);
const BUILDS = 12;

const FOLDERS = ["src", "src/one", "src/two", "lib/rescript/ui", "lib/infix", "shared/src"];
const SOURCES = ["src", "lib/rescript", "lib/infix"].map((dir) => ({ dir, subdirs: true }));
const ODD_NAMES = [
  "notes.md",
  ".gitignore",
  "Own.bs.js",
  "record.json",
  "mirror/x.js",
  "build.lock",
];

/** Without the mark, plain ReScript builds this `+` too, and gets another number. */
const sourceFor = (random, isShared) => {
  const left = isShared ? random.below(99) : "Base.value";
  return random.pick([
    `@@infix(("+", "times"))\nlet times = (a, b) => a * b\nlet value = ${left} + ${random.below(99)}\n`,
    `@@infix(("⊕", "minus"))\nlet minus = (a, b) => a - b\nlet value = ${left} ⊕ ${random.below(99)}\n`,
    `let value = ${left} - ${random.below(99)}\n`,
  ]);
};

function workspace(route, inSource) {
  const specs = { "package-specs": { module: "commonjs", "in-source": inSource } };
  const folder = mirrorProject(route, {}, { ...specs, sources: SOURCES, dependencies: ["shared"] });
  folder.addPackage("shared", {}, specs);
  folder.addPackage(
    "other",
    { "src/O.res": "let o = Base.value" },
    { ...specs, dependencies: ["shared"] },
  );
  for (const name of FOLDERS) fs.mkdirSync(folder.path(name), { recursive: true });
  return folder;
}

class Trial {
  history = [];
  /** Every file of the user's that a step has written. */
  own = new Map();
  /** The outputs after the last build, as long as the project has its record of them. */
  published = [];
  count = 0;

  constructor(route, seed) {
    Object.assign(this, randomFrom(seed), { route });
    const inSource = !this.oneIn(3);
    [this.ours, this.twin] = [1, 2].map(() => workspace(route, inSource));
    this.save("shared/src/Base.res", sourceFor(this, true));
    for (let index = 0; index < 4; index++) STEPS.add.call(this);
  }

  save(name, text) {
    this.own.set(name, text);
    this.ours.write({ [name]: text });
  }

  sources = () => [...this.own.keys()].filter((name) => name.endsWith(".res"));
  removable = () => this.sources().filter((name) => !name.endsWith("Base.res"));

  outputs(folder = this.ours) {
    const args = [
      "(",
      "-name",
      "bs",
      "-o",
      "-name",
      "other",
      ")",
      "-prune",
      "-o",
      "-type",
      "f",
      "-name",
      "*.bs.js",
      "-print",
    ];
    const names = folder.exec("find", args).stdout.split("\n").filter(Boolean);
    return names.map((name) => name.slice(2)).filter((name) => !this.own.has(name));
  }

  rename(from, to) {
    fs.mkdirSync(path.dirname(this.ours.path(to)), { recursive: true });
    fs.renameSync(this.ours.path(from), this.ours.path(to));
    for (const [name, text] of Array.from(this.own))
      if (`${name}/`.startsWith(`${from}/`) && this.own.delete(name))
        this.own.set(to + name.slice(from.length), text);
  }

  expectNothingLost() {
    const kept = [...this.own.keys()].map((name) => [
      name,
      this.ours.has(name) && this.ours.read(name),
    ]);
    expect(new Map(kept), this.history.join(", ")).toEqual(this.own);
  }

  expectTwinsOutputs() {
    const { ours, twin } = this;
    twin.exec("find", [
      "-name",
      "other",
      "-prune",
      "-o",
      "-type",
      "f",
      "-regex",
      String.raw`.*\.\(res\|js\)`,
      "-exec",
      "rm",
      "{}",
      "+",
    ]);
    twin.exec("rm", ["-rf", "lib/bs", "lib/ocaml", "shared/lib"]);
    twin.write(
      Object.fromEntries(this.sources().map((name) => [name, rewrite(this.own.get(name)).code])),
    );
    const [built, plain] = [ours.ours(), twin.theirs()];
    const why = `${this.history.join(", ")}\n${built.output}${plain.output}`;
    expect([built.status, plain.status], why).toEqual([0, 0]);
    const wanted = this.outputs(twin);
    expect(wanted).toHaveLength(this.sources().length);
    const contents = (folder) =>
      wanted.map((name) => [name, folder.has(name) && folder.read(name)]);
    expect(contents(ours), why).toEqual(contents(twin));
    expect(
      this.published.filter((name) => !wanted.includes(name) && ours.has(name)),
      why,
    ).toEqual([]);
    this.published = wanted;
  }
}

const STEPS = {
  add() {
    this.save(`${this.pick(FOLDERS)}/M${++this.count}.res`, sourceFor(this));
  },
  edit() {
    const name = this.pick(this.sources());
    this.save(name, sourceFor(this, name.endsWith("Base.res")));
  },
  delete() {
    const name = this.pick(this.removable());
    if (this.own.delete(name)) fs.rmSync(this.ours.path(name));
  },
  "move a source"() {
    const name = this.pick(this.removable());
    if (name) this.rename(name, `${this.pick(FOLDERS)}/${path.basename(name)}`);
  },
  "rename a folder"() {
    if (this.ours.has("src/one")) this.rename("src/one", `src/was-one-${++this.count}`);
  },
  "fail a build"() {
    const name = this.pick(this.sources());
    this.ours.write({
      [name]: this.pick(['@@infix(("⊕", "f"))\nlet a = 1 ⊘ 2', "let a: int = 1."]),
    });
    expect(this.ours.ours().status).not.toBe(0);
    this.save(name, this.own.get(name));
  },
  commit() {
    const outputs = this.outputs().map((name) => [name, this.ours.read(name)]);
    this.committed = { sources: this.sources().map((name) => [name, this.own.get(name)]), outputs };
  },
  "check out"() {
    if (!this.committed) return;
    for (const name of this.sources()) if (this.own.delete(name)) fs.rmSync(this.ours.path(name));
    for (const [name, text] of this.committed.sources) this.save(name, text);
    this.ours.write(Object.fromEntries(this.committed.outputs));
  },
  "check out and redo"() {
    const edited = this.sources().map((name) => [name, this.own.get(name)]);
    if (this.committed) this.ours.write(Object.fromEntries(this.committed.outputs));
    for (const [name, text] of edited) this.save(name, text);
  },
  "plain build"() {
    this.ours.theirs();
  },
  "usual build"() {
    this.ours.ours("build", { env: { RESCRIPT_INFIX_MIRROR: "" } });
  },
  "the other app's build, of an edit that is then undone"() {
    const name = "shared/src/Base.res";
    const { atime, mtime } = fs.statSync(this.ours.path(name));
    this.ours.write({ [name]: sourceFor(this, true) });
    this.ours.ours("build", { cwd: "other" });
    this.save(name, this.own.get(name));
    fs.utimesSync(this.ours.path(name), atime, mtime);
  },
  clean() {
    expect(this.ours.ours("clean").status).toBe(0);
  },
  "delete an output"() {
    const name = this.pick(this.outputs());
    if (name) fs.rmSync(this.ours.path(name));
  },
  "edit an output"() {
    const name = this.pick(this.outputs());
    if (name) fs.appendFileSync(this.ours.path(name), "console.log(0)\n");
  },
  "write over an output, and clean"() {
    const name = this.pick(this.outputs());
    if (!name) return;
    this.save(name, "// Written by hand.\n");
    this.ours.ours();
    this.ours.ours("clean");
    this.expectNothingLost();
    this.own.delete(name);
    fs.rmSync(this.ours.path(name));
  },
  "put a file in an odd place"() {
    this.save(
      `${this.pick([...FOLDERS, ".", "lib", "lib/rescript"])}/${this.pick(ODD_NAMES)}`.replace(
        /^\.\//,
        "",
      ),
      `{"n": ${++this.count}}`,
    );
  },
  "delete the record"() {
    fs.rmSync(this.ours.path("lib/.rescript-infix"), { recursive: true, force: true });
    this.published = [];
  },
  "empty the cache"() {
    fs.rmSync(this.ours.env.XDG_CACHE_HOME, { recursive: true, force: true });
  },
  "move or copy the project"() {
    const root = path.join(this.ours.base, `project ${++this.count}`);
    this.ours.exec(...(this.oneIn(2) ? ["mv", [this.ours.root, root]] : ["cp", ["-a", ".", root]]));
    this.ours.root = root;
  },
};

const trials = ["10.1", "11.1", "12.3"].flatMap((route, at) =>
  Array.from({ length: RUNS }, (_, index) => [route, (FIRST + index) * 3 + at]),
);

test.each(trials)("on %s, workspace %i loses no file and has its twin's outputs", (route, seed) => {
  const trial = new Trial(route, seed);
  for (let build = 0; build < BUILDS; build++) {
    trial.expectTwinsOutputs();
    trial.expectNothingLost();
    for (let left = trial.below(3); left >= 0; left--) {
      const step = trial.pick([...Object.keys(STEPS), "add", "edit", "edit", "commit"]);
      trial.history.push(step);
      STEPS[step].call(trial);
      trial.expectNothingLost();
    }
    trial.history.push("build");
  }
});

test.each(["10.1", "11.1", "12.3"])(
  "`watch` on %s follows a folder that is renamed again and again",
  async (route) => {
    const random = randomFrom(FIRST);
    const source = (value) =>
      `@@infix(("⊕", "f"))\nlet f = (a, b) => a + b\nJs.log(0 ⊕ ${value})\n`;
    const files = [0, 1, 2, 3].map((index) => [`src/d0/deep/M${index}.res`, source(0)]);
    const folder = mirrorProject(route, Object.fromEntries(files));
    const watcher = folder.start(folder.argsFor("watch"));
    const output = (name) => () => (folder.has(name) ? folder.read(name) : watcher.output);
    await expect.poll(output("src/d0/deep/M0.bs.js")).toContain("log(0)");
    for (let turn = 1; turn <= RUNS * 10; turn++) {
      fs.renameSync(folder.path(`src/d${turn - 1}`), folder.path(`src/d${turn}`));
      await new Promise((resolve) => setTimeout(resolve, random.below(150)));
      folder.write({ [`src/d${turn}/deep/M0.res`]: source(turn) });
      await expect
        .poll(output(`src/d${turn}/deep/M0.bs.js`), { interval: 10 })
        .toContain(`log(${turn})`);
    }
    expect(fs.readdirSync(folder.path("src"))).toEqual([`d${RUNS * 10}`]);
  },
);
