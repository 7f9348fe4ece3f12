// A clean build under Wine. It is not part of a full run: `npm run bench -- windows`.
import fs from "node:fs";
import path from "node:path";
import { installForWindows, runNode, setUpWine, startWine } from "../test/support/wine.js";
import { ms, race, report } from "./measure.js";
import { MANIFESTS, modules, moduleText, toPlain } from "./projects.js";

export async function windows() {
  setUpWine();
  const stopWine = startWine();
  const cleanBuild = (name, transform, command) => {
    const root = installForWindows(name, {
      ...MANIFESTS,
      ...modules(100, (index) => (index % 5 === 4 ? transform : toPlain)(moduleText(index, 300))),
    });
    return async () => {
      fs.rmSync(path.join(root, "lib"), { recursive: true, force: true });
      const start = performance.now();
      const { status, stderr } = await runNode(root, [`node_modules/${command}`, "build"]);
      if (status !== 0) throw new Error(stderr);
      return performance.now() - start;
    };
  };
  const [baseline, ours] = await race(
    7,
    cleanBuild("bench-plain", toPlain, "rescript/cli/rescript.js"),
    cleanBuild("bench-ours", String, "rescript-infix/bin/rescript-infix.cjs"),
  );
  stopWine();
  report(
    "clean build under Wine, 100 modules",
    ours.ratio,
    `${ms(ours)}; rescript build ${ms(baseline)}`,
  );
}
