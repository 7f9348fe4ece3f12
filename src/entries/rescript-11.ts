// Runs ReScript 11's own command line, with its paths to two programs pointed at the stand-ins.
// Arguments: ReScript's package folder, the stand-in folder, then ReScript's own.
import { createRequire } from "node:module";
import path from "node:path";

const [packageFolder, standIns] = process.argv.splice(2, 2);
const requireFromReScript = createRequire(path.join(packageFolder, "package.json"));

Object.assign(requireFromReScript("./scripts/bin_path.js"), {
  rescript_exe: path.join(standIns, "rescript.exe"),
  bsc_exe: path.join(standIns, "bsc.exe"),
});
requireFromReScript("./rescript");
