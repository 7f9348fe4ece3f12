// The mirror beside everything else that touches a project. No source here has a warning, since
// ReScript compiles such a file at every build, which would hide a stale output.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { Changes } from "../../src/mirror/changes.ts";
import { mirrorProject, ROUTES } from "../support/mirror.js";
import { Folder, PLUS } from "../support/project.js";

const main = (value) => `${PLUS}Js.log(${value})\n`;
const BROKEN = main("1 ⊘ 2");

/** Builds through the mirror, and gives what the output prints. */
function printed(folder, file = "src/A.bs.js", options) {
  const { status, output } = folder.ours("build", options);
  expect(status, output).toBe(0);
  return folder.node(file).trim();
}

describe.each(["11.1", "12.3"])("on %s", (route) => {
  const project = (...args) => mirrorProject(route, ...args);

  test("the user's files in `lib`, and with an output's name, outlive `build` and `clean`", () => {
    const own = {
      "lib/rescript/ui/A.res": main("B.b 😀 2"),
      "lib/rescript/notes.md": "Mine.",
      "lib/infix/mirror/B.res": "let b = 1",
      "lib/infix/.gitignore": "*.js\n",
      "lib/infix/record.json": "{}",
      "lib/js/own.js": "// Mine.",
    };
    const folder = project(own, {
      sources: ["lib/rescript/ui", { dir: "lib/infix", subdirs: true }],
    });
    expect(printed(folder, "lib/rescript/ui/A.bs.js")).toBe("3");
    own["lib/infix/mirror/B.bs.js"] = "// Written by hand.";
    folder.write(own);
    expect([folder.ours().status, folder.ours("clean").status]).toEqual([1, 0]);
    const files = folder
      .list("lib")
      .filter((name) => fs.statSync(folder.path(`lib/${name}`)).isFile());
    expect(
      Object.fromEntries(files.map((name) => [`lib/${name}`, folder.read(`lib/${name}`)])),
    ).toEqual(own);
  });

  test("the project gets no copy of a source or an output, and no link", () => {
    const folder = project({ "src/A.res": main("1 😀 2") });
    const files = () =>
      folder
        .exec("find", [".", "-name", "node_modules", "-prune", "-o", "!", "-type", "d", "-print"])
        .stdout.split("\n");
    const before = files();
    printed(folder);
    expect(
      files()
        .filter((name) => !before.includes(name))
        .toSorted(),
    ).toEqual([
      "./lib/.rescript-infix/.gitignore",
      "./lib/.rescript-infix/home.txt",
      "./lib/.rescript-infix/record.json",
      "./src/A.bs.js",
    ]);
  });

  test("an output is mended after a checkout, an edit, a plain build or a cache cleaner", () => {
    const folder = project({ "src/A.res": main("1 😀 2") });
    printed(folder);
    const committed = {
      "src/A.res": folder.read("src/A.res"),
      "src/A.bs.js": folder.read("src/A.bs.js"),
    };
    const times = '@@infix(("+", "times"))\nlet times = (a, b) => a * b\nJs.log(3 + 4)\n';
    folder.write({ "src/A.res": times });
    fs.chmodSync(folder.path("src/A.bs.js"), 0o700);
    expect([printed(folder), fs.statSync(folder.path("src/A.bs.js")).mode & 0o777]).toEqual([
      "12",
      0o700,
    ]);
    for (const interfere of [
      () => [committed, { "src/A.res": times }].forEach((files) => folder.write(files)),
      () => fs.appendFileSync(folder.path("src/A.bs.js"), "console.log(0)"),
      () => folder.write({ "src/A.bs.js": "" }),
      () => expect([folder.theirs().status, folder.node("src/A.bs.js")]).toEqual([0, "7\n"]),
      () => expect(folder.ours("build", { env: { RESCRIPT_INFIX_MIRROR: "" } }).status).toBe(0),
      () => folder.theirs("clean"),
      () => fs.rmSync(folder.inMirror("src/A.bs.js")),
      () => fs.writeFileSync(folder.inMirror("src/A.res"), "Js.log(0)"),
      () => folder.write({ "lib/.rescript-infix/record.json": '{"copies": 1}' }),
    ]) {
      interfere();
      expect(printed(folder), String(interfere)).toBe("12");
    }
  });

  test("a plain build after our `clean` writes the outputs again", () => {
    const folder = project({ "src/A.res": "Js.log(1)" });
    expect(
      [folder.theirs(), folder.ours(), folder.ours("clean")].map(({ status }) => status),
    ).toEqual([0, 0, 0]);
    expect(folder.has("src/A.bs.js")).toBe(false);
    expect([folder.theirs().status, folder.node("src/A.bs.js")]).toEqual([0, "1\n"]);
  });

  test("two apps share a package, which keeps its outputs when one drops it", () => {
    const folder = project({});
    const shared = (value) => ({ "src/S.res": `${PLUS}let s = () => Js.log(${value})` });
    folder.addPackage("shared", shared("1 😀 1"));
    for (const app of ["one", "two"])
      folder.addPackage(app, { "src/A.res": "S.s()" }, { dependencies: ["shared"] });
    folder.link("shared", "one");
    folder.link("shared", "two");
    const build = (app, value) => {
      folder.write({ "shared/src/S.res": shared(value)["src/S.res"] });
      return printed(folder, `${app}/src/A.bs.js`, { cwd: app });
    };
    expect([build("one", "1 😀 1"), build("two", "1 😀 2"), build("one", "1 😀 1")]).toEqual([
      "2",
      "3",
      "2",
    ]);
    folder.write({ "one/rescript.json": folder.configOf({ name: "one" }), "one/src/A.res": "" });
    expect(printed(folder, "two/src/A.bs.js", { cwd: "one" })).toBe("2");
  });

  test("a copy and a moved project stand alone, and the old mirror is deleted", () => {
    const folder = project({ "src/A.res": main("1 😀 2"), "src/B.res": "Js.log(0)" });
    printed(folder);
    folder.exec("cp", ["-a", ".", "../copy"]);
    folder.write({ "../copy/src/A.res": main("1 😀 3") });
    fs.rmSync(folder.path("../copy/src/B.res"));
    expect([
      printed(folder, "../copy/src/A.bs.js", { cwd: "../copy" }),
      folder.node("src/A.bs.js"),
    ]).toEqual(["4", "3\n"]);
    expect([folder.has("../copy/src/B.bs.js"), folder.has("src/B.bs.js")]).toEqual([false, true]);
    fs.renameSync(folder.path("../copy"), folder.path("../moved"));
    expect(printed(folder, "../moved/src/A.bs.js", { cwd: "../moved" })).toBe("4");
    expect(folder.homes()).toHaveLength(2);
  });

  test("a touched source meets a PPX's new schema, and programs may lie above the project", () => {
    const folder = project(
      { "src/A.res": main('(1 😀 2, "schema-1")'), "../schema.txt": "1", "count.txt": "x" },
      { "js-post-build": { cmd: "../post.sh" } },
    );
    // The file is binary, and the `sed` of macOS is only for text.
    folder.writeScript(
      "../ppx.sh",
      'perl -pe "s/schema-1/schema-$(cat ../../../schema.txt)/" "$1" >"$2"',
    );
    folder.write({ "node_modules/up/package.json": { name: "up" } });
    fs.symlinkSync("../../../ppx.sh", folder.path("node_modules/up/ppx"));
    folder.write({
      "rescript.json": {
        ...JSON.parse(folder.read("rescript.json")),
        "ppx-flags": [ROUTES[route].isNinja ? "../ppx.sh" : "up/ppx"],
      },
    });
    // `sed -i` writes a new file, and renames it.
    folder.writeScript(
      "../post.sh",
      'cd "${PWD%/lib/bs}"; sed -i.old s/x/xx/ count.txt; ln -sf count.txt latest.txt; git log --format=%s >commit.txt',
    );
    for (const args of [
      "init -q",
      "-c user.name=a -c user.email=a@b commit -qm first --allow-empty",
    ])
      folder.exec("git", args.split(" "));
    expect(printed(folder)).toContain("schema-1");
    folder.write({ "../schema.txt": "2" });
    fs.utimesSync(folder.path("src/A.res"), new Date(), new Date());
    expect(printed(folder)).toContain("schema-2");
    folder.write({ "../schema.txt": "3" });
    // This is what ReScript 12's own `clean` does. That of 11 finds no build in the project.
    fs.rmSync(folder.path("src/A.bs.js"));
    expect(printed(folder)).toContain("schema-3");
    expect(fs.readlinkSync(folder.path("latest.txt"))).toBe("count.txt");
    expect([folder.ours("clean").status, ...["count.txt", "commit.txt"].map(folder.read)]).toEqual([
      0,
      "xxxx",
      "first\n",
    ]);
  });

  test("an operator's error fails the build only in a file that the build takes", () => {
    const isNinja = route === "11.1";
    const folder = project(
      { "src/A.res": main("D.d 😀 2"), "src/Left.res": BROKEN },
      {
        dependencies: ["dep"],
        ...(isNinja && { sources: { dir: "src", files: { excludes: ["Left.res"] } } }),
      },
    );
    folder.addPackage(
      "node_modules/dep",
      { "src/D.res": "let d = 1", "test/T.res": BROKEN },
      { sources: ["src", { dir: "test", type: "dev" }] },
    );
    expect(folder.run(["build", ...(isNinja ? [] : ["--filter", "^[AD]"])])).toMatchObject({
      status: 0,
    });
    expect(folder.node("src/A.bs.js")).toBe("3\n");
    folder.write({ "rescript.json": folder.configOf({ dependencies: ["dep"] }) });
    const { status, output } = folder.ours();
    expect([status, output]).toEqual([
      1,
      expect.stringMatching(/Left\.res:3:10-10\n[^]*not a declared operator/),
    ]);
  });

  test("a linked library's dependency may be installed only in the app", () => {
    const folder = project({ "src/A.res": "Js.log(L.l)" }, { dependencies: ["library"] });
    folder.addPackage("../library", { "src/L.res": "let l = I.i" }, { dependencies: ["inner"] });
    folder.addPackage("node_modules/inner", { "src/I.res": `${PLUS}let i = 1 😀 2` });
    expect(folder.ours()).toMatchObject({ status: 0 });
    expect(folder.read("node_modules/inner/src/I.bs.js")).toContain("i = 3");
  });

  test("outputs in `lib/js` go with their source, and old ones do not come back", () => {
    const folder = project({ "src/A.res": main("1 😀 2"), "src/sub/B.res": "", "src/C.res": "" });
    printed(folder);
    folder.write({
      "rescript.json": folder.configOf({
        "package-specs": { module: "commonjs", "in-source": false },
      }),
    });
    printed(folder, "lib/js/src/A.bs.js");
    for (const name of ["src/sub", "src/C.res", "src/A.bs.js"])
      fs.rmSync(folder.path(name), { recursive: true, force: true });
    printed(folder, "lib/js/src/A.bs.js");
    expect([
      folder.has("src/A.bs.js"),
      folder.list("lib/js").filter((name) => name.endsWith(".js")),
    ]).toEqual([false, ["src/A.bs.js"]]);
  });
});

