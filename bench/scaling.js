// What ten times the input costs. Each measurement runs this file in a process of its own.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { rewrite } from "../dist/lib/index.js";
import { ms, report, time } from "./measure.js";

const HEAD = '@@infix(("⊕", "add"))\n@@infix(("∷", "cons", {associativity: "right"}))\n';
const nested = (opener, closer) => (scale) =>
  `let x = ${opener.repeat(45 * scale)}a ⊕ b${closer.repeat(45 * scale)}\n`.repeat(500);

const SHAPES = {
  "a long file": (scale) => "let f = (a, b) => g(a ⊕ b, [1, 2], {k: a})\n".repeat(10_000 * scale),
  "one long line": (scale) => "let f = (a, b) => g(a ⊕ b, [1, 2], {k: a}); ".repeat(10_000 * scale),
  "a chain leaning left": (scale) => `a${" ⊕ a".repeat(25_000 * scale)}`,
  "a chain leaning right": (scale) => `a${" ∷ a".repeat(25_000 * scale)}`,
  "many annotations": (scale) =>
    Array.from(
      { length: 4000 * scale },
      (_, index) =>
        `@@infix(("⊕${index + 1}", "f", {tighterThan: "⊕${index || ""}"}))\na ⊕${index + 1} b\n`,
    ).join(""),
  "nested parentheses": nested("(", ")"),
  "nested functions": nested("(a, {b}): t => ", ""),
  "nested async defaults": nested("async (~a=", ") => 1"),
};

const thisFile = fileURLToPath(import.meta.url);

export function scaling() {
  for (const name of Object.keys(SHAPES)) {
    const [small, large] = [1, 10].map((scale) =>
      JSON.parse(execFileSync(process.execPath, [thisFile, name, scale])),
    );
    const memory = `memory ${(large.kilobytes / small.kilobytes).toFixed(1)}x`;
    report(
      `10x input: ${name}`,
      large.taken / small.taken,
      "≤ 12",
      `${ms(large.taken)} and ${ms(small.taken)}; ${memory}`,
    );
  }
}

if (process.argv[1] === thisFile) {
  const scale = Number(process.argv[3]);
  const source = HEAD + SHAPES[process.argv[2]](scale);
  const run = () => {
    const { diagnostics, map } = rewrite(source);
    if (diagnostics.length > 0 || !map) throw new Error(diagnostics[0].message);
  };
  const before = process.resourceUsage().maxRSS;
  run();
  const kilobytes = process.resourceUsage().maxRSS - before;
  // The mean, not the median: the garbage collector's work falls on only some of the small runs.
  const runs = 50 / scale;
  console.log(
    JSON.stringify({ kilobytes, taken: time(() => Array.from({ length: runs }, run)) / runs }),
  );
}
