// The value of the option `stopAt`: the pattern at which an operator has its result, such as `Some(v)`.
import type { Bindings } from "./bindings.ts";
import { splitPath } from "./names.ts";

export interface Stop {
  /** As it is written, with any modules before it. */
  constructorPath: string;
  /** The name of its argument, which is then the result. With `_`, the left operand is the result. */
  argument: string;
  /** The variable of the `switch`. */
  name: string;
}

/** Undefined unless the text is a constructor with one argument, which is a name or `_`. */
export function readStop(text: string): Stop | undefined {
  const [, constructorPath, argument] =
    /^((?:[A-Z][\w']*\.)*[A-Z][\w']*)\(([a-z_][\w']*)\)$/.exec(text) ?? [];
  // `lazy` is a keyword before ReScript 12.
  const isValid = argument === "_" || (argument && argument !== "lazy" && splitPath(argument));
  const name = argument === "_" ? "v" : argument;
  return isValid ? { constructorPath, argument, name } : undefined;
}

/**
 * The compiler may write the variable as `let v = …`, which would hide the `v` of `%raw("v")`. So in a
 * file whose JavaScript has that word, it is `v1`, or the first such name that is free.
 */
export function withFreeName(stop: Stop, { javaScriptWords }: Bindings): Stop {
  // `v'` is `v$p` in JavaScript.
  const [stem] = stop.name.split("'");
  if (!javaScriptWords.has(stem)) return stop;
  let number = 1;
  while (javaScriptWords.has(stem + number)) number++;
  return { ...stop, name: stem + number };
}

/** The `stopAt` that suits a function, going by its name. It is a guess, unless `isStandardDefault`. */
export function likelyStop(target: string): string {
  const constructor = /result/i.test(target)
    ? "Ok"
    : /Null(able)?\./.test(target)
      ? "Value"
      : "Some";
  return `${constructor}(${/(^|\.)orElse$/.test(target) ? "_" : "v"})`;
}

/** Whether it names one of the standard libraries' functions that fall back on their second argument. */
export const isStandardDefault = (target: string): boolean =>
  /^(Belt\.|Stdlib\.)?((Option|Result|Null|Nullable)\.get(Or|WithDefault)|Option\.orElse)$/.test(
    target,
  );

/** The case that gives the result: `Some(v) => v`, or `Some(_) as v => v`. `name` is that `v`. */
export function stoppingCase(stop: Stop, name = stop.name): string {
  const { constructorPath, argument } = stop;
  const pattern = argument === "_" ? `(_) as ${name}` : `(${name})`;
  return `${constructorPath}${pattern} => ${name}`;
}

/** The text of the `switch` before its left operand, between its operands, and after them. */
export const switchAround = (stop: Stop): [string, string, string] => [
  "switch ",
  `{ | ${stoppingCase(stop)} | _ =>`,
  " }",
];
