import { expect, test } from "vitest";
import { Document } from "../../../src/document/document.ts";
import { coloursOf } from "../../../src/editor/features/colours.ts";
import { outlineOf } from "../../../src/rewrite/outline.ts";
import { ALL_PROGRAMS } from "../../support/fixtures.js";

const HEAD = `@@infix(("</>", "join"))
@@infix(("mod", "rest"))
@@infix(("√", "sqrt", {form: "prefix"}))
@@infix(("π", "pi", {form: "constant"}))
@@infix(("∷", "Cons"))
`;

const colours = (source) => coloursOf(new Document(source));

/** Each colour's texts, in order and parted by `·`. */
function painted(code) {
  const source = HEAD + code;
  const texts = {};
  for (const { start, end, colour } of colours(source).filter((at) => at.start >= HEAD.length))
    (texts[colour] ??= []).push(source.slice(start, end));
  return Object.fromEntries(Object.entries(texts).map(([name, all]) => [name, all.join("·")]));
}

test.each([
  ["let a = b </> c mod √π + 1.5", { keyword: "let", operator: "=·</>·mod·√·π·+", number: "1.5" }],
  ["let mod = mod(1, 2)", { operator: "=", variable: "mod", function: "mod" }],
  [
    'f("a // b", \'"\', `x ${y </> `z`} "\r\nw`)',
    { string: '"a // b"·\'"\'·`x ${·`z`·} "·w`', variable: "y" },
  ],
  ['let r = /"[/]/g </> a / b', { regexp: '/"[/]/g', operator: "=·</>·/" }],
  ["/** doc\n  é */ // </>\nlet a /* b */ = 1", { comment: "/** doc·  é */·// </>·/* b */" }],
  [
    'switch A.B.C(#d, #"e f") { | G ∷ H.I => J.k.l }',
    { enumMember: 'C·#d·#"e f"·G·I', namespace: "A·B·H·J", property: "l" },
  ],
  ["open A.B\nmodule C = D.E(F)\nmodule type G = {}\ninclude H", { namespace: "A·B·C·D·E·F·G·H" }],
  [
    "type t<'a> = K({x?: array<'a>}) | L",
    { type: "t·'a·array·'a", enumMember: "K·L", property: "x" },
  ],
  [
    '@react.component @as("a") let b = %raw("c") % 2\n@@infix!(("+", "f"))',
    { decorator: "@react.component·@as·%raw·@@infix!" },
  ],
  [
    "<div id={a </> b}> <A.B c /> <> d </> </div>",
    {
      interface: "div·div",
      namespace: "A.B",
      property: "id·c",
      modifier: "<·>·<·/·>·<·>·<·/·>·<·/·>",
    },
  ],
  [
    "let f = async x => try await x catch { | _ => for i in 0 to to {list{}} }",
    { keyword: "let·async·try·await·catch·for·in·to·list" },
  ],
  ['let a = (b </>\nlet c = "open', { keyword: "let·let", string: '"open' }],
])("%j", (code, wanted) => expect(painted(code)).toMatchObject(wanted));

test("tokens are in order and on one line, and cover every word and symbol, in half-typed code too", () => {
  let checked = 0;
  for (const { source: whole } of ALL_PROGRAMS) {
    for (const source of [whole, whole.slice(0, whole.length * 0.9)]) {
      const { annotations, uses, problems } = outlineOf(source);
      if (annotations.length === 0) continue;
      const tokens = colours(source);
      let rest = "";
      let at = 0;
      for (const { start, end } of tokens) {
        expect(at <= start && /^[^\r\n]+$/.test(source.slice(start, end)), source).toBe(true);
        rest += source.slice(at, start);
        at = end;
      }
      if (problems.length === 0) expect(rest + source.slice(at), source).not.toMatch(/[a-z\d"`]/i);
      for (const { start, end } of uses.map(({ link }) => link))
        expect(tokens, source).toContainEqual({ start, end, colour: "operator" });
      checked++;
    }
  }
  expect(checked).toBeGreaterThanOrEqual(2 * ALL_PROGRAMS.length);
});
