// A file of programs starts with annotations for every case. A case is "=== name", a source, "---" and
// the same program with plain calls. A name may start with the ReScript version that judges it.
import fs from "node:fs";

function programsIn(file) {
  const [prelude, ...cases] = fs
    .readFileSync(new URL(`../fixtures/${file}`, import.meta.url), "utf8")
    .split(/^=== /m);
  return cases.map((text) => {
    const [, name, source, plain] = /^(.*)\n([^]*)^---\n([^]*)/m.exec(text);
    return { name, source: prelude + source, plain, version: /^\[(.*)\]/.exec(name)?.[1] };
  });
}

/** Infix operators in expressions. */
export const PROGRAMS = programsIn("programs.txt");

/** Annotations in blocks, the other forms, placeholders and patterns. */
export const NOTATION = programsIn("notation.txt");

export const ALL_PROGRAMS = [...PROGRAMS, ...NOTATION];
