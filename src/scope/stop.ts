// The value of the option `stopAt`: the pattern at which an operator has its result, such as `Some(v)`.
import { splitPath } from "./names.ts";

export interface Stop {
  /** As it is written, with any modules before it. */
  constructorPath: string;
  /** The name of its argument, which is then the result. With `_`, the left operand is the result. */
  argument: string;
}

/** Undefined unless the text is a constructor with one argument, which is a name or `_`. */
export function readStop(text: string): Stop | undefined {
  const [, constructorPath, argument] =
    /^((?:[A-Z][\w']*\.)*[A-Z][\w']*)\(([a-z_][\w']*)\)$/.exec(text) ?? [];
  // `lazy` is a keyword before ReScript 12.
  const isValid = argument === "_" || (argument && argument !== "lazy" && splitPath(argument));
  return isValid ? { constructorPath, argument } : undefined;
}

/** The case that gives the result: `Some(v) => v`, or `Some(_) as v => v`. `name` is that `v`. */
export function stoppingCase(
  { constructorPath, argument }: Stop,
  name = argument === "_" ? "v" : argument,
): string {
  const pattern = argument === "_" ? `(_) as ${name}` : `(${name})`;
  return `${constructorPath}${pattern} => ${name}`;
}

/** The text of the `switch` before its left operand, between its operands, and after them. */
export const switchAround = (stop: Stop): [string, string, string] => [
  "switch ",
  `{ | ${stoppingCase(stop)} | _ =>`,
  " }",
];
