// The waits on a real project. APPLICATION_COPIES lists installed copies of it, as PATH lists folders:
// first one without operators, then any number with them, after `enable`. Each copy gets formatted.
// The edits go to APPLICATION_FILE, a path inside each. With RESCRIPT_SERVER, the editor is timed too.
import fs from "node:fs";
import path from "node:path";
import { reportWait } from "./measure.js";
import { raceRequests, requestsOn } from "./server.js";
import { racing, underWatch, waitsOn } from "./waits.js";

export async function application() {
  const { APPLICATION_COPIES = "", APPLICATION_FILE, RESCRIPT_SERVER } = process.env;
  const roots = APPLICATION_COPIES.split(path.delimiter).map((root) => path.resolve(root));
  if (roots.length < 2 || !APPLICATION_FILE) {
    console.error("Set APPLICATION_COPIES and APPLICATION_FILE, as bench/application.js says.");
    process.exit(2);
  }
  const names = roots.slice(1).map((root) => path.basename(root));
  const sides = roots.map((root) => {
    const file = path.join(root, APPLICATION_FILE);
    const waits = waitsOn(root, path.join(root, "node_modules/rescript/cli/rescript.js"), file);
    const saved = fs.readFileSync(file);
    process.on("exit", () => fs.writeFileSync(file, saved));
    // A workspace has a `lib` in each member and dependency, which only `clean` finds.
    return { ...waits, file, clean: () => (waits.rescript("clean"), waits.rescript("build")) };
  });
  const row = (wait, [plain, ...others]) =>
    others.forEach((one, index) => reportWait(`${wait}, ${names[index]}`, one, plain));
  row("clean build", await racing(15, sides, "clean"));
  row("nothing to do", await racing(61, sides, "idle"));
  row("rescript format --check", await racing(31, sides, "check"));
  row("build after one edit", await racing(61, sides, "edited"));
  row("one edit under watch", await underWatch(sides));
  if (!RESCRIPT_SERVER) return;

  const editors = [];
  for (const { root, file, rescript } of sides) {
    rescript("build");
    const words = { "hover on a name": ["hover", /(?<=^let )[a-z]/] };
    editors.push(await requestsOn(root, file, words, "String.tri"));
  }
  await raceRequests(editors, names);
}
