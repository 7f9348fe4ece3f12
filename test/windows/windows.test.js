// The packed package, with Windows Node and ReScript under Wine.
import cmdShim from "cmd-shim";
import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { ROOT } from "../support/packages.js";
import {
  CONFIG,
  configFor,
  edited,
  PLUS,
  positionOf,
  project,
  TIMES,
  uncoloured,
} from "../support/project.js";
import {
  hostPath,
  installForWindows,
  offlineNpm,
  runNode,
  setUpWine,
  startNode,
  startWine,
  windowsPath,
} from "../support/wine.js";

const MATHS = "/** Adds. */\nlet plus = (a, b) => a + b\n";
const MAIN =
  '@@infix(("😀", "Maths.plus"))\nlet q = 1 😀 2\nlet text = `é\n${Int.toString(q 😀 1)}`\n';
const SOURCES = { "src/Maths.res": MATHS, "src/Main.res": MAIN, "src/Times.res": TIMES };
const OURS = "node_modules/rescript-infix/bin/rescript-infix.cjs";
const ELEVEN = "node_modules/rescript/rescript";
const RESCRIPT = "node_modules/rescript/cli/rescript.js";

let root;
let stopWine;
const at = (name) => path.join(root, name);
const read = (name) => fs.readFileSync(at(name), "utf8");
const write = (name, text) => fs.writeFileSync(at(name), text);
const node = (...args) => runNode(root, args);
const crlf = (text) => text.replaceAll("\n", "\r\n");
const output = ({ stdout, stderr }) => uncoloured(stdout + stderr);

beforeAll(() => {
  setUpWine();
  stopWine = startWine();
  root = installForWindows("my é&(x)%OS%^! app", {
    "package.json": '{"name": "project"}',
    "rescript.json": JSON.stringify(CONFIG),
    ...SOURCES,
  });
});
afterAll(() => stopWine());

/** Runs a script in Windows Node, and gives what its function returns. */
async function inWindows(work, ...values) {
  write(
    "script.cjs",
    `(async () => console.log(JSON.stringify(await (${work})(...${JSON.stringify(values)}))))()`,
  );
  const result = await node("script.cjs");
  expect(result).toMatchObject({ status: 0 });
  return JSON.parse(result.stdout);
}

/** As the language server starts a program: the one beside the compiler on record. */
const asEditor = (name, args, env = {}) =>
  inWindows(
    (program, words, more) => {
      const [{ spawnSync }, { dirname, join, resolve }] = [
        require("child_process"),
        require("path"),
      ];
      const { bsc_path } = require("./lib/bs/compiler-info.json");
      const env = {
        ...process.env,
        RESCRIPT_RUNTIME: resolve("node_modules/@rescript/runtime"),
        RESCRIPT_VERSION: "12.2.0",
        ...more,
      };
      const { status, stdout, stderr } = spawnSync(join(dirname(bsc_path), program), words, {
        env,
        encoding: "utf8",
      });
      return { status, stdout, stderr };
    },
    name,
    args.flatMap((arg) => (typeof arg === "object" ? [arg.line, arg.character] : arg)).map(String),
    env,
  );

test("`build` gives the JavaScript that it does on Linux, and `clean` removes it", async () => {
  expect(await node(OURS, "build")).toMatchObject({ status: 0 });
  const linux = project(SOURCES);
  linux.run(["build"]);
  for (const name of Object.keys(SOURCES))
    expect(read(`${name}.mjs`).replaceAll("\r\n", "\n")).toBe(linux.read(`${name}.mjs`));
  expect(await node(OURS, "clean")).toMatchObject({ status: 0 });
  expect(fs.existsSync(at("src/Main.res.mjs"))).toBe(false);
});

test("after `enable`, plain `rescript` builds", async () => {
  expect(output(await node(OURS, "enable"))).toContain("now know operators");
  expect(await node(RESCRIPT, "build")).toMatchObject({ status: 0 });
  expect((await node("src/Times.res.mjs")).stdout).toBe("12\n");
});

