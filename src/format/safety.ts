// The safety check. A new layout is handed out only once the compiler has found it to be the same
// program, and every comment is still there exactly once.
import { pairOf, type Demand } from "../convert/judged.ts";
import type { Document } from "../document/document.ts";
import { markEdits } from "../document/mark.ts";
import type { Compiler } from "../rescript/programs/judge.ts";
import { isPipeLast } from "../scope/operator.ts";
import type { Span } from "../text/lines.ts";
import { Refusal, unsafe } from "../text/problem.ts";
import { causeOfChange, counterpart } from "./blame.ts";
import { miscountedComment } from "./comments.ts";
import { settle } from "./passes.ts";

type Attempt =
  | { kind: "safe"; text: string }
  | { kind: "comment"; at: Span; isLost: boolean }
  | { kind: "changed" };

/**
 * Lays out `before`, which has no errors, or throws a Refusal. Where `before` is the result of a
 * conversion, the Refusal points into the user's `original`.
 */
export async function layOutSafely(
  compiler: Compiler,
  before: Document,
  original = before,
): Promise<string> {
  const result = await attemptLayout(compiler, before, original);
  if (result.kind === "safe") return result.text;
  if (result.kind === "comment") {
    const message = `Formatting would ${result.isLost ? "lose" : "repeat"} this comment, so the file is left as it is.`;
    throw unsafe(result.at, message, "Move the comment to a line of its own.");
  }
  const { at, hint } = await causeOfChange(compiler, before, (text) => canLayOut(compiler, text));
  throw unsafe(
    before === original ? at : counterpart(before.source, at.start, original.source),
    "Formatting would change the program here, so the file is left as it is.",
    hint,
  );
}

const canLayOut = async (
  compiler: Compiler,
  document: Document,
  original = document,
): Promise<boolean> => (await attemptLayout(compiler, document, original)).kind === "safe";

/**
 * Converts `original`, and lays out the result. If only the converted text cannot be laid out, it
 * converts again, and this time leaves the calls that cause that.
 */
export async function convertAndLayOut<Result extends { document?: Document }>(
  compiler: Compiler,
  original: Document,
  convert: (isAcceptable?: Demand) => Promise<Result>,
): Promise<Result & { text?: string }> {
  const laidOut = async (result: Result): Promise<Result & { text?: string }> => ({
    ...result,
    text: result.document && (await layOutSafely(compiler, result.document, original)),
  });
  const result = await convert();
  try {
    return await laidOut(result);
  } catch (error) {
    const isUnsafe = error instanceof Refusal && error.problem.code === "unsafe-format";
    if (!isUnsafe || result.document === original) throw error;
    // Where the original fails too, its own Refusal has the exact place.
    await layOutSafely(compiler, original);
    return laidOut(await convert((converted) => canLayOut(compiler, converted, original)));
  }
}

async function attemptLayout(
  { printer, judge }: Compiler,
  before: Document,
  original: Document,
): Promise<Attempt> {
  let after = await settle(printer, before, original);
  // The printer drops some comments beside nested built-ins. If so, disguise those too.
  const takesAll = !!after && after !== before && !!miscountedComment(original, after);
  if (takesAll) after = await settle(printer, before, original, true);
  // A mark may push its annotation past the width of a line.
  const marked = after?.edited(markEdits(after));
  if (marked && marked !== after) after = await settle(printer, marked, marked, takesAll);
  if (!after) return { kind: "changed" };
  // The printer has accepted an unchanged text, but for any `|>`, which the disguise may have hidden.
  const hasPipeLast = before.chains.some(({ links }) =>
    links.some(({ operator }) => isPipeLast(operator)),
  );
  if (after === before && !hasPipeLast) return { kind: "safe", text: before.source };

  const miscounted = miscountedComment(original, after);
  if (miscounted) return { kind: "comment", at: miscounted, isLost: miscounted.isLost };
  const isSame = await judge.isSameProgram(pairOf(before, after));
  return isSame ? { kind: "safe", text: after.source } : { kind: "changed" };
}
