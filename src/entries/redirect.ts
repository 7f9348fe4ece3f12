// What table.ts and preload.mts load.
export { redirect, redirectInMemory } from "../stand-in/install/table.ts";
