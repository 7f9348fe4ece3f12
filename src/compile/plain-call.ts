// The commonest call of a build, told apart without loading the grammar.
import path from "node:path";
import { readCompilerCall, type CompilerCall } from "../rescript/arguments.ts";
import type { Call, PassOn } from "../rescript/program.ts";
import { mayHaveAnnotation } from "../scope/marker.ts";
import { isSourcePath, readSource } from "../system/source-file.ts";

/** A syntax error may come from a forgotten annotation, so the messages are reviewed. */
export const leftToCompiler = (args: string[], { job }: CompilerCall): PassOn => ({
  passOn: args,
  isReviewed: job !== "format",
});

export function lacksAnnotations(file: string): boolean {
  try {
    return !mayHaveAnnotation(readSource(file).text);
  } catch {
    // The full answer knows what to say of a file that cannot be read.
    return false;
  }
}

/** Undefined unless the call plainly concerns no annotation. */
export function plainCall({ args, cwd }: Call): PassOn | undefined {
  const compiler = readCompilerCall(args);
  const sources = compiler.files.filter(isSourcePath).map((file) => path.resolve(cwd, file));
  return !args.includes("-e") && sources.every(lacksAnnotations)
    ? leftToCompiler(args, compiler)
    : undefined;
}