test("a generator's source is made in the project, and follows its input", () => {
  const folder = mirrorProject(
    "11.1",
    { "src/A.res": main("G.g 😀 1"), "src/g.txt": "let g = 1" },
    {
      generators: [{ name: "copy", command: "cp $in $out" }],
      sources: { dir: "src", generators: [{ name: "copy", edge: ["G.res", ":", "g.txt"] }] },
    },
  );
  expect([printed(folder), printed(folder), printed(folder), folder.has("src/G.bs.js")]).toEqual([
    "2",
    "2",
    "2",
    true,
  ]);
  folder.write({ "src/g.txt": "let g = 2" });
  expect([printed(folder), folder.read("src/G.res")]).toEqual(["3", "let g = 2"]);
  folder.write({ "src/g.txt": '@@infix(("+", "f"))\nlet f = (a, b) => a * b\nlet g = 2 + 3' });
  expect(folder.ours()).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("by a generator"),
  });
});

test("`es6-global` imports the library by the plain twin's paths", () => {
  const [ours, plain] = [1, 2].map(() =>
    mirrorProject(
      "10.1",
      { "src/A.res": "Js.log(Belt.List.toArray(list{1}))" },
      { "package-specs": { module: "es6-global", "in-source": true } },
    ),
  );
  expect([ours.ours().status, plain.theirs().status]).toEqual([0, 0]);
  expect(ours.read("src/A.bs.js")).toBe(plain.read("src/A.bs.js"));
});

