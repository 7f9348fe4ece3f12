import { describe, expect, test } from "vitest";
import { Folder, PLUS, project, rangeOf } from "../support/project.js";

describe("the commands", () => {
  const files = {
    "src/A.res": '@@infix(("😀", "Other.plus"))\nlet q = 1 😀 2\n',
    "src/Other.res": "/** Adds them up. */\nlet plus = (a: int, b) => a + b\n",
  };

  test("work without a project", () => {
    const folder = new Folder({ "a:b.res": `${PLUS}let q = 1 😀 2` });
    expect(folder.run(["hover", "a:b.res:3:11"]).stdout).toContain("plus(1, 2)");
    expect(folder.run(["definition", "a:b.res:3:11"]).stdout).toBe(
      "a:b.res:1:1: annotation of 😀\na:b.res:2:5: binding of plus\n",
    );
    expect(folder.run(["hover", "a:b.res:3:1", "--json"])).toMatchObject({
      status: 1,
      stdout: "null\n",
    });
    expect(
      ["a:b.res", "a:b.res:0:1", "c.res:1:1"].map((place) => folder.run(["hover", place]).status),
    ).toEqual([2, 2, 2]);
  });

  test("add the compiler's knowledge in a built project, unless the file has changed since", () => {
    const folder = project(files);
    folder.run(["build"]);
    const ask = (command) => JSON.parse(folder.run([command, "src/A.res:2:11", "--json"]).stdout);
    expect(ask("hover").contents.value).toMatch(
      /Other\.plus\(1, 2\)[^]*\(int, int\) => int[^]*Adds them up/,
    );
    const binding = { file: "src/Other.res", range: rangeOf(files["src/Other.res"], "plus") };
    expect(ask("definition").binding).toEqual(binding);
    folder.write({ "src/A.res": `${files["src/A.res"]}// changed` });
    expect(ask("hover").contents.value).not.toContain("int");
    expect(ask("definition").binding).toEqual(binding);
  });
});
