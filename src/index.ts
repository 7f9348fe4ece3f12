export { definition, type Definition } from "./lookup/definition.ts";
export { hover, type Hover } from "./lookup/hover.ts";
export {
  rewrite,
  type RewriteOptions,
  type RewriteResult,
  type RewriteWarning,
} from "./rewrite/rewrite.ts";
export type { SourceMap } from "./rewrite/twin.ts";
export type { Position, Range } from "./text/lines.ts";
export type { Diagnostic } from "./text/problem.ts";
