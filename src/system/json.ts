import { getNodeValue, parseTree, printParseErrorCode } from "jsonc-parser";
import type { Node, ParseError } from "jsonc-parser";
import { Lines, placeOf } from "../text/lines.ts";
import { Failure } from "./failure.ts";

/** Parses JSON, allowing comments and trailing commas. The tree's offsets are those of `text`. */
export function readJson(file: string, text: string): { tree: Node; value: unknown } {
  const errors: ParseError[] = [];
  const tree = parseTree(text.replace(/^\ufeff/, " "), errors, { allowTrailingComma: true });
  if (tree && errors.length === 0) return { tree, value: getNodeValue(tree) };
  const place = placeOf(file, new Lines(text).position(errors[0].offset));
  const reason = printParseErrorCode(errors[0].error)
    .replace(/\B[A-Z]/g, " $&")
    .toLowerCase();
  throw new Failure(`${place}: this is not valid JSON: ${reason}.`);
}
