// What table.ts loads.
export { redirect, redirectInMemory } from "../stand-in/install/table.ts";