test.each(["11.1", "12.3"])(
  "a project that 0.4 built on %s loses only its mirror and links",
  (route) => {
    const folder = mirrorProject(route, { "src/A.res": "Js.log(1)", "src/B.res": "Js.log(2)" });
    folder.theirs();
    // That version built in `lib/infix/mirror`, and put links over what a plain build had left in `lib`.
    const mirror = folder.path("lib/infix/mirror");
    fs.mkdirSync(mirror, { recursive: true });
    folder.exec("cp", ["-a", "src", "node_modules", "package.json", "rescript.json", mirror]);
    folder.theirs("build", { cwd: "lib/infix/mirror" });
    for (const state of ["lib/bs", "lib/ocaml"].filter(folder.has))
      for (const name of fs
        .readdirSync(`${mirror}/${state}`)
        .filter((one) => /^src$|\.cm\w+$|^build\.ninja$/.test(one))) {
        fs.rmSync(folder.path(`${state}/${name}`), { recursive: true });
        fs.symlinkSync(`${mirror}/${state}/${name}`, folder.path(`${state}/${name}`));
      }
    const outputs = Object.fromEntries(
      ["A", "B"].map((name) => [folder.path(`src/${name}.bs.js`), ["1", "2"]]),
    );
    folder.write({
      "lib/infix/record.json": {
        key: JSON.stringify(["0.4.0", route, folder.root, mirror]),
        sources: {},
        outputs,
      },
      "lib/infix/.gitignore": "*\n",
      "lib/bs/notes.txt": "Mine.",
      "src/A.res": main("1 😀 2"),
    });
    fs.rmSync(folder.path("src/B.res"));

    expect(printed(folder)).toBe("3");
    expect([
      folder.has("lib/infix"),
      folder.has("src/B.bs.js"),
      folder.read("lib/bs/notes.txt"),
    ]).toEqual([false, false, "Mine."]);
    expect(folder.exec("find", ["lib", "-type", "l"]).stdout).toBe("");
    folder.write({ "src/A.res": "Js.log(4)" });
    expect([folder.theirs().status, folder.node("src/A.bs.js")]).toEqual([0, "4\n"]);
  },
);

