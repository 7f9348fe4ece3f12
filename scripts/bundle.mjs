// Bundles each program in src/entries into one CommonJS file. Node starts that much sooner than a
// tree of ES modules, and a build or an editor starts these programs often.
import fs from "node:fs";
import { build } from "esbuild";

const { version } = JSON.parse(fs.readFileSync("package.json", "utf8"));

const { metafile } = await build({
  entryPoints: ["src/entries/*.ts"],
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  platform: "node",
  format: "cjs",
  target: "node20",
  external: ["vscode-languageserver", "vscode-languageserver-textdocument"],
  loader: { ".sh": "text" },
  define: { PACKAGE_VERSION: JSON.stringify(version) },
  metafile: true,
});

// The bundled libraries' licences ask to travel with their code.
const packageOf = (input) => /^(.*node_modules\/(?:@[^/]+\/)?[^/]+)\//.exec(input)?.[1] ?? [];
const notices = [...new Set(Object.keys(metafile.inputs).flatMap(packageOf))].map((folder) => {
  const licence = fs.readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  const name = folder.split("node_modules/").at(-1);
  return `${name}\n\n${fs.readFileSync(`${folder}/${licence}`, "utf8")}`;
});
fs.writeFileSync("dist/THIRD-PARTY-LICENSES.txt", notices.join("\n\n---\n\n"));
