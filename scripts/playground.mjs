// Builds the playground into playground/dist. Without `--build` it also serves it, and builds again
// whenever the page is loaded.
import fs from "node:fs";
import path from "node:path";
import * as esbuild from "esbuild";
import { writeDocs } from "../playground/docs.mjs";
import { readExamples } from "../playground/examples.mjs";
import { repositoryAddress } from "./repository.mjs";

const root = path.join(import.meta.dirname, "..");
const outdir = path.join(root, "playground/dist");

const options = {
  absWorkingDir: path.join(root, "playground"),
  entryPoints: ["index.html", "main.ts", "style.css", "docs.css"],
  loader: { ".html": "copy" },
  define: { EXAMPLES: JSON.stringify(readExamples(root)) },
  outdir,
  bundle: true,
  minify: true,
  target: "es2023",
};

fs.rmSync(outdir, { recursive: true, force: true });
await esbuild.build(options);
writeDocs(root, outdir, repositoryAddress());

if (process.argv.includes("--build")) {
  console.log("The playground is built in playground/dist.");
} else {
  const context = await esbuild.context(options);
  // Without a port, esbuild takes the first free one from 8000 on.
  const wanted = process.env.PORT ? { port: Number(process.env.PORT) } : {};
  const { port } = await context.serve({ host: "127.0.0.1", servedir: outdir, ...wanted });
  console.log(`The playground is at http://127.0.0.1:${port}/ until you press Ctrl+C.`);
}
