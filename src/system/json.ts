import {
  getNodeValue,
  parseTree,
  printParseErrorCode,
  type Node,
  type ParseError,
} from "jsonc-parser";
import { Lines } from "../text/lines.ts";
import { Failure } from "./failure.ts";

/** Takes comments and trailing commas too. The tree's offsets are those of `text`. */
export function readJson(file: string, text: string): { tree: Node; value: unknown } {
  const errors: ParseError[] = [];
  const tree = parseTree(text.replace(/^\ufeff/, " "), errors, { allowTrailingComma: true });
  if (tree && errors.length === 0) return { tree, value: getNodeValue(tree) };
  const { line, character } = new Lines(text).position(errors[0].offset);
  const reason = printParseErrorCode(errors[0].error)
    .replace(/\B[A-Z]/g, " $&")
    .toLowerCase();
  throw new Failure(`${file}:${line + 1}:${character + 1}: this is not valid JSON: ${reason}.`);
}
