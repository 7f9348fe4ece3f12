// programs.txt starts with annotations for every case. A case is "=== name", a source, "---" and the
// same program with plain calls. A name may start with the ReScript version that judges it.
import fs from "node:fs";

const [prelude, ...cases] = fs
  .readFileSync(new URL("../fixtures/programs.txt", import.meta.url), "utf8")
  .split(/^=== /m);

export const PROGRAMS = cases.map((text) => {
  const [, name, source, plain] = /^(.*)\n([^]*)^---\n([^]*)/m.exec(text);
  return { name, source: prelude + source, plain, version: /^\[(.*)\]/.exec(name)?.[1] };
});
