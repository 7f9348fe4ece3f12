import { neighboursOf as onDisk } from "../../src/workspace/neighbours.ts";
import { project } from "./project.js";

/** The workspace of a module `A`. `files` are the other sources, by their modules' names. */
export function neighboursOf(files) {
  const sources = Object.entries({ A: "", ...files }).map(([name, text]) => [
    `src/${name}.res`,
    text,
  ]);
  return onDisk(project(Object.fromEntries(sources)).path("src/A.res"));
}