test.each([
  ['let e = 1 😀 2 😀 "three"', "5:19-25", "This has type: string"],
  ["let e = 1 😀 2 😀 (3 4)", "5:21-22", "Did you forget a `)`"],
  ["let e = 1 😀 2 💩 3", "5:16-17", "not a declared operator"],
])(
  "%s is an error at its place, in lines that the server can split",
  async (line, place, message) => {
    write("src/Main.res", crlf(`${MAIN}${line}\n`));
    const result = await node(RESCRIPT, "build");
    write("src/Main.res", MAIN);
    expect(result.status).toBe(1);
    const log = read("lib/bs/.compiler.log");
    expect(log).toContain(`${windowsPath(at("src/Main.res"))}:${place}\r\n`);
    expect(log).toContain(`5 │ ${line}\r\n`);
    expect(log).toContain(message);
  },
);

test("`format` and plain `rescript format` write CRLF throughout, even to a file that is briefly open", async () => {
  const untidy = `${PLUS}/* a\n b */\nlet t=\`x\ny\${Int.toString(1😀2)}\``;
  const tidy = crlf(`${PLUS}/* a\n b */\nlet t = \`x\ny\${Int.toString(1 😀 2)}\`\n`);
  for (const [command, text] of [
    [OURS, untidy],
    [RESCRIPT, crlf(untidy)],
  ]) {
    write("F.res", text);
    expect(await node(command, "format", "F.res")).toMatchObject({ status: 0 });
    expect(read("F.res")).toBe(tidy);
  }
  expect(await node(OURS, "format", "--check", "F.res")).toMatchObject({ status: 0 });

  write("F.res", untidy);
  const status = await inWindows(async (command) => {
    const files = require("fs");
    const open = files.openSync("F.res", "r");
    const child = require("child_process").spawn(process.execPath, [command, "format", "F.res"]);
    const isWriting = () =>
      files.readdirSync(".").some((name) => name.startsWith(".rescript-infix-"));
    while (child.exitCode === null && !isWriting())
      await new Promise((done) => setTimeout(done, 5));
    setTimeout(() => files.closeSync(open), 300);
    return child.exitCode ?? (await require("events").once(child, "exit"))[0];
  }, OURS);
  expect([status, read("F.res")]).toEqual([0, tidy]);
});

async function expectEditorWorks(env) {
  // Editors spell the drive in small letters, and the compiler in capitals.
  const file = (name) => windowsPath(at(name)).replace("C:", "c:");
  const ask = async (...args) =>
    JSON.parse((await asEditor("rescript-editor-analysis.exe", args, env)).stdout);
  const [main, use] = [file("src/Main.res"), positionOf(MAIN, "😀 2")];
  expect((await ask("hover", main, use, main, true)).contents.value).toMatch(
    /Maths\.plus\(1, 2\)[^]*int[^]*Adds/,
  );
  expect((await ask("definition", main, use)).uri).toMatch(/Maths\.res$/);
  // These are asked about the twin.
  const help = await ask("signatureHelp", main, positionOf(MAIN, "😀 2", 3), main, true);
  expect(help).toMatchObject({ activeParameter: 1, signatures: [{ label: "(int, int) => int" }] });
  expect(fs.existsSync(at("lib/bs/___incremental/.twin-project/rescript.json"))).toBe(true);
  const changes = await ask("rename", file("src/Maths.res"), positionOf(MATHS, "plus"), "add");
  const ofMain = changes.filter(({ textDocument }) => textDocument.uri.endsWith("Main.res"));
  expect(ofMain.map(({ edits }) => edited(MAIN, edits))).toEqual([MAIN.replace("plus", "add")]);

  fs.mkdirSync(at("lib/bs/___incremental"), { recursive: true });
  write("lib/bs/___incremental/Main.res", `${MAIN}let e = 1 😀 "a"`);
  // Longer than cmd.exe could take.
  const includes = Array(900).fill(["-I", "lib/ocaml"]).flat();
  const check = [
    ...includes,
    "-color",
    "never",
    "-ignore-parse-errors",
    file("lib/bs/___incremental/Main.res"),
  ];
  expect((await asEditor("bsc.exe", check, env)).stderr).toContain("Main.res:5:14-16\r\n");
  fs.rmSync(at("lib/bs/___incremental"), { recursive: true });
}

