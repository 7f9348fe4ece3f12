// Says what is wrong with a file. The build, the commands, both language servers and the library
// all ask here, and only show the answer.
import type { Outline } from "../parser/records.ts";
import { uniqueBy } from "../text/collections.ts";
import { contains, type Range } from "../text/lines.ts";
import type { Fix, Problem, Warning } from "../text/problem.ts";
import { warningsOf } from "./warnings.ts";

/** What the file's own text cannot tell. Each caller gives as much as it knows. */
export interface Circumstances {
  /** Set where the file's bytes could not be decoded, which hides every other problem. */
  encodingFault?: Problem;
  neighbours?: Neighbours;
  /** Where the compiler found syntax errors. Without this, our own parser decides. */
  rejected?: Range[];
  /** What only the official editor learns: a function that is missing, or a rename's notice. */
  fromEditor?: Problem[];
}

/** The workspace as one file sees it. Nothing is read until it is asked. */
export interface Neighbours {
  /** Whether the file belongs to an installed package, whose warnings the user cannot act on. */
  isInstalled: boolean;
  forgotten: (outline: Outline, rejected?: Range[]) => Forgotten;
  /** The warnings that come of comparing the file's annotations with those of other files. */
  disagreements: (outline: Outline) => Problem[];
}

export interface Forgotten {
  /** The errors to show in place of the file's own. There are none if no annotation is missing. */
  errors: Problem[];
  /** Adds every missing annotation about which there is no doubt. */
  addAll?: Fix & { count: number; isComplete: boolean };
}

export interface Diagnosis extends Forgotten {
  /** Those that the file shows by itself, which are all that a build waits for. */
  readonly warnings: Warning[];
  /** Those, and the ones that take other files or the compiler to find. */
  readonly allWarnings: Problem[];
  /** True if every error is a plain syntax error, for which the compiler's message is better. */
  defersToCompiler: boolean;
}

export function diagnose(outline: Outline, circumstances: Circumstances = {}): Diagnosis {
  const { encodingFault, neighbours, rejected, fromEditor = [] } = circumstances;
  const isQuiet = neighbours?.isInstalled || encodingFault !== undefined;
  // A forgotten annotation shows as a syntax error, so a file that the compiler accepts has none.
  const searches = neighbours && !encodingFault && rejected?.length !== 0;
  const forgotten = searches ? neighbours.forgotten(outline, rejected) : undefined;
  const all = forgotten?.errors.length ? forgotten.errors : outline.problems;
  // One annotation mends every use of an undeclared symbol, so only the first is reported.
  const errors = uniqueBy(encodingFault ? [encodingFault] : all, (one) =>
    one.code === "undeclared-operator" ? outline.source.slice(one.start, one.end) : one,
  );
  let warnings: Warning[] | undefined;
  return {
    errors,
    addAll: forgotten?.addAll,
    defersToCompiler: errors.every(({ code }) => code === "syntax"),
    get warnings(): Warning[] {
      return (warnings ??= isQuiet ? [] : warningsOf(outline));
    },
    get allWarnings(): Problem[] {
      // An annotation whose function is missing is not also called unused.
      const missing = fromEditor.filter(({ code }) => code === "missing-function");
      return [
        ...this.warnings.filter((one) => !missing.some((name) => contains(one, name))),
        ...fromEditor,
        ...(neighbours && !isQuiet ? neighbours.disagreements(outline) : []),
      ];
    },
  };
}

export const problemsOf = (diagnosis: Diagnosis): Problem[] => [
  ...diagnosis.errors,
  ...diagnosis.allWarnings,
];
