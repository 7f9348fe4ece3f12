// `rescript format` starts the compiler once for each file, and a stand-in would slow each start.
// So the whole command goes to our formatter if any file has operators, and otherwise to ReScript.
import { acceptsProject, type Toolchain } from "../rescript/installation/toolchain.ts";
import { readFormatCall } from "../rescript/programs/arguments.ts";
import { isProject, projectSources } from "../rescript/project/config.ts";
import { mayHaveAnnotation } from "../scope/quick-check.ts";
import { unlessFailing } from "../system/failure.ts";
import { loadBundle } from "../system/package.ts";
import { realPath } from "../system/real-path.ts";
import { isSourcePath, readText } from "../system/source-file.ts";
import { sourcesBelow } from "../system/walk.ts";

/** What entries/format.ts provides. */
export interface Formatter {
  hasOperators: (text: string) => boolean;
  format: (paths: string[], flags: { check: boolean }) => Promise<never>;
}

const load = (): Formatter => loadBundle<{ formatter: Formatter }>("format.cjs").formatter;

const hasOperators = (file: string): boolean => {
  const text = readText(file);
  return mayHaveAnnotation(text) && load().hasOperators(text);
};

/**
 * If any file has operators, this formats and exits. Otherwise true means that ReScript can format
 * without stand-ins. False means that it needs them, since the call is one that only ReScript can
 * judge, or since it may cover a file with operators that we do not expect it to.
 */
export async function routeFormat(toolchain: Toolchain, args: string[]): Promise<boolean> {
  const call = readFormatCall(args);
  const isOurs = call && unlessFailing(() => coversOperators(call.paths));
  if (!call || !isOurs) return isOurs === false;
  if (call.paths.length === 0 && !(await acceptsProject(toolchain))) return false;
  return load().format(call.paths, { check: call.check });
}

/** Undefined if that is not certain. */
function coversOperators(paths: string[]): boolean | undefined {
  // Every named file is read, so that a missing one is left for ReScript to report.
  if (paths.length > 0)
    return paths.every(isSourcePath) ? paths.filter(hasOperators).length > 0 : undefined;
  if (!isProject(".")) return undefined;
  const expected = new Set(projectSources("."));
  // Our reading of the configuration may miss a file, which the plain formatter would then damage.
  const others = sourcesBelow(realPath(".")).filter((file) => !expected.has(file));
  if ([...expected].some(hasOperators)) return true;
  return others.some(hasOperators) ? undefined : false;
}
