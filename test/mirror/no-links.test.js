// A cache folder on a file system without links. test/windows has a real one, which is Wine's.
import { expect, test } from "vitest";
import { mirrorProject } from "../support/mirror.js";
import { PLUS } from "../support/project.js";

const NO_LINKS = `require("fs").symlinkSync = () => { throw Object.assign(new Error(), { code: "ENOTSUP" }) }`;

function withoutLinks(route, config) {
  const files = { "no-links.cjs": NO_LINKS, "src/A.res": `${PLUS}Js.log(Dep.one() 😀 2)\n` };
  const folder = mirrorProject(route, files, { dependencies: ["dep"], ...config });
  folder.env.NODE_OPTIONS = `--require ${folder.path("no-links.cjs")}`;
  return folder;
}

const DEP = { "src/Dep.res": "let one = () => 1\n" };

test.each(["10.1", "12.3"])("on %s, the mirror holds the dependencies too", (route) => {
  const folder = withoutLinks(route);
  folder.addPackage("node_modules/dep", DEP);
  expect(folder.ours()).toMatchObject({ status: 0 });
  expect(folder.node("src/A.bs.js")).toBe("3\n");
  expect(
    folder.exec("find", [folder.homes()[0], "-type", "l", "-lname", `${folder.root}*`]).stdout,
  ).toBe("");
  expect(folder.ours("clean").status).toBe(0);
  expect([folder.list("src"), folder.has("node_modules/rescript/package.json")]).toEqual([
    ["A.res"],
    true,
  ]);
});

test.each([
  ["a workspace's member", "dep", {}, /needs links for .*node_modules\/dep, which is one/],
  ["a PPX", "node_modules/dep", { "ppx-flags": ["./ppx"] }, /needs links for the build's programs/],
])("%s is refused, with the way out", (_, at, config, cause) => {
  const folder = withoutLinks("12.3", config);
  folder.addPackage(at, DEP);
  const { status, stderr } = folder.ours();
  expect([status, stderr]).toEqual([1, expect.stringMatching(cause)]);
  expect(stderr).toContain("Set XDG_CACHE_HOME");
});
