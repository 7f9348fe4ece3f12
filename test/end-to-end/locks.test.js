// The official server decides by the locks in `lib` whether to type-check a file on opening. With a
// lock that ReScript would not have left, it checks unbuilt files, and keeps the broken result.
import fs from "node:fs";
import { expect, test } from "vitest";
import { installedProject } from "../support/project.js";

const FILES = { "src/Lib.res": "let join = (a, b) => a ++ b", "src/Use.res": "let p = Lib.join" };
const TABLE = `./node_modules/@rescript/${process.platform}-${process.arch}/bin.js`;

/** What released versions wrote. */
const OLD_LOCKS = { "lib/rewatch.lock": "2147483647", "lib/rescript.lock": "2147483647" };

const locksIn = (folder) =>
  folder.has("lib") ? folder.list("lib").filter((name) => name.endsWith(".lock")) : [];

const openEditor = (folder) => folder.exec(process.execPath, ["-e", `import("${TABLE}")`]);

async function watchUntil(signal, folder) {
  const script = folder.path("node_modules/rescript/cli/rescript.js");
  const watcher = folder.start(["watch"], { script });
  await expect.poll(() => watcher.output).toContain("Finished");
  watcher.signalGroup(signal);
  await watcher.ended;
}

const STEPS = {
  "open the editor": openEditor,
  "build with ninja": (folder) => folder.plain(["rescript-legacy", "build"]),
  "delete lib": (folder) => fs.rmSync(folder.path("lib"), { recursive: true }),
  build: (folder) => folder.plain(["rescript", "build"]),
  "watch until Ctrl-C": (folder) => watchUntil("SIGINT", folder),
  clean: (folder) => folder.plain(["rescript", "clean"]),
};

test.each(["12.2", "12.3"])("after `enable`, the locks are those of plain %s", async (modules) => {
  const history = async (isEnabled) => {
    const folder = installedProject(FILES, { modules });
    if (isEnabled) expect(folder.run(["enable"]).status).toBe(0);
    const locks = {};
    for (const [name, step] of Object.entries(STEPS)) {
      expect((await step(folder))?.status ?? 0, name).toBe(0);
      locks[name] = locksIn(folder);
    }
    return locks;
  };
  expect(await history(true)).toEqual(await history(false));
});

test.each([
  ["`enable`", (folder) => folder.run(["enable"])],
  ["`disable`", (folder) => folder.run(["disable"])],
  ["opening the editor", openEditor],
  ["a build with ninja", STEPS["build with ninja"]],
])("%s removes the locks that earlier releases left, and no others", (_, act) => {
  const folder = installedProject(FILES);
  folder.run(["enable"]);
  folder.write({ "lib/rewatch.lock": "" });
  act(folder);
  expect(locksIn(folder)).toEqual(["rewatch.lock"]);
  folder.run(["enable"]);
  folder.write(OLD_LOCKS);
  act(folder);
  expect(locksIn(folder)).toEqual([]);
});

test("without `enable`, only a build by the new builder silences the offer to build", () => {
  const folder = installedProject(FILES, { modules: "12.3" });
  folder.write(OLD_LOCKS);
  folder.run(["build"]);
  expect(locksIn(folder)).toEqual(["rescript.lock"]);
  fs.rmSync(folder.path("lib"), { recursive: true });
  const legacy = folder.path("node_modules/rescript/cli/rescript-legacy.js");
  expect(folder.run(["exec", process.execPath, legacy, "build"]).status).toBe(0);
  expect(locksIn(folder)).toEqual([]);
});