test("the editor's calls are answered without a watcher", async () => {
  await node(RESCRIPT, "build");
  await expectEditorWorks({});
});

test("`watch` follows changes, and its helper answers the editor", async () => {
  const watcher = startNode(root, [OURS, "watch"]);
  await expect.poll(watcher.output).toContain("Finished");
  // No Node can start with this.
  await expectEditorWorks({ NODE_OPTIONS: "--require C:/no/such/file" });
  let tries = 0;
  const saved = () => {
    if (tries++ % 60 === 0) write("src/Times.res", TIMES.replace("4", "5"));
    return read("src/Times.res.mjs");
  };
  await expect.poll(saved).toContain("15");
  stopWine();
  await watcher.ended;
  // A new Wine gives out the same process ids again, so the watcher's lock could seem to be held.
  fs.rmSync(at("lib/rescript.lock"), { force: true });
  stopWine = startWine();
});

test("without this package, a launcher refuses a file with operators and takes any other", async () => {
  const [here, there] = [at("node_modules/rescript-infix"), at("away")];
  fs.renameSync(here, there);
  onTestFinished(() => fs.renameSync(there, here));
  expect(await asEditor("bsc.exe", ["src/Times.res"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("rescript-infix is not installed"),
  });
  expect((await asEditor("bsc.exe", ["src/Maths.res"])).stdout).toContain("function plus");
});

test("`exec` runs a .cmd program, whose arguments stay text", async () => {
  write("show.cjs", "#!/usr/bin/env node\nconsole.log(JSON.stringify(process.argv.slice(2)))");
  write("by-hand.cmd", "@node show.cjs %*\r\n");
  await cmdShim(at("show.cjs"), at("bin/by-npm"));
  const words = ["two words", "a&b", "é", "(x)", "^!", "a|b>c", 'q"x&y', "end\\", ""];
  for (const [program, all] of [
    ["bin\\by-npm", [...words, "%OS%", "two\nlines", "x".repeat(9000)]],
    // Unlike the real one, Wine's cmd.exe expands a line twice, so no escape can keep `%OS%` here.
    ["by-hand", words],
  ]) {
    const { status, stdout } = await node(OURS, "exec", "--", program, ...all);
    expect([status, stdout.trim()]).toEqual([0, JSON.stringify(all)]);
  }
  expect(output(await node(OURS, "exec", "by-hand", "a\nb"))).toMatch(/Cannot run.*line break/);
  expect((await node(OURS, "exec", "no-such-program")).status).not.toBe(0);
});

test("an upgrade replaces a launcher that is running, and `disable` restores the table", async () => {
  const launcher = at("node_modules/.rescript-infix/default/rescript-tools.exe");
  const current = fs.readFileSync(launcher);
  fs.appendFileSync(launcher, "of an older version");
  const status = await inWindows(async (command) => {
    const { spawn, spawnSync } = require("child_process");
    const server = spawn(
      "node_modules\\.rescript-infix\\default\\rescript-tools.exe",
      ["--version"],
      {
        env: {
          ...process.env,
          NODE_OPTIONS: "--import=data:text/javascript,setInterval(Object,99)",
        },
      },
    );
    await require("events").once(server.stdout, "data");
    const build = spawnSync(process.execPath, [command, "build"]);
    const wasRunning = server.kill();
    return wasRunning && (build.status === 0 ? 0 : `${build.stdout}${build.stderr}`);
  }, OURS);
  expect([status, fs.readFileSync(launcher).equals(current)]).toEqual([0, true]);
  expect(output(await node(OURS, "disable"))).toContain("Restored");
  expect(read("package.json")).toBe('{"name": "project"}');
});

test("on ReScript 11, `enable` sets up the build, the formatter and the editor", async () => {
  const folder = installForWindows(
    "eleven",
    {
      "package.json": '{"name": "project"}',
      "rescript.json": JSON.stringify(configFor("11.1")),
      ...SOURCES,
      "server.cjs": `const { execFileSync } = require("child_process");
        const { bsc_path } = require("./lib/bs/compiler-info.json");
        const analysis = require("path").join(bsc_path, "../rescript-editor-analysis.exe");
        const maths = require("path").resolve("src/Maths.res");
        console.log(execFileSync(bsc_path, ["-v"]) + execFileSync(analysis, ["rename", maths, "1", "5", "sum"]));`,
    },
    ["rescript@11.1.4", "@rescript/language-server@1.58.0"],
  );
  for (const args of [[OURS, "enable"], [ELEVEN, "format", "-all"], [ELEVEN, "clean"], [ELEVEN]])
    expect(await runNode(folder, args)).toMatchObject({ status: 0 });
  expect(fs.readFileSync(path.join(folder, "src/Times.res.mjs"), "utf8")).toContain(
    "console.log(12)",
  );
  expect(fs.existsSync(path.join(folder, "lib/bs/src/Main.cmt.infix"))).toBe(true);
  expect((await runNode(folder, ["server.cjs"])).stdout).toMatch(
    /^ReScript 12\.0\.0-alpha\.5[^]*"Maths\.sum"/,
  );
});

test.each([
  ["12.2.0", "rescript.json", "esmodule"],
  ["10.1.4", "bsconfig.json", "es6"],
])(
  "on ReScript %s, the mirror builds a dependency with operators, and `watch` follows changes",
  async (version, name, module) => {
    const config = (fields) =>
      JSON.stringify({
        ...CONFIG,
        "package-specs": { module, "in-source": true },
        suffix: ".mjs",
        ...fields,
      });
    const main = (sum) => `@@infix(("⊕", "Maths.twice"))\nJs.log(${sum})\n`;
    const folder = installForWindows(
      `mirror ${version}`,
      {
        "package.json": '{"name": "project"}',
        [name]: config({ "bs-dependencies": ["maths"] }),
        "src/Main.res": main("1 ⊕ 2"),
      },
      [`rescript@${version}`, "--ignore-scripts"],
    );
    const put = (file, text) => {
      fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
      fs.writeFileSync(path.join(folder, file), text);
    };
    put("node_modules/maths/package.json", '{"name": "maths"}');
    put(`node_modules/maths/${name}`, config({ name: "maths" }));
    put("node_modules/maths/src/Maths.res", `${PLUS}let twice = (a, b) => 2 * (a 😀 b)\n`);
    const env = { RESCRIPT_INFIX_MIRROR: "1", XDG_CACHE_HOME: "" };
    const printed = async () => (await runNode(folder, ["src/Main.mjs"])).stdout;
    const built = await runNode(folder, [OURS, "build"], env);
    expect(built.status, output(built)).toBe(0);
    expect(await printed()).toBe("6\n");

    const watcher = startNode(folder, [OURS, "watch"], env);
    onTestFinished(async () => {
      stopWine();
      await watcher.ended;
      stopWine = startWine();
    });
    const textOf = (file) => () =>
      fs.existsSync(path.join(folder, file))
        ? fs.readFileSync(path.join(folder, file), "utf8")
        : watcher.output();
    await expect.poll(watcher.output).toMatch(/Finish/);
    put("src/Main.res", main("3 ⊕ 4"));
    await expect.poll(textOf("src/Main.mjs")).toContain("twice(3, 4)");
    // A new file has ReScript's watcher ended, and started again.
    put("src/more/Other.res", main("5 ⊕ 6"));
    await expect.poll(textOf("src/more/Other.mjs")).toContain("twice(5, 6)");
  },
);

test.each(["12.2.0", "11.1.4", "10.1.4"])(
  "the smoke test passes on ReScript %s",
  async (version) => {
    const env = { ...offlineNpm([`rescript@${version}`]), SMOKE_RESCRIPT: version };
    const result = await runNode(root, [hostPath(path.join(ROOT, "test/smoke.js")), "--wine"], env);
    expect(result.status, output(result)).toBe(0);
    expect(result.stdout).toContain(`passed on ReScript ${version}`);
  },
  1_800_000,
);
