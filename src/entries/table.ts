// Loaded into ReScript's own commands, by the table that `enable` writes or by preload.mts.
export { redirect, redirectInMemory } from "../stand-in/install/table.ts";
