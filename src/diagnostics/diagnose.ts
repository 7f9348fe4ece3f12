// Says what is wrong with a file. The build, the commands, both language servers and the library
// all ask here, and only show the answer.
import type { Outline } from "../parser/records.ts";
import type { Range } from "../text/lines.ts";
import type { Problem, Warning } from "../text/problem.ts";
import { disagreementsOf } from "./disagreements.ts";
import { findForgotten, type Forgotten } from "./forgotten.ts";
import type { Neighbours } from "./survey.ts";
import { warningsOf } from "./warnings.ts";

/** What the file's own text cannot tell. Each caller gives as much as it knows. */
export interface Circumstances {
  /** Set where the file's bytes could not be decoded, which hides every other problem. */
  encodingFault?: Problem;
  /** Whether the file belongs to an installed package, whose warnings the user cannot act on. */
  isDependency?: boolean;
  /** The workspace's other files, in which a forgotten annotation is looked for. */
  neighbours?: Neighbours;
  /** Where the compiler found syntax errors. Without this, our own parser decides. */
  rejected?: Range[];
}

export interface Diagnosis extends Forgotten {
  /** Worked out on first access, since finding them may take a second parse. */
  readonly warnings: Warning[];
  /** The warnings that come of comparing with other files. A build does not wait for those. */
  disagreements: () => Problem[];
  /** True if every error is a plain syntax error, for which the compiler's message is better. */
  defersToCompiler: boolean;
}

export function diagnose(outline: Outline, circumstances: Circumstances = {}): Diagnosis {
  const { encodingFault, isDependency, neighbours, rejected } = circumstances;
  const isQuiet = isDependency || encodingFault !== undefined;
  // A forgotten annotation shows as a syntax error, so a file that the compiler accepts has none.
  const searches = neighbours && !encodingFault && rejected?.length !== 0;
  const forgotten = searches ? findForgotten(outline.source, neighbours, rejected) : undefined;
  const all = forgotten?.errors.length ? forgotten.errors : outline.problems;
  const errors = encodingFault ? [encodingFault] : oncePerSymbol(outline.source, all);
  let warnings: Warning[] | undefined;
  return {
    errors,
    addAll: forgotten?.addAll,
    defersToCompiler: errors.every(({ code }) => code === "syntax"),
    get warnings(): Warning[] {
      return (warnings ??= isQuiet ? [] : warningsOf(outline));
    },
    disagreements: () => (neighbours && !isQuiet ? disagreementsOf(outline, neighbours) : []),
  };
}

/** The errors and warnings that can be found without the compiler. */
export const problemsOf = ({ errors, warnings, disagreements }: Diagnosis): Problem[] => [
  ...errors,
  ...warnings,
  ...disagreements(),
];

/** One annotation mends every use of an undeclared symbol, so only the first is reported. */
function oncePerSymbol(source: string, errors: Problem[]): Problem[] {
  const seen = new Set<string>();
  return errors.filter(
    ({ code, start, end }) =>
      code !== "undeclared-operator" || seen.size < seen.add(source.slice(start, end)).size,
  );
}
