// The scripts of the release workflow, in a copy of the repository. Nothing is published: `npm publish`
// and `gh` are scripts that record their arguments.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { git } from "../support/managers.js";
import { ROOT } from "../support/packages.js";
import { Folder } from "../support/project.js";

const CONTEXT = { GITHUB_SERVER_URL: "https://example.com", GITHUB_REPOSITORY: "owner/name" };

const RECORDER = `#!/bin/sh
[ "$1" != config ] || exec echo http://127.0.0.1:1/npm/
echo "$(basename "$0") $*" >>"$CALLS"
exit "\${STATUS:-0}"
`;

function copyOf(entries, version) {
  const folder = new Folder({}, { name: "it's a clone" });
  for (const name of entries)
    fs.cpSync(path.join(ROOT, name), folder.path(name), { recursive: true });
  folder.write({ "package.json": { ...JSON.parse(folder.read("package.json")), version } });
  folder.release = (args, env) =>
    folder.exec(process.execPath, ["scripts/release.mjs", ...args], {
      env: { ...CONTEXT, ...env },
    });
  return folder;
}

/** Has no node_modules, like the jobs that publish. */
function packed(version) {
  const folder = copyOf(["package.json", "scripts"], version);
  const files = ["tgz", "vsix"].map((kind) => `release/rescript-infix-${version}.${kind}`);
  folder.write({
    "bin/npm": RECORDER,
    "bin/gh": RECORDER,
    calls: "",
    [files[0]]: "",
    [files[1]]: "",
  });
  for (const name of ["npm", "gh"]) fs.chmodSync(folder.path(`bin/${name}`), 0o755);
  folder.env.PATH = `${folder.path("bin")}:${process.env.PATH}`;
  folder.env.CALLS = folder.path("calls");
  return [folder, ...files.map(folder.path)];
}

test("`pack` names the repository in the tarball, and leaves the clone as it was", () => {
  const left = new Set(["node_modules", "dist", ".git", "examples", "test", "release"]);
  const folder = copyOf(
    fs.readdirSync(ROOT).filter((name) => !left.has(name)),
    "1.2.3",
  );
  for (const args of [["init"], ["add", "."], ["commit", "-m", "Copy"]]) git(folder, ...args);
  fs.symlinkSync(path.join(ROOT, "node_modules"), folder.path("node_modules"));
  folder.write({ "docs/private.md": "Not in Git." });
  expect(folder.release(["pack", "v1.2.3"])).toMatchObject({ status: 0 });

  const tarball = "release/rescript-infix-1.2.3.tgz";
  const manifest = JSON.parse(folder.exec("tar", ["xzOf", tarball, "package/package.json"]).stdout);
  expect(manifest.repository.url).toBe("git+https://example.com/owner/name.git");
  expect(manifest.scripts).not.toHaveProperty("prepare");
  const names = folder.exec("tar", ["tzf", tarball]).stdout;
  expect(names).toContain("package/dist/lib/index.js");
  expect(names).not.toContain("private");
  expect(folder.read("release/rescript-infix-1.2.3.vsix")).toContain("extension/extension.js");
  expect(folder.exec("git", ["diff"]).stdout).toBe("");
  expect(fs.readdirSync(folder.tmp).filter((name) => name.includes("release"))).toEqual([]);
});

test.each([
  ["1.2.3", "latest", ""],
  ["1.2.3-rc.1", "next", " --prerelease"],
])("%s goes to npm as %s, and to a release with both files", (version, distTag, flag) => {
  const [folder, tarball, extension] = packed(version);
  for (const step of ["npm", "github"])
    expect(folder.release([step, `v${version}`]).status).toBe(0);
  expect(folder.read("calls").trim().split("\n")).toEqual([
    `npm publish ${tarball} --provenance --access=public --tag=${distTag}`,
    `gh release create v${version} ${tarball} ${extension} --repo=https://example.com/owner/name --verify-tag --generate-notes${flag}`,
  ]);
});

test("a dry run publishes nothing", () => {
  const [folder] = packed("1.2.3");
  expect(folder.release(["github", "v1.2.3", "--dry-run"]).output).toMatch(
    /^Would run: gh release/,
  );
  folder.release(["npm", "v1.2.3", "--dry-run"]);
  expect(folder.read("calls")).toMatch(/^npm publish .* --dry-run\n$/);
});

test("the token reaches npm for its registry, and not as an argument", () => {
  const [folder] = packed("1.2.3");
  // A shell would drop a variable with such a name.
  folder.write({
    "bin/npm": `#!${process.execPath}
const token = process.env["npm_config_//127.0.0.1:1/npm/:_authToken"];
console.log(process.argv[2] === "config" ? "http://127.0.0.1:1/npm/" : \`\${token} \${process.argv}\`);`,
  });
  const { stdout } = folder.release(["npm", "v1.2.3"], { NPM_TOKEN: "made-up" });
  expect(stdout).toMatch(/^made-up (?!.*made-up).*publish/);
});

test.each([
  [["pack", "v1.2.4"], {}, "package.json has version 1.2.3"],
  [["npm", "v1.2.4"], {}, "package.json has version 1.2.3"],
  [["github", "1.2.3"], {}, "whose tag is v1.2.3"],
  [["npm", "v1.2.3", "--dryrun"], {}, "Usage"],
  [["npm"], {}, "Usage"],
  [["pack", "v1.2.3"], { GITHUB_REPOSITORY: "" }, "GITHUB_REPOSITORY"],
])("%j with %j stops before it runs anything", (args, env, words) => {
  const [folder] = packed("1.2.3");
  const { status, output } = folder.release(args, env);
  expect([status, output, folder.read("calls")]).toEqual([1, expect.stringContaining(words), ""]);
});

test("a step fails if its program does, or if a file is missing", () => {
  const [folder, , extension] = packed("1.2.3");
  expect(folder.release(["npm", "v1.2.3"], { STATUS: "3" })).toMatchObject({
    status: 1,
    output: "`npm publish` failed.\n",
  });
  fs.rmSync(extension);
  expect(folder.release(["github", "v1.2.3"])).toMatchObject({
    status: 1,
    output: expect.stringContaining(".vsix is missing"),
  });
});
