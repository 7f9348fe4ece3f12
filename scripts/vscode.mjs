// Writes the VS Code extension as rescript-infix.vsix. `vsce` has hundreds of dependencies, so it is
// fetched only here.
import fs from "node:fs";
import path from "node:path";
import spawn from "cross-spawn";
import { build } from "esbuild";
import { licencesOf } from "./licences.mjs";

const folder = "vscode/dist";
const read = (file) => JSON.parse(fs.readFileSync(file, "utf8"));

fs.rmSync(folder, { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ["vscode/extension.ts"],
  outdir: folder,
  bundle: true,
  minify: true,
  metafile: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
});
const files = ["extension.js", "grammar.json", "*.txt"];
const manifest = { ...read("vscode/package.json"), version: read("package.json").version, files };
fs.writeFileSync(`${folder}/package.json`, JSON.stringify(manifest, null, 2));
fs.writeFileSync(`${folder}/THIRD-PARTY-LICENSES.txt`, licencesOf([metafile]));
fs.copyFileSync("LICENSE", `${folder}/LICENSE.txt`);
for (const name of ["grammar.json", "README.md"])
  fs.copyFileSync(`vscode/${name}`, `${folder}/${name}`);

const vsce = ["exec", "--yes", "--package=@vscode/vsce@3.9.2", "--", "vsce", "package"];
const flags = [
  "--no-dependencies",
  "--allow-missing-repository",
  "--out",
  path.resolve("rescript-infix.vsix"),
];
process.exitCode =
  spawn.sync("npm", [...vsce, ...flags], { cwd: folder, stdio: "inherit" }).status ?? 1;
