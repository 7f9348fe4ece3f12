// Under `exec`, Node loads this into every process. It acts only in ReScript's own commands.
import { createRequire } from "node:module";
import { runningCommand } from "../rescript/installation/commands.ts";
import type * as Redirect from "./redirect.ts";

const command = runningCommand();
if (command) {
  // Not through table.cjs: code from our cache of bytecode cannot call `import()`.
  const bundle: typeof Redirect = createRequire(import.meta.url)("./redirect.cjs");
  await bundle.redirectInMemory(command.packageFolder);
}
