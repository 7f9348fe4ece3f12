// `npm run bench`, or some parts: `npm run bench -- idleBuild watch`.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { application } from "./application.js";
import { addScaling, converting, memory } from "./converting.js";
import { crowdedEditor, editor } from "./editor.js";
import { formatting } from "./formatting.js";
import { scaling } from "./scaling.js";
import { crowdedServer, proxy, server } from "./server.js";
import { startUp } from "./start-up.js";
import { throughput } from "./throughput.js";
import { waits } from "./waits.js";
import { windows } from "./windows.js";

const PARTS = {
  ...waits,
  editor,
  crowdedEditor,
  formatting,
  converting,
  addScaling,
  startUp,
  throughput,
  scaling,
};
const ON_REQUEST = { windows, server, crowdedServer, proxy, application, memory };

const known = { ...PARTS, ...ON_REQUEST };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (!chosen.every((name) => Object.hasOwn(known, name))) {
  console.error(`The parts are ${Object.keys(known).join(", ")}.`);
  process.exit(2);
}

// This makes Node read certificates at each start, which would flatter every ratio.
delete process.env.NODE_EXTRA_CA_CERTS;
console.log(
  `Node ${process.versions.node}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}\n`,
);
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "infix-bench-"));
process.env.XDG_CACHE_HOME = path.join(folder, "cache");
process.on("exit", () => fs.rmSync(folder, { recursive: true, force: true }));
for (const name of chosen) await known[name](folder);
