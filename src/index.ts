export { definition, type Definition } from "./library/definition.ts";
export { hover, type Hover } from "./editor/features/hover.ts";
export { list, type ListedOperator } from "./library/list.ts";
export {
  rewrite,
  type RewriteOptions,
  type RewriteResult,
  type RewriteWarning,
} from "./library/rewrite.ts";
export type { SourceMap } from "./rewrite/twin.ts";
export type { Position, Range } from "./text/lines.ts";
export type { Diagnostic } from "./text/problem.ts";
