// The installs in which `enable` cannot run: production's, and a teammate's that skips scripts.
import { expect, test } from "vitest";
import { managedProject, packedCopy } from "../support/managers.js";
import { configFor, MARKED_TIMES } from "../support/project.js";

const packed = packedCopy();

test("`enable` warns that a production install will not build, and its advice mends that", () => {
  const folder = managedProject("npm", { "src/Main.res": MARKED_TIMES });
  folder.manage("add", "rescript@12.2.0");
  folder.manage("add", "-D", packed.tarball);
  expect(folder.run(["enable"])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/--omit=dev.*put `rescript-infix` in `dependencies`/),
  });
  folder.manage("ci", "--omit=dev");
  expect(folder.outcome()).toBe("refused");

  folder.manage("add", "--save-prod", packed.tarball);
  expect(folder.run(["enable"]).stderr).toBe("");
  folder.manage("ci", "--omit=dev");
  expect(folder.outcome()).toBe("12\n");
});

test.each([
  ["12.2", "12.2.0", "Option.getOr"],
  ["11.1", "11.1.4", "Belt.Option.getWithDefault"],
])(
  "after the README's steps on %s, a teammate's failed build prints the cure",
  (version, release, getOr) => {
    const calls = [1, 2, 3, 4, 5, 6].map((n) => `let f${n} = x => x->${getOr}(${n})\n`).join("");
    const folder = managedProject("npm", {
      "rescript.json": configFor(version),
      "src/Main.res": `${calls}Console.log(f2(None))\n`,
    });
    folder.manage("add", "-D", `rescript@${release}`, packed.tarball);
    for (const args of [
      ["enable"],
      ["suggest", "--write"],
      ["add", "--from", "src/Operators.res"],
      ["format", "--check"],
    ])
      expect(folder.run(args)).toMatchObject({ status: 0 });
    expect(folder.read("src/Main.res")).toMatch(/^@@infix\(\([^]*x \?\? 1/);

    folder.manage("ci", "--ignore-scripts");
    const { output } = folder.plain(["rescript", "build"]);
    const [, command] = /operators are off\..*\n.*and run `npx (.*)`/.exec(output);
    folder.manage("exec", "--no", "--", ...command.split(" "));
    expect(folder.outcome()).toBe("2\n");

    expect(folder.run(["remove", "--all"]).status).toBe(0);
    expect(folder.list("src")).toEqual(["Main.res", "Main.res.mjs"]);
  },
);
