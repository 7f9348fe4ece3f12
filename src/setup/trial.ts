// Proves that `enable` had effect, by building a file with an operator through ReScript's command.
import fs from "node:fs";
import path from "node:path";
import { commandIn } from "../rescript/installation/commands.ts";
import type { Toolchain } from "../rescript/installation/toolchain.ts";
import { withoutPreload } from "../stand-in/launch.ts";
import { Failure } from "../system/failure.ts";
import { capture } from "../system/run.ts";
import { privateFolder, writeTemporaryFiles } from "../system/scratch.ts";
import { Manifest } from "./manifest.ts";

const FILES = {
  "package.json": '{"name": "trial"}',
  "rescript.json": JSON.stringify({
    name: "trial",
    sources: ".",
    "package-specs": { module: "commonjs", "in-source": true },
    suffix: ".cjs",
  }),
  // Plain ReScript cannot read the symbol, so a build that succeeds was ours.
  "Trial.res": '@@infix(("⊕", "first"))\nlet first = (a, _) => a\nlet result = 1 ⊕ 2\n',
};

export async function tryOperator(toolchain: Toolchain): Promise<void> {
  const folder = privateFolder();
  // ReScript 11 checks that the project has its version installed, and looks at nothing else there.
  const installed = !toolchain.has.platformPackage && {
    "node_modules/rescript/package.json": Manifest.of(toolchain.packageFolder).text,
  };
  writeTemporaryFiles(folder, { ...FILES, ...installed });

  const [program, ...args] = commandIn(toolchain.packageFolder, "rescript")!;
  const { status, stdout, stderr } = await capture(program, [...args, "build"], {
    cwd: folder,
    env: ownEnvironment(toolchain),
  });
  if (status === 0 && fs.existsSync(path.join(folder, "Trial.cjs"))) return;
  throw new Failure(
    `\`enable\` has no effect on ReScript ${toolchain.version}: its own command could not build ` +
      "a file with an operator. Use `rescript-infix build` and `rescript-infix format` instead, " +
      `or another version of ReScript. The trial build said:\n\n${(stdout + stderr).trim()}`,
  );
}

/** Removes what `exec` sets, which would make the trial succeed even without `enable`. */
function ownEnvironment({ bsc }: Toolchain): NodeJS.ProcessEnv {
  const { RESCRIPT_BSC_EXE: chosen, ...env } = withoutPreload(process.env);
  return chosen && path.resolve(chosen) === bsc ? { ...env, RESCRIPT_BSC_EXE: bsc } : env;
}
