// Proves that `enable` had effect, by building a file with an operator through ReScript's command.
import fs from "node:fs";
import path from "node:path";
import type { Toolchain } from "../rescript/installation/toolchain.ts";
import { withoutPreload } from "../stand-in/launch.ts";
import { makeFolder } from "../system/atomic-write.ts";
import { attempt, Failure } from "../system/failure.ts";
import { capture } from "../system/run.ts";
import { privateFolder } from "../system/scratch.ts";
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
  for (const [name, text] of Object.entries({ ...FILES, ...installed })) {
    makeFolder(path.dirname(path.join(folder, name)));
    attempt("write a temporary file", () => fs.writeFileSync(path.join(folder, name), text));
  }

  const [program, ...args] = commandOf(toolchain);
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

function commandOf({ packageFolder }: Toolchain): string[] {
  const bin = Manifest.of(packageFolder).value("bin", "rescript");
  const command = path.join(packageFolder, String(bin));
  return /(\.[cm]?js|[\\/]rescript[\\/]rescript)$/.test(command)
    ? [process.execPath, command]
    : [command];
}

/** Removes what `exec` sets, which would make the trial succeed even without `enable`. */
function ownEnvironment({ bsc }: Toolchain): NodeJS.ProcessEnv {
  const { RESCRIPT_BSC_EXE: chosen, ...env } = withoutPreload(process.env);
  return chosen && path.resolve(chosen) === bsc ? { ...env, RESCRIPT_BSC_EXE: bsc } : env;
}