test("the temporary folder serves where the cache cannot, and a folder of the user's is never taken", () => {
  const folder = mirrorProject("12.3", { "src/A.res": main("1 😀 2"), "../file": "" });
  for (const cache of ["../file", ".cache"])
    expect(printed(folder, "src/A.bs.js", { env: { XDG_CACHE_HOME: folder.path(cache) } })).toBe(
      "3",
    );
  expect([fs.readdirSync(folder.tmp).length, folder.has(".cache")]).toEqual([1, false]);

  folder.write({ "lib/.rescript-infix/.gitignore": "mine" });
  expect(folder.ours()).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("did not write"),
  });
  expect(folder.read("lib/.rescript-infix/.gitignore")).toBe("mine");
});

test("a folder keeps its watcher from scan to scan, unless another has taken its place", async () => {
  const folder = new Folder({ "src/A.res": "" });
  const changes = new Changes();
  const scan = (...names) => {
    changes.watchDuring((onFolder) => names.forEach((name) => onFolder(folder.path(name))));
    return changes.watches.get(folder.path("src"))?.watcher;
  };
  // On macOS a new watcher misses the saves of its first moments, so this saves until one is noticed.
  const untilNoticed = async (text) => {
    const save = () => folder.write({ [path.join("src", "A.res")]: text });
    const timer = setInterval(save, 50);
    save();
    await changes.next();
    clearInterval(timer);
  };
  const first = scan("src");
  expect(scan("src")).toBe(first);
  fs.rmSync(folder.path("src"), { recursive: true });
  await untilNoticed("");
  expect(scan("src")).not.toBe(first);
  await untilNoticed("let a = 1");
  expect(scan()).toBeUndefined();
});
