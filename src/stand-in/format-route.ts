// `rescript format` starts the compiler once for each file, and a stand-in would add to each start.
// So it goes whole to our batch formatter if a file has operators, and whole to ReScript if none has.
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
 * Says whether ReScript may go on without stand-ins. Where the call is not plainly one to format
 * files, it goes on with them, and reports any fault in its own words.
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
