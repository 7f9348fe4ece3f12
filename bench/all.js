// `npm run bench`, or some parts: `npm run bench -- throughput startUp`.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { builds, realistic } from "./builds.js";
import { editor } from "./editor.js";
import { formatting } from "./formatting.js";
import { scaling } from "./scaling.js";
import { startUp } from "./start-up.js";
import { throughput } from "./throughput.js";
import { windows } from "./windows.js";

const PARTS = { startUp, throughput, scaling, builds, realistic, editor, formatting };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);

console.log(
  `Node ${process.versions.node}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}\n`,
);
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "infix-bench-"));
process.on("exit", () => fs.rmSync(folder, { recursive: true, force: true }));
for (const name of chosen) await { ...PARTS, windows }[name](folder);
