// `rescript format` starts the compiler once for each file, and a stand-in would slow each start.
// So the whole command goes to our formatter if any file has operators, and otherwise to ReScript.
import { readFormatCall } from "../rescript/programs/arguments.ts";
import { isProject, projectSources } from "../rescript/project/config.ts";
import { mayHaveAnnotation } from "../scope/quick-check.ts";
import { loadBundle } from "../system/package.ts";
import { readText } from "../system/source-file.ts";

/** What entries/format.ts provides. */
export interface Formatter {
  hasOperators: (text: string) => boolean;
  format: (paths: string[], flags: { check: boolean }) => Promise<never>;
}

const load = (): Formatter => loadBundle<{ formatter: Formatter }>("format.cjs").formatter;

/**
 * If any file has operators, this formats and exits. Otherwise true means that ReScript can format
 * without stand-ins, and false that it needs them, since we could not tell what the call covers.
 */
export async function routeFormat(args: string[]): Promise<boolean> {
  const call = readFormatCall(args);
  const texts = call && textsOf(call.paths);
  if (!texts) return false;
  if (!texts.some((text) => mayHaveAnnotation(text) && load().hasOperators(text))) return true;
  return load().format(call.paths, { check: call.check });
}

function textsOf(paths: string[]): string[] | undefined {
  if (paths.length === 0 && !isProject(".")) return undefined;
  try {
    return (paths.length > 0 ? paths : projectSources(".")).map(readText);
  } catch {
    return undefined;
  }
}
