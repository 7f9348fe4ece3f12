import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { isEleven, modulesOf, RELEASES, ROOT } from "../support/packages.js";
import { installedProject, project } from "../support/project.js";

const OUTPUTS = {
  AsyncResults: "total: 6\nfailed: no such order\n",
  Emoji: "3 😀 4 💩💩 5 = 2\n",
  Geometry: "12.57\n7\n2 3\n",
  Heights: "34 cm\n3\n",
  JsonParser: "name=tea; sizes=(1 250 ()); hot=yes; milk=nothing\nnot JSON\n",
  Orders: "Table 4 pays 6\nwe have no ale\ncount is missing\n",
  Parser: "",
  Options: "8080\n3000\n(working out the default)\n80\n",
  Paths: "/srv/logs/access.log\n",
  Sets: "2 3 4 6 8\nfalse\n",
};

const TOUR = path.join(ROOT, "examples/tour");
const sources = fs.readdirSync(path.join(TOUR, "src")).filter((name) => name.endsWith(".res"));
let folder;
let build;

beforeAll(() => {
  const files = ["rescript.json", "package.json", ...sources.map((name) => `src/${name}`)];
  folder = project(
    Object.fromEntries(files.map((name) => [name, fs.readFileSync(path.join(TOUR, name))])),
    { keep: true },
  );
  build = folder.run(["build"]);
});
afterAll(() => folder.remove());

test("the tour builds without a warning, and is formatted", () => {
  expect(build).toMatchObject({ status: 0, output: expect.not.stringContaining("Warning") });
  expect(folder.run(["format", "--check"])).toMatchObject({ status: 0, output: "" });
});

test.each(sources.map((name) => path.parse(name).name))("%s prints what it should", (name) => {
  expect(folder.node(`src/${name}.res.mjs`)).toBe(OUTPUTS[name]);
});

/** What each version cannot compile even as plain calls: `dict{}`, and newer library functions. */
const TOO_NEW = {
  "11.0": ["Orders", "Sets", "Geometry", "Parser", "JsonParser"],
  11.1: ["Orders", "Parser", "JsonParser"],
};

test.each(Object.keys(RELEASES).filter((version) => version !== "12.2"))(
  "ReScript %s builds and formats the tour",
  (modules) => {
    const names = Object.keys(OUTPUTS).filter((name) => !TOO_NEW[modules]?.includes(name));
    const files = Object.fromEntries(
      names.map((name) => [`src/${name}.res`, folder.read(`src/${name}.res`)]),
    );
    const config = isEleven(modules) && {
      "bs-dependencies": ["@rescript/core"],
      "bsc-flags": ["-open RescriptCore"],
    };
    const other = installedProject(files, { modules, config });
    if (config)
      fs.cpSync(
        path.join(modulesOf(modules), "@rescript/core"),
        other.path("node_modules/@rescript/core"),
        { recursive: true },
      );
    expect(other.run(["enable"]).status).toBe(0);
    expect(other.run(["format"])).toMatchObject({ status: 0 });
    expect(other.plain(["rescript", "build"])).toMatchObject({ status: 0 });
    for (const name of names) expect(other.node(`src/${name}.res.mjs`)).toBe(OUTPUTS[name]);
  },
);
