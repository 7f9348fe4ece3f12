import fs from "node:fs";
import { expect, test } from "vitest";
import { isEleven, VERSIONS } from "../support/packages.js";
import { PLUS, project } from "../support/project.js";

test.each(VERSIONS)(
  "watch follows every kind of change on ReScript %s, and Ctrl-C leaves the lock that the editor looks for on 12",
  async (modules) => {
    const folder = project({ "src/A.res": `${PLUS}let q = 1 😀 2` }, { modules });
    folder.run(["build"]);
    const watcher = folder.start(["watch"]);
    const outputOf = (name) => () =>
      folder.has(`src/${name}.res.mjs`) ? folder.read(`src/${name}.res.mjs`) : "gone";
    const log = () => folder.read("lib/bs/.compiler.log");
    /** The watcher misses a change made while it is not yet listening, so the change is repeated. */
    const saveUntil = async (name, text, read, wanted) => {
      let tries = 0;
      const step = () => {
        if (tries++ % 40 === 0) folder.write({ [`src/${name}.res`]: text });
        return read();
      };
      await expect.poll(step).toContain(wanted);
    };

    await saveUntil("A", `${PLUS}let q = 1 😀 3`, outputOf("A"), "q = 4");
    await saveUntil("A", `${PLUS}let q = 1 💩 3`, log, "A.res:3:11-12");
    await saveUntil("A", `${PLUS}let q = 1 😀 "3"`, log, "A.res:3:14-16");
    await saveUntil("A", `${PLUS}let q = 1 😀 4`, outputOf("A"), "q = 5");
    await saveUntil("B", "let b = A.q", outputOf("B"), " b = ");
    await saveUntil("B", `${PLUS}let b = 20 😀 1`, outputOf("B"), "b = 21");
    await saveUntil("B", "let b = 20 + 2", outputOf("B"), "b = 22");
    fs.rmSync(folder.path("src/A.res"));
    await expect.poll(outputOf("A")).toBe("gone");

    watcher.signalGroup("SIGINT");
    expect(await watcher.ended).toBe(0);
    await expect.poll(() => watcher.signalGroup(0)).toBe(false);
    expect([folder.has("lib/rescript.lock"), fs.readdirSync(folder.tmp)]).toEqual([
      !isEleven(modules),
      [],
    ]);
  },
);

test("a signal sent to the command alone reaches ReScript", async () => {
  const folder = project({ "src/A.res": `${PLUS}let q = 1 😀 2` });
  const watcher = folder.start(["watch"]);
  await expect.poll(() => watcher.output).toContain("Finished");
  watcher.kill("SIGTERM");
  expect(await watcher.ended).toBe(143);
  expect([
    watcher.signalGroup(0),
    folder.has("lib/rescript.lock"),
    fs.readdirSync(folder.tmp),
  ]).toEqual([false, true, []]);
});
