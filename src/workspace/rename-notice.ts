// The official server shows no message for a rename that succeeds. So a rename leaves its notice in
// the build folder, and the check of the renamed text that follows shows it as a warning.
import fs from "node:fs";
import path from "node:path";
import type { Outline } from "../parser/records.ts";
import { buildFolder } from "../rescript/project/build-folder.ts";
import { findProject } from "../rescript/project/config.ts";
import { unlessFailing } from "../system/failure.ts";
import { problem, type Problem } from "../text/problem.ts";

/** After this long, the next keystroke clears the warning. */
const SHOWN_MILLISECONDS = 30_000;

const noticeFile = (folder: string): string =>
  path.join(buildFolder(findProject(folder) ?? folder), ".infix-rename-notice");

/** `folder` is any folder of the project. A notice that cannot be written does not fail the rename. */
export function leaveRenameNotice(folder: string, newSymbol: string, message: string): void {
  unlessFailing(() => fs.writeFileSync(noticeFile(folder), `${newSymbol}\n${message}`));
}

export function renameNotices(folder: string, { operators }: Outline): Problem[] {
  const file = noticeFile(folder);
  const written = unlessFailing(() => fs.statSync(file).mtimeMs) ?? 0;
  if (Date.now() - written > SHOWN_MILLISECONDS) return [];
  const [newSymbol, message] = unlessFailing(() => fs.readFileSync(file, "utf8").split("\n")) ?? [];
  const renamed = operators.find(({ symbol }) => symbol === newSymbol);
  return renamed && message ? [problem("renamed-in-one-file", renamed.annotation, message)] : [];
}
