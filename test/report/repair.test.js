// Where the compiler's messages point, for each form of operator. «…» marks the place.
import { afterAll, beforeAll, expect, test } from "vitest";
import { runtimeOf } from "../support/compiler.js";
import { project } from "../support/project.js";

const HEAD = `type rec t = Nil | Cons(int, t)
let pi = 3.14; let root = (x: float) => x; let square = (x: float) => x *. x
let or = (a: option<int>, b) => a->Option.getOr(b); let force = (f: unit => int) => f() + 1
@@infix(("π", "pi", {form: "constant"})); @@infix(("∅", "Nil", {form: "constant"}))
@@infix(("√", "root", {form: "prefix"})); @@infix(("²", "square", {form: "postfix"}))
@@infix(("𝔣", "force", {form: "prefix"})); @@infix(("??", "or"))
@@infix(("∷", "Cons", {associativity: "right"}))
let _ = (√π², 1 ∷ ∅, None ?? 1, 𝔣(() => 1))
`;

let folder;
beforeAll(() => {
  folder = project({ "src/A.res": HEAD }, { keep: true });
  expect(folder.run(["build"])).toMatchObject({ status: 0 });
});
afterAll(() => folder.remove());

const missing = (form) =>
  `@@infix(("⊙", "${form ? "Nowhere.f" : "Nope"}", {form: "${form ?? "infix"}"}));`;

test.each([
  ["let a: string = «π»", "float"],
  ["let a = (π, π, String.trim(«π»))", "float"],
  [`${missing("constant")} let a = (π, «⊙»)`, "Nowhere"],
  ["let a: int = «∅»", "This has type: t"],
  ['let a = √π +. √«"x"»', "string"],
  ["let a: string = «√π»", "float"],
  ["let a: string = «√√(π)»", "float"],
  ["let a: string = «√ π²»", "float"],
  [`${missing("prefix")} let a = √«⊙»π`, "Nowhere"],
  ["let a = 𝔣«1»", "unit => int"],
  ['let a = π² +. «"x"»²', "string"],
  ["let a: string = «(π)²²»", "float"],
  [`${missing("postfix")} let a = π²«⊙»²`, "Nowhere"],
  ['let a = [None]->Array.map(_ ?? «"x"»)', "string"],
  ["let a = [1]->Array.map(«1» ?? _)", "option<int>"],
  // As for `f(_, 0)`.
  ["let a: int = «_» ?? 0", "'a => 'b"],
  ["let a: int = √«_»", "'a => 'b"],
  ['let f = l => switch l { | 1 ∷ «"x"» ∷ ∅ => 0 | _ => 1 }', "string"],
  ["let f = l => switch l { | 1 ∷ «2» => 0 | _ => 1 }", "int"],
  ["let f = (l: int) => switch l { | «a ∷ _» => a }", "int"],
  ["let f = (l: int) => switch l { | «∅» => 0 }", "int"],
  [`${missing()} let f = l => switch l { | a «⊙» _ => a }`, "Nope"],
  ["let f = l => switch l { | ∅ => 0 | _ ∷ «rest» => 1 }", "unused variable rest"],
  ["let f = l => switch l { | _ => 0 | «1 ∷ ∅» => 1 }", "unused"],
  ["let f = l => «switch l { | _ ∷ ∅ => 1 }»", "forgot to handle"],
  ['let f = () => { @@infix!(("+", "or")); None + «"x"» }', "string"],
  ['let f = () => { let _ = { @@infix!(("+", "or")); None + 1 }; 1 + «"x"» }', "string"],
  ['let f = x => switch x { | 1 => @@infix(("⊙", "nope")); 1 «⊙» 2 | _ => 0 }', "nope"],
  ["let a = √π²; type r = {a: int« b»: int}", "Did you forget a `,`"],
])("%s", (marked, message) => {
  const [first, last] = [marked.indexOf("«") + 1, marked.indexOf("»") - 1];
  folder.write({ "B.res": `${HEAD}${marked.replace(/[«»]/g, "")}\n` });
  // A build compiles the moved AST, and the editor the twin.
  for (const flags of [[], ["-ignore-parse-errors"]]) {
    const env = { RESCRIPT_RUNTIME: runtimeOf() };
    const { output } = folder.exec(folder.standIn("bsc.exe"), [...flags, "B.res"], { env });
    expect(output).toContain(`B.res:9:${first === last ? first : `${first}-${last}`}\n`);
    expect(output).toContain(message);
    // Only an infix operator takes that option.
    expect(output).not.toContain("lazyRight");
  }
});
