// Edits that give an annotation another option.
import { Lexer } from "../lexer/lexer.ts";
import { insertion, type Edit } from "../text/edits.ts";
import { choice, type Fix } from "../text/problem.ts";
import type { Annotation, Form } from "./operator.ts";
import { printOptions, type Options } from "./options.ts";

/** Adds `options` to an annotation that lacks them, and leaves the rest of its text as it is. */
export function optionInsertion(
  source: string,
  annotation: Pick<Annotation, "target" | "optionSpans">,
  options: Options,
): Edit {
  const last = Object.values(annotation.optionSpans).sort((a, b) => b.end - a.end)[0];
  const fields = printOptions(options).slice(", {".length, -"}".length);
  if (last) return insertion(last.end, `, ${fields}`);
  const lexer = new Lexer(source, annotation.target.end);
  const hasRecord = lexer.eat(",") && lexer.at("{");
  return hasRecord
    ? insertion(lexer.end, fields)
    : insertion(annotation.target.end, `, {${fields}}`);
}

/** Makes an infix operator another form. One with options cannot be, since those are for infix operators. */
export const formChange = (source: string, annotation: Annotation, form: Form): Fix[] =>
  Object.keys(annotation.optionSpans).length > 0
    ? []
    : [
        choice(`Declare ${annotation.symbol.value} as a ${form}`, [
          optionInsertion(source, annotation, { form }),
        ]),
      ];
