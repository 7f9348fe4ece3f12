// What a user of an unknown major version gets. The weekly workflow runs this on the newest ReScript.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { rewrite } from "../../src/index.ts";
import { PLUS } from "../support/project.js";
import { MAIN, succeeds, upstreamProjects, WANTED } from "../support/upstream.js";

const project = upstreamProjects({ standIns: false });

describe(`the mirror, on rescript@${WANTED} as an unknown major version`, () => {
  test("builds what ReScript makes of the plain calls, and cleans", () => {
    const [ours, plain] = [project(), project({ "src/Main.res": rewrite(MAIN).code })];
    expect(succeeds(ours.run(["build"]))).toContain("mirror");
    succeeds(plain.plain(["rescript", "build"]));
    expect(ours.read("src/Main.res.mjs")).toBe(plain.read("src/Main.res.mjs"));
    expect(ours.node("src/Main.res.mjs")).toBe("3\n");
    succeeds(ours.run(["clean"]));
    expect(ours.list("src")).toEqual(["Main.res"]);
  });

  test("replaces an output of a plain build, and deletes that of a source that has gone", () => {
    const folder = project({ "src/Main.res": "Console.log(0)", "src/Old.res": "let old = 1" });
    succeeds(folder.plain(["rescript", "build"]));
    folder.write({ "src/Main.res": MAIN });
    succeeds(folder.run(["build"]));
    fs.rmSync(folder.path("src/Old.res"));
    succeeds(folder.run(["build"]));
    expect(folder.node("src/Main.res.mjs")).toBe("3\n");
    expect(folder.list("src")).toEqual(["Main.res", "Main.res.mjs"]);
  });

  test("builds a dependency that has operators", () => {
    const folder = project(
      {
        "src/Main.res": "Console.log(Maths.sum)",
        "node_modules/maths/package.json": { name: "maths" },
        "node_modules/maths/rescript.json": { name: "maths", sources: "src" },
        "node_modules/maths/src/Maths.res": `${PLUS}let sum = Array.length([1]) 😀 4`,
      },
      { dependencies: ["maths"] },
    );
    succeeds(folder.run(["build"]));
    expect(folder.node("src/Main.res.mjs")).toBe("5\n");
  });

  test("shows an error at the user's place, with the user's text", () => {
    const line = 'let q = 1 😀 2 😀 "three"';
    const folder = project({ "src/Main.res": `${PLUS}${line}\n` });
    const { status, output } = folder.run(["build"]);
    expect(status).not.toBe(0);
    expect(output).toContain(`${folder.path("src/Main.res")}:3:19-25`);
    expect(output).toContain(line);
  });

  test("watches", async () => {
    const folder = project();
    const watcher = folder.start(["watch"]);
    // The watcher's output is in the result so that a failure shows it.
    const state = () => [folder.node("src/Main.res.mjs"), watcher.output];
    await expect.poll(state).toEqual(["3\n", expect.any(String)]);
    folder.write({ "src/Main.res": MAIN.replace("1 😀", "40 😀") });
    await expect.poll(state).toEqual(["42\n", expect.any(String)]);
    watcher.signalGroup("SIGINT");
    await watcher.ended;
  });

  test("formats, and removes the operators", () => {
    const folder = project({ "src/Main.res": MAIN.replace(" = 1 😀 2", "=1😀2") });
    succeeds(folder.run(["format"]));
    expect(folder.read("src/Main.res")).toBe(MAIN);
    succeeds(folder.run(["remove", "--all"]));
    succeeds(folder.plain(["rescript", "build"]));
    expect(folder.node("src/Main.res.mjs")).toBe("3\n");
  });
});
