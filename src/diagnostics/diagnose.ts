// Says what is wrong with a file. The build, the commands, both language servers and the library
// all ask here, and only show the answer.
import type { Outline } from "../parser/records.ts";
import type { Range } from "../text/lines.ts";
import type { Problem, Warning } from "../text/problem.ts";
import { findForgotten, type Neighbours } from "./forgotten.ts";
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

export interface Diagnosis {
  errors: Problem[];
  /** Worked out on first access, since finding them may take a second parse. */
  readonly warnings: Warning[];
  /** True if every error is a plain syntax error, for which the compiler's message is better. */
  defersToCompiler: boolean;
}

export function diagnose(outline: Outline, circumstances: Circumstances = {}): Diagnosis {
  const { encodingFault, isDependency, neighbours, rejected } = circumstances;
  if (encodingFault) return { errors: [encodingFault], warnings: [], defersToCompiler: false };
  // A forgotten annotation shows as a syntax error, so a file that the compiler accepts has none.
  const searches = neighbours && rejected?.length !== 0;
  const forgotten = searches ? findForgotten(outline.source, neighbours, rejected) : [];
  const errors = forgotten.length > 0 ? forgotten : outline.problems;
  let warnings: Warning[] | undefined;
  return {
    errors,
    defersToCompiler: errors.every(({ code }) => code === "syntax"),
    get warnings(): Warning[] {
      return (warnings ??= isDependency ? [] : warningsOf(outline));
    },
  };
}
