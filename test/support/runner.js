// Gives the tag `long` to the tests in test/long, and to those that test/slow.js names. A pattern
// can pick one row of a matrix, which a tag in the test's own options cannot.
import path from "node:path";
import { TestRunner } from "vitest";
import { SLOW } from "../slow.js";

const nameOf = (file) => path.posix.relative("test", file.name).replace(/\.test\.js$/, "");

export default class extends TestRunner {
  matched = new Set();

  extendTaskContext(context) {
    const { file, fullTestName, tags } = context.task;
    const patterns = SLOW[nameOf(file)]?.filter((one) => one.test(fullTestName)) ?? [];
    for (const pattern of patterns) this.matched.add(pattern);
    if (patterns.length > 0 || nameOf(file).startsWith("long/")) tags.push("long");
    return super.extendTaskContext(context);
  }

  /** A renamed test would otherwise slip back into `npm test` unnoticed. */
  onBeforeRunFiles(files) {
    for (const file of files.filter(({ result }) => result?.state !== "fail")) {
      const idle = SLOW[nameOf(file)]?.find((pattern) => !this.matched.has(pattern));
      if (idle) throw new Error(`In test/slow.js, ${idle} matches no test of ${file.name}.`);
    }
  }
}
