// Under `exec`, Node loads this into every process. It acts only in ReScript's own commands.
import { createRequire } from "node:module";
import { runningCommand } from "../rescript/installation/commands.ts";
import type * as Table from "./table.ts";

const command = runningCommand();
if (command) {
  const table: typeof Table = createRequire(import.meta.url)("./table.cjs");
  await table.redirectInMemory(command.packageFolder);
}
