// Generated files would lose their operators when they are next made, so `add` and `suggest` leave them.
import { spawnSync } from "node:child_process";
import path from "node:path";
import { Document } from "../document/document.ts";
import { findProject } from "../rescript/project/config.ts";
import { isFolder, isInside } from "../system/walk.ts";
import { textOf } from "../workspace/texts.ts";

/** Those of `files` that are not marked `@generated` or ignored by Git, or that `paths` name themselves. */
export function withoutGenerated(files: string[], paths: string[]): string[] {
  const named = new Set(paths.map((one) => path.resolve(one)));
  const ignored = (paths.length > 0 ? paths.filter(isFolder) : [findProject(".") ?? "."]).flatMap(
    ignoredIn,
  );
  const isIgnored = (file: string): boolean =>
    ignored.some(
      (entry) =>
        file.startsWith(entry) &&
        isInside(entry, file) &&
        ![...named].some((one) => isInside(entry, one) && isInside(one, file)),
    );
  return files.filter(
    (file) => named.has(path.resolve(file)) || !(isIgnored(path.resolve(file)) || isMarked(file)),
  );
}

function isMarked(file: string): boolean {
  const { source } = textOf(file);
  if (!source.includes("@generated")) return false;
  const document = new Document(source);
  const comments = [...document.layout.comments.values()].map((at) => document.textOf(at));
  // The first comment may be a doc comment, which is a token.
  return [...comments, /^\s*\/\*\*[^]*?\*\//.exec(source)?.[0] ?? ""].some((text) =>
    /@generated\b/.test(text),
  );
}

/** Nothing, outside a repository or without Git. If the folder itself is ignored, that does not count. */
function ignoredIn(folder: string): string[] {
  const args = ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"];
  const { status, stdout } = spawnSync("git", args, {
    cwd: folder,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  const entries = status === 0 ? stdout.split("\0").filter(Boolean) : [];
  return entries.includes("./") ? [] : entries.map((entry) => path.resolve(folder, entry));
}
