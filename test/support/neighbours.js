import { Survey } from "../../src/diagnostics/survey.ts";

/** The workspace of a module `A`. `files` are the other sources, by their modules' names. */
export function neighboursOf(files, onRead = () => {}) {
  const modules = Object.entries(files).map(([moduleName, source]) => ({ moduleName, source }));
  const survey = new Survey(modules);
  return {
    moduleName: "A",
    survey: () => (onRead(), survey),
    others: () => modules,
    hasPipeLast: () => false,
  };
}
