// `rescript format` starts the compiler once for each file, and a stand-in would slow each start.
// So the whole command goes to our formatter if any file has operators, and otherwise to ReScript.
import fs from "node:fs";
import { formatStatuses } from "../rescript/installation/commands.ts";
import { acceptsProject, listSources, type Toolchain } from "../rescript/installation/toolchain.ts";
import { readFormatArguments, type FormatArguments } from "../rescript/programs/arguments.ts";
import { isProject } from "../rescript/project/config.ts";
import { formattedSources, sourcesBelow } from "../rescript/project/sources.ts";
import { mayHaveAnnotation } from "../scope/quick-check.ts";
import { loadCached } from "../system/code-cache.ts";
import { unlessFailing } from "../system/failure.ts";
import { realPath } from "../system/real-path.ts";
import { isSourcePath, readText } from "../system/source-file.ts";
import { writeStandIns } from "./install/folder.ts";

/** What entries/format.ts provides. */
export interface Formatter {
  hasOperators: (text: string) => boolean;
  lacksAnnotation: (file: string) => boolean;
  format: (
    paths: string[],
    flags: { check: boolean },
    statuses: ReturnType<typeof formatStatuses>,
  ) => Promise<never>;
}

let loaded: { formatter: Formatter } | undefined;

const load = (): Formatter =>
  (loaded ??= loadCached<{ formatter: Formatter }>("format.cjs")).formatter;

const needsStandIn = (file: string): boolean =>
  isSourcePath(file) && fs.existsSync(file) && load().lacksAnnotation(file);

/**
 * If any file has operators, this formats and exits. Otherwise true means that ReScript can format
 * without stand-ins. False means that it needs them, since the request is one that only ReScript can
 * judge, or since it may cover a file with operators that we do not expect it to.
 */
export async function routeFormat(toolchain: Toolchain, args: string[]): Promise<boolean> {
  const request = readFormatArguments(toolchain.has, args);
  const paths = request && (await pathsOf(toolchain, request));
  // ReScript looks the project over while we load our formatter, which takes about as long.
  let accepted: Promise<boolean> | undefined;
  const hasOperators = (file: string): boolean => {
    const text = readText(file);
    if (!mayHaveAnnotation(text)) return false;
    if (paths === WHOLE_PROJECT) accepted ??= acceptsProject(toolchain);
    return load().hasOperators(text);
  };
  const isOurs = paths && unlessFailing(() => coversOperators(paths, hasOperators));
  if ((await accepted) === false && isOurs) return false;
  // A named file may be refused for lack of an annotation, which a stand-in adds or explains.
  if (isOurs === false) return !request!.paths.some(needsStandIn);
  if (!request || !paths || !isOurs) return false;
  return load().format(paths, { check: request.check }, formatStatuses(toolchain));
}

/** Stands for the files that we find by reading the configuration. */
const WHOLE_PROJECT: string[] = [];

async function pathsOf(
  toolchain: Toolchain,
  { paths, coversProject }: FormatArguments,
): Promise<string[] | undefined> {
  if (!coversProject)
    return paths.length > 0 ? paths : sourcesBelow(".", { depth: 0, takesAll: true });
  if (!toolchain.has.sourceListing) return WHOLE_PROJECT;
  // If the listing fails, ReScript fails likewise, and says why.
  return listedSources(toolchain, ".").catch(() => undefined);
}

/** Undefined if that is not certain. */
function coversOperators(
  paths: string[],
  hasOperators: (file: string) => boolean,
): boolean | undefined {
  if (paths !== WHOLE_PROJECT) {
    const sources = paths.filter((file) => isSourcePath(file) && fs.existsSync(file));
    if (!sources.some(hasOperators)) return false;
    // ReScript is to report a missing file, or one that is no source, in its own way.
    return sources.length === paths.length || undefined;
  }
  if (!isProject(".")) return undefined;
  const expected = new Set(formattedSources("."));
  if ([...expected].some(hasOperators)) return true;
  // Our reading of the configuration may miss a file, which the plain formatter would then damage.
  const others = sourcesBelow(realPath(".")).filter((file) => !expected.has(file));
  return others.some(hasOperators) ? undefined : false;
}

/** Has ReScript list the sources. That also writes the next build's rules, which must name us. */
export const listedSources = (toolchain: Toolchain, project: string): Promise<string[]> =>
  listSources(writeStandIns(toolchain, project).folder, project);
