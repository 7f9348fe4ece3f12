// Bundles each program in src/entries into one file. Node starts that much sooner than a tree of
// ES modules, and a build or an editor starts these programs often.
import fs from "node:fs";
import { build } from "esbuild";
import { licencesOf } from "./licences.mjs";

const { version, bin } = JSON.parse(fs.readFileSync("package.json", "utf8"));

// esbuild copies all of a built-in module for each file that imports it by default. This does it once.
const sharedBuiltIns = {
  name: "shared built-ins",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:(fs|path|os|net)$/ }, ({ path, namespace, kind }) =>
      namespace === "file" && kind === "import-statement" ? { path, namespace: "built-in" } : null,
    );
    bundler.onLoad({ filter: /./, namespace: "built-in" }, ({ path }) => ({
      contents: `export default require("${path}");`,
    }));
    // A CommonJS bundle has a `require` of its own, and `node:module` would load Node's loader of ES modules.
    bundler.onResolve({ filter: /^node:module$/ }, ({ path, importer }) =>
      importer.endsWith("package.ts") ? { path, namespace: "own require" } : null,
    );
    bundler.onLoad({ filter: /./, namespace: "own require" }, () => ({
      contents: "export const createRequire = () => require;",
    }));
  },
};

// Sources can have CRLF in spite of .gitattributes, as in an older clone. A shell takes the CR for text.
const readWithLf = (file) => fs.readFileSync(file, "utf8").replaceAll("\r\n", "\n");

const texts = {
  name: "texts",
  setup(bundler) {
    bundler.onLoad({ filter: /\.sh$/ }, ({ path }) => ({
      contents: readWithLf(path),
      loader: "text",
    }));
  },
};

const shared = {
  outdir: "dist",
  bundle: true,
  platform: "node",
  mainFields: ["module", "main"],
  target: "node20",
  minify: true,
  lineLimit: 200,
  metafile: true,
  external: ["vscode-languageserver", "vscode-languageserver-textdocument"],
  plugins: [texts],
};

const results = await Promise.all([
  build({
    ...shared,
    entryPoints: ["src/entries/*.ts"],
    format: "cjs",
    define: { "import.meta.dirname": "__dirname", "import.meta.filename": "__filename" },
    plugins: [...shared.plugins, sharedBuiltIns],
    outExtension: { ".js": ".cjs" },
  }),
  build({
    ...shared,
    entryPoints: ["src/entries/*.mts"],
    format: "esm",
    outExtension: { ".js": ".mjs" },
  }),
]);

// ReScript cleans a build when the text of `bsc.exe` changes, so that holds our version.
const forward = `#!/bin/sh\n# ${version}\n${readWithLf("src/stand-in/sh/forward.sh")}`;
fs.mkdirSync("dist/stand-ins");
fs.writeFileSync("dist/stand-ins/rescript-infix.txt", "These lead to the stand-ins.\n");
for (const name of ["bsc", "rescript", "rescript-editor-analysis", "rescript-tools"])
  fs.writeFileSync(`dist/stand-ins/${name}.exe`, forward, { mode: 0o755 });

fs.writeFileSync(
  "dist/THIRD-PARTY-LICENSES.txt",
  licencesOf(results.map(({ metafile }) => metafile)),
);

// These are packed as they lie here, and not every package manager mends a `#!` line that ends in CR.
for (const file of Object.values(bin))
  if (fs.readFileSync(file).includes("\r\n")) fs.writeFileSync(file, readWithLf(file));
