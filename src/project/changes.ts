// The one way in which a command changes sources: all the changes are planned and checked first, and
// then they are written, or shown as a diff.
import fs from "node:fs";
import path from "node:path";
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { writeKeepingLinks } from "../system/atomic-write.ts";
import { asFailure, attempt, Failure } from "../system/failure.ts";
import { print } from "../system/output.ts";
import { realPath } from "../system/real-path.ts";
import {
  byteOrderMarkOf,
  encodedLike,
  readSource,
  type SourceFile,
} from "../system/source-file.ts";

export interface FileChange {
  file: SourceFile;
  /** The new text, without a byte-order mark. Without it, the file is deleted. */
  text?: string;
}

function checkUnsaved({ path: file, bytes }: SourceFile): void {
  if (!readSource(file).bytes.equals(bytes))
    throw new Failure(`${file} was saved meanwhile, so it is left as it is. Try again.`);
}

/** Writes the new text, unless someone has saved the file since it was read. */
export function replaceSource(file: SourceFile, content: string | Buffer): void {
  checkUnsaved(file);
  writeKeepingLinks(file.path, content);
}

/** Why the change could not be written, as far as that can be told beforehand. */
export function obstacleTo({ file }: FileChange): string | undefined {
  try {
    checkUnsaved(file);
    for (const entry of [file.path, path.dirname(realPath(file.path))])
      attempt(`write ${file.path}`, () => fs.accessSync(entry, fs.constants.W_OK));
    return undefined;
  } catch (error) {
    return asFailure(error).message;
  }
}

export async function carryOut(changes: FileChange[], dryRun = false): Promise<void> {
  for (const { file, text } of changes) {
    const marked = text === undefined ? undefined : byteOrderMarkOf(file) + text;
    if (dryRun) print(diffOf(file, marked));
    else if (marked === undefined) attempt(`delete ${file.path}`, () => fs.rmSync(file.path));
    else replaceSource(file, encodedLike(file, marked));
    // Lets a signal that came during the write take effect.
    await new Promise(setImmediate);
  }
}

function diffOf(file: SourceFile, changed?: string): string {
  const name = path.relative(".", file.path).replaceAll(path.sep, "/");
  // As in Git's diffs, a tab tells `patch` where a name with a space ends, and a name with a quote or a tab is quoted.
  const escape = (char: string): string => `\\${char.charCodeAt(0).toString(8).padStart(3, "0")}`;
  const spelt = (side: string): string =>
    /[\p{Cc}"\\]/u.test(name)
      ? `"${side}/${name.replace(/[\p{Cc}"\\]/gu, escape)}"`
      : `${side}/${name}${name.includes(" ") ? "\t" : ""}`;
  return createTwoFilesPatch(
    spelt("a"),
    changed === undefined ? "/dev/null" : spelt("b"),
    byteOrderMarkOf(file) + file.text,
    changed ?? "",
    undefined,
    undefined,
    { context: 3, headerOptions: FILE_HEADERS_ONLY },
  );
}
