// What ten times the input costs. For memory, this file runs again in a process of its own.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { rewrite } from "../dist/lib/index.js";
import { ms, race, report, time } from "./measure.js";

const HEAD =
  '@@infix(("⊕", "add"))\n@@infix(("∷", "cons", {associativity: "right"}))\n' +
  '@@infix(("⋈", "Join"))\n@@infix(("¬", "Not", {form: "prefix"}))\n';
const nested = (opener, closer) => (scale) =>
  `let x = ${opener.repeat(45 * scale)}a ⊕ b${closer.repeat(45 * scale)}\n`.repeat(500);

const SHAPES = {
  "a long file": (scale) => "let f = (a, b) => g(a ⊕ b, [1, 2], {k: a})\n".repeat(10_000 * scale),
  "one long line": (scale) => "let f = (a, b) => g(a ⊕ b, [1, 2], {k: a}); ".repeat(10_000 * scale),
  "a chain leaning left": (scale) => `a${" ⊕ a".repeat(25_000 * scale)}`,
  "a chain leaning right": (scale) => `a${" ∷ a".repeat(25_000 * scale)}`,
  "a pattern": (scale) => `let a${" ⋈ ¬a".repeat(12_000 * scale)} = b`,
  "many annotations": (scale) =>
    Array.from(
      { length: 4000 * scale },
      (_, index) =>
        `@@infix(("⊕${index + 1}", "f", {tighterThan: "⊕${index || ""}"}))\na ⊕${index + 1} b\n`,
    ).join(""),
  "annotations in blocks": (scale) =>
    'let f = a => {\n  @@infix(("+", "add"))\n  g(a + _)\n}\n'.repeat(4000 * scale),
  "nested parentheses": nested("(", ")"),
  "nested functions": nested("(a, {b}): t => ", ""),
  "nested async defaults": nested("async (~a=", ") => 1"),
};

const thisFile = fileURLToPath(import.meta.url);

function rewriteWithMap(source) {
  const { diagnostics, map } = rewrite(source);
  if (diagnostics.length > 0) throw new Error(diagnostics[0].message);
  return map;
}

const memoryOf = (name, scale) => Number(execFileSync(process.execPath, [thisFile, name, scale]));

export async function scaling() {
  for (const [name, shape] of Object.entries(SHAPES)) {
    // The small input runs ten times in a row, as the garbage collector's work falls on only some.
    const contestant = (scale) => {
      const source = HEAD + shape(scale);
      const runs = 10 / scale;
      return () =>
        time(() => Array.from({ length: runs }, () => void rewriteWithMap(source))) / runs;
    };
    const [small, large] = await race(3, contestant(1), contestant(10));
    const memory = `memory ${(memoryOf(name, 10) / memoryOf(name, 1)).toFixed(1)}x`;
    report(`10x input: ${name}`, large.ratio, `${ms(large)} and ${ms(small)}; ${memory}`);
  }
}

if (process.argv[1] === thisFile) {
  const source = HEAD + SHAPES[process.argv[2]](Number(process.argv[3]));
  const before = process.memoryUsage.rss();
  rewriteWithMap(source);
  console.log(String(process.memoryUsage.rss() - before));
}
