// The analysis matches a text with its typed tree by position. Our typed trees have the user's
// positions, which do not fit the twin's text. So we keep a small project inside `lib/bs`, with a
// copy of that one tree at the twin's positions. For all other files it refers to the real project.
import fs from "node:fs";
import path from "node:path";
import { rememberedTwinTree } from "../../compile/twin-tree.ts";
import { moveTypedTree, sourcePathOf } from "../../rescript/binary/ast-file.ts";
import type { Request } from "../../rescript/programs/program.ts";
import {
  astsOf,
  buildFolder,
  compiledCopy,
  treeBeside,
  unsavedCopy,
} from "../../rescript/project/build-folder.ts";
import {
  findProject,
  moduleNameOf,
  namespaceOf,
  readConfig,
} from "../../rescript/project/config.ts";
import type { Sources } from "../../rescript/project/config.ts";
import type { Twin } from "../../rewrite/twin.ts";
import { replace } from "../../system/atomic-write.ts";
import { unlessFailing } from "../../system/failure.ts";
import { VERSION } from "../../system/package.ts";
import { realPath } from "../../system/real-path.ts";
import { stampOf } from "../../system/stamp.ts";
import { readDocument } from "../documents.ts";

const ROOT = ".twin-project";

/** Whether a path or URI mentions the twin project's folder, even if it then leaves it by `..`. */
export const namesTwinProject = (name: string): boolean => name.includes(ROOT);

/** The twin project's one source folder. Its name sorts after `..`, so its module is preferred. */
const OWN = "twin";

/** The analysis caches a project's list of modules in this file, so that requests need not search. */
const MODULE_LIST = ".project-files-cache";

/**
 * The path under which the analysis finds the types of `file` at its twin's positions. Undefined
 * where the file has no types, or they cannot be moved.
 */
export function inTwinProject({ checksUnsaved }: Request, file: string): string | undefined {
  const project = findProject(path.dirname(file));
  return project && unlessFailing(() => prepare(project, file, checksUnsaved));
}

function prepare(project: string, file: string, checksUnsaved: boolean): string | undefined {
  // If `lib/bs` is a symbolic link, `..` does not lead back to the real project.
  if (realPath(buildFolder(project)) !== buildFolder(realPath(project))) return undefined;
  const config = readConfig(project);
  const namespace = namespaceOf(config);
  const unsavedTree = (within: string): string =>
    treeBeside(unsavedCopy(within, file), namespace, moduleNameOf(file));

  const isUnsaved = checksUnsaved && fs.existsSync(unsavedTree(project));
  const compiled = (isUnsaved ? unsavedCopy : compiledCopy)(project, file);
  const tree = isUnsaved ? unsavedTree(project) : treeBeside(compiled, namespace);
  const treeStamp = stampOf(tree);
  if (!treeStamp) return undefined;

  const root = unsavedCopy(project, ROOT);
  const source = path.join(root, OWN, path.basename(file));
  // The same number of `..` leads from our sources to the real ones, and from our `lib/bs` to the
  // real `lib/bs`. So the analysis finds the real typed trees too.
  const up = path.relative(root, project).replaceAll(path.sep, "/");
  const sources = [...movedSources(config.sources ?? [], up), ...(checksUnsaved ? [] : [OWN])];
  const configText = JSON.stringify({ ...config, sources });
  writeIfStale(path.join(root, "rescript.json"), configText, () => configText);
  const mirror = (name: string, isWanted: boolean): void => {
    const [from, to] = [project, root].map((at) => path.join(buildFolder(at), name));
    const stamp = isWanted && stampOf(from);
    if (stamp) writeIfStale(to, stamp, () => fs.readFileSync(from));
    else if (fs.existsSync(to)) fs.rmSync(to);
  };
  mirror(MODULE_LIST, checksUnsaved);
  mirror(`${namespace}.cmt`, namespace !== "");

  const target = checksUnsaved
    ? unsavedTree(root)
    : treeBeside(compiledCopy(root, source), namespace);
  writeIfStale(source, "", () => "");
  writeIfStale(target, treeStamp, () => {
    const remembered = rememberedTwinTree(treeStamp);
    if (remembered) return remembered;
    const recorded = isUnsaved ? compiled : sourcePathOf(fs.readFileSync(astsOf(project, file)[0]));
    // ReScript 11 keeps no copy of what it compiled, so there the saved file must serve.
    const { twin } = readDocument(file, fs.existsSync(compiled) ? compiled : file);
    return movedToTwin(fs.readFileSync(tree), twin, recorded ?? file);
  });
  return source;
}

function movedToTwin(tree: Buffer, twin: Twin, recordedPath: string): Buffer {
  if (twin.outline.uses.length === 0) return tree;
  return moveTypedTree(tree, {
    twinPath: recordedPath,
    sourcePath: recordedPath,
    twin: {
      code: twin.source,
      source: twin.code,
      sourceStart: (offset) => twin.twinStart(offset),
      sourceSpan: (span) => ({ ...twin.twinSpan(span), isAdded: false }),
    },
  });
}

function movedSources(sources: Sources, up: string): Sources[] {
  if (Array.isArray(sources)) return sources.flatMap((entry) => movedSources(entry ?? [], up));
  const entry = typeof sources === "string" ? { dir: sources } : sources;
  return [{ ...entry, dir: `${up}/${entry.dir}` }];
}

/** Writes `file` unless a note beside it shows that it was made from the same `origin`. */
function writeIfStale(file: string, origin: string, make: () => string | Buffer): void {
  const note = `${file}.origin`;
  const state = (): string => `${VERSION} ${origin} ${stampOf(file)}`;
  if (fs.existsSync(note) && fs.readFileSync(note, "utf8") === state()) return;
  const content = make();
  fs.mkdirSync(path.dirname(file), { recursive: true });
  replace(file, (temporary) => fs.writeFileSync(temporary, content));
  fs.writeFileSync(note, state());
}
