// Annotations that the tests of conversions share. `suffix` is "", ".add" or ".remove".
export const annotations = (suffix) =>
  [
    '"⊕", "plus"',
    '"⊗", "M.times", {sameAs: "*"}',
    '"∷", "Cons", {associativity: "right"}',
    '"??", "or", {lazyRight: true}',
  ]
    .map((payload) => `@@infix${suffix}((${payload}))\n`)
    .join("");

export const FORMS = (suffix) =>
  [
    '"π", "Math.pi", {form: "constant"}',
    '"∅", "Nil", {form: "constant"}',
    '"√", "sqrt", {form: "prefix"}',
    '"²", "square", {form: "postfix"}',
  ]
    .map((payload) => `@@infix${suffix}((${payload}))\n`)
    .join("");
