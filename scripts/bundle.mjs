// Bundles each program in src/entries into one CommonJS file. Node starts that much sooner than a
// tree of ES modules, and a build or an editor starts these programs often.
import fs from "node:fs";
import { build } from "esbuild";

const { version } = JSON.parse(fs.readFileSync("package.json", "utf8"));

const shared = {
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  platform: "node",
  format: "cjs",
  target: "node20",
  minify: true,
  lineLimit: 200,
  metafile: true,
};

/** Stand-ins for imports that would cost every start a few milliseconds. */
function shimFor({ path, importer, kind }) {
  // Node checks this one's Unicode patterns as soon as it reads them, used or not.
  if (path === "string-width")
    return 'export default (text) => require("./string-width.cjs").default(text);';
  // Commander needs it only for subcommands in other files, of which we have none.
  if (path === "node:child_process" && importer.includes("node_modules")) {
    return `module.exports = new Proxy({}, { get: (_, name) => require("${path}")[name] });`;
  }
  // esbuild would copy each of the module's properties for every file that imports it.
  const isDefaultImport = kind === "import-statement" && /^node:(fs|path|os|net)$/.test(path);
  return isDefaultImport ? `export default require("${path}");` : undefined;
}

const lightStart = {
  name: "light-start",
  setup(plugin) {
    plugin.onResolve({ filter: /./, namespace: "shim" }, ({ path }) => ({ path, external: true }));
    plugin.onResolve({ filter: /^(node:|string-width$)/ }, (request) => {
      const contents = shimFor(request);
      return contents && { path: request.path, namespace: "shim", pluginData: contents };
    });
    plugin.onLoad({ filter: /./, namespace: "shim" }, ({ pluginData }) => ({
      contents: pluginData,
    }));
  },
};

const results = await Promise.all([
  build({ ...shared, entryPoints: { "string-width": "string-width" } }),
  build({
    ...shared,
    entryPoints: ["src/entries/*.ts"],
    external: ["vscode-languageserver", "vscode-languageserver-textdocument"],
    loader: { ".sh": "text" },
    define: { PACKAGE_VERSION: JSON.stringify(version) },
    plugins: [lightStart],
  }),
]);
const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));

// The bundled libraries' licences ask to travel with their code.
const packageOf = (input) => /^(.*node_modules\/(?:@[^/]+\/)?[^/]+)\//.exec(input)?.[1] ?? [];
const notices = [...new Set(inputs.flatMap(packageOf))].map((folder) => {
  const licence = fs.readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  const name = folder.split("node_modules/").at(-1);
  return `${name}\n\n${fs.readFileSync(`${folder}/${licence}`, "utf8")}`;
});
fs.writeFileSync("dist/THIRD-PARTY-LICENSES.txt", notices.join("\n\n---\n\n"));
