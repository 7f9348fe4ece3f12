// Our own code actions, for either language server.
import { forgottenIn } from "../compile/forgotten.ts";
import { conversionsAt, type Action } from "../convert/actions.ts";
import type { Outline } from "../rewrite/outline.ts";
import { Lines, type Span } from "../text/lines.ts";

export interface KindedAction extends Action {
  kind: "quickfix" | "refactor.rewrite";
  isPreferred?: boolean;
}

/** `file` is undefined for a text that is not on disk. */
export function actionsAt(
  file: string | undefined,
  outline: Outline,
  { start, end }: Span,
): KindedAction[] {
  const { source } = outline;
  const lines = new Lines(source);
  const here = lines.range({ start, end });
  const fixes = (file === undefined ? [] : forgottenIn(file, source))
    .filter(
      (found) =>
        here.start.line <= lines.lineOf(found.start) && lines.lineOf(found.start) <= here.end.line,
    )
    .flatMap(({ fix }) => fix ?? []);
  return [
    ...[...new Map(fixes.map(({ title, edit }) => [title, edit]))].map(
      ([title, edit]): KindedAction => ({
        title,
        edits: [edit],
        kind: "quickfix",
        isPreferred: true,
      }),
    ),
    ...conversionsAt(outline, start).map((action): KindedAction => ({
      ...action,
      kind: "refactor.rewrite",
    })),
  ];
}
