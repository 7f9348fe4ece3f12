export { definition, type Definition } from "./editor/definition.ts";
export { hover, type Hover } from "./editor/hover.ts";
export { rewrite, type RewriteOptions, type RewriteResult } from "./rewrite/rewrite.ts";
export type { SourceMap } from "./rewrite/source-map.ts";
export type { Position, Range } from "./text/lines.ts";
export type { Diagnostic } from "./text/problem.ts";
