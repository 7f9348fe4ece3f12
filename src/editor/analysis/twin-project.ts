// The analysis joins the text that it parses to a file's typed tree by position. Our trees have the
// user's positions, so a twin's text does not fit them. It is asked instead about a small project
// inside `lib/bs`, which holds that one tree moved to the twin, and refers to the real project for
// all else.
import fs from "node:fs";
import path from "node:path";
import { rememberedTwinTree, stampOf } from "../../compile/twin-tree.ts";
import { moveTypedTree, sourcePathOf } from "../../rescript/binary/ast-file.ts";
import type { Call } from "../../rescript/programs/program.ts";
import {
  astsOf,
  buildFolder,
  compiledCopy,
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
import { readDocument } from "../documents.ts";

const ROOT = ".twin-project";

/** Takes a path or a URI. Those of the real project's files may lead through it too. */
export const namesTwinProject = (name: string): boolean => name.includes(ROOT);

/** The twin project's one source folder. The name sorts after `..`, so its module wins. */
const OWN = "twin";

/** The server has the analysis list a project's modules here, to spare each call the search. */
const MODULE_LIST = ".project-files-cache";

/**
 * The path under which the analysis finds the types of `file` at its twin's positions. Undefined
 * where the file has no types, or they cannot be moved.
 */
export function inTwinProject({ checksUnsaved }: Call, file: string): string | undefined {
  const project = findProject(path.dirname(file));
  return project && unlessFailing(() => prepare(project, file, checksUnsaved));
}

function prepare(project: string, file: string, checksUnsaved: boolean): string | undefined {
  // Through a link, `..` would lead elsewhere.
  if (realPath(buildFolder(project)) !== buildFolder(realPath(project))) return undefined;
  const config = readConfig(project);
  const namespace = namespaceOf(config);
  const treeOf = (source: string, name = path.parse(source).name): string =>
    path.join(path.dirname(source), `${name}${namespace && `-${namespace}`}.cmt`);
  const unsavedTree = (within: string): string =>
    treeOf(unsavedCopy(within, file), moduleNameOf(file));

  const isUnsaved = checksUnsaved && fs.existsSync(unsavedTree(project));
  const compiled = (isUnsaved ? unsavedCopy : compiledCopy)(project, file);
  const tree = isUnsaved ? unsavedTree(project) : treeOf(compiled);
  const treeStamp = stampOf(tree);
  if (!treeStamp) return undefined;

  const root = unsavedCopy(project, ROOT);
  const source = path.join(root, OWN, path.basename(file));
  // A compiled file's path is its source's with `lib/bs` put in. Going up as far from either
  // reaches the real project's.
  const up = path.relative(root, project).replaceAll(path.sep, "/");
  const sources = [...movedSources(config.sources ?? [], up), ...(checksUnsaved ? [] : [OWN])];
  const configText = JSON.stringify({ ...config, sources });
  keep(path.join(root, "rescript.json"), configText, () => configText);
  const mirror = (name: string, isWanted: boolean): void => {
    const [from, to] = [project, root].map((at) => path.join(buildFolder(at), name));
    const stamp = isWanted && stampOf(from);
    if (stamp) keep(to, stamp, () => fs.readFileSync(from));
    else if (fs.existsSync(to)) fs.rmSync(to);
  };
  mirror(MODULE_LIST, checksUnsaved);
  mirror(`${namespace}.cmt`, namespace !== "");

  const target = checksUnsaved ? unsavedTree(root) : treeOf(compiledCopy(root, source));
  keep(source, "", () => "");
  keep(target, treeStamp, () => {
    const remembered = rememberedTwinTree(treeStamp);
    if (remembered) return remembered;
    const recorded = isUnsaved ? compiled : sourcePathOf(fs.readFileSync(astsOf(project, file)[0]));
    return movedToTwin(fs.readFileSync(tree), readDocument(file, compiled).twin, recorded ?? file);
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

/** A note beside the file says what it was made from, for the calls that other processes answer. */
function keep(file: string, origin: string, make: () => string | Buffer): void {
  const note = `${file}.origin`;
  const state = (): string => `${VERSION} ${origin} ${stampOf(file)}`;
  if (fs.existsSync(note) && fs.readFileSync(note, "utf8") === state()) return;
  const content = make();
  fs.mkdirSync(path.dirname(file), { recursive: true });
  replace(file, (temporary) => fs.writeFileSync(temporary, content));
  fs.writeFileSync(note, state());
}
