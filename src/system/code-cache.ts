// Compiling a large bundle is much of what a short build waits for. So a run keeps V8's bytecode for
// the functions that it used, and later runs load that. A cache that is missing, outdated or cannot
// be written costs only time. Node has such a cache of its own only from version 22.
import fs from "node:fs";
import path from "node:path";
import type * as Vm from "node:vm";
import { replace } from "./atomic-write.ts";
import { unlessFailing } from "./failure.ts";
import { resetFlags } from "./optimiser.ts";
import {
  bundled,
  loadBundle,
  loadNow,
  PACKAGE_FOLDER,
  WORK_FOLDER,
  type Bundle,
} from "./package.ts";
import { stampOf } from "./stamp.ts";
import { workspaceOf } from "./walk.ts";

function besideStandIns(): string | undefined {
  const workspace = workspaceOf(PACKAGE_FOLDER);
  return workspace && path.join(workspace, WORK_FOLDER);
}

/**
 * Like `loadBundle`, but each call runs the bundle anew, so the caller keeps the result. The bytecode is
 * kept in `folder`, if that exists. Such a bundle cannot `import()` anything outside itself.
 */
export function loadCached<Exports>(name: Bundle, folder = besideStandIns()): Exports {
  // Bun has no V8.
  if (folder === undefined || process.versions.bun) return loadBundle(name);
  const file = bundled(name);
  // Bytecode suits only one V8, and an editor brings its own.
  const engine = process.versions.v8.replace(/\D/g, "");
  const script = compiled(file, path.join(folder, `${name}.${engine}.bytecode`));
  const module = { exports: {} };
  script.runInThisContext()(module.exports, loadNow, module, file, path.dirname(file));
  return module.exports as Exports;
}

/** Looking for new bytecode takes a few milliseconds, so only this share of the runs does it. */
const LOOKING_SHARE = 0.1;

function compiled(filename: string, cache: string): Vm.Script {
  const { Script } = loadNow<typeof Vm>("node:vm");
  const source = `(function (exports, require, module, __filename, __dirname) {${fs.readFileSync(filename, "utf8")}\n})`;
  // V8 would run damaged bytecode, or that of another source of the same length. So the file holds the
  // source's stamp, and then the bytecode twice. Loading a checksum's code would take longer.
  const header = Buffer.from(`${stampOf(filename)}\n`);
  const file = unlessFailing(() => fs.readFileSync(cache)) ?? Buffer.alloc(0);
  const middle = (header.length + file.length) >> 1;
  const kept = file.subarray(header.length, middle);
  const isSound =
    header.equals(file.subarray(0, header.length)) && kept.equals(file.subarray(middle));
  const script = new Script(source, { filename, cachedData: isSound ? kept : undefined });
  const keptSize = isSound && !script.cachedDataRejected ? kept.length : 0;

  const keep = (): void => {
    resetFlags();
    const bytecode = script.createCachedData();
    if (bytecode.length < keptSize * 1.05) return;
    const content = Buffer.concat([header, bytecode, bytecode]);
    unlessFailing(() => replace(cache, (temporary) => fs.writeFileSync(temporary, content)));
  };
  if (keptSize === 0 || Math.random() < LOOKING_SHARE) process.on("exit", keep);
  return script;
}
