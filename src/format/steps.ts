// Chains that end in a function, such as `a >>= x => b >>= y => c`. Each `… >>= x =>` is a step. In
// a broken chain the steps stand one below the other, so the printer sees them as statements:
//
//   a >>= x => b      {a >>= head; x => dummy; b}
//
// `head` is as wide as the parameters. The result still has operators, and is disguised as usual.
import type { Document } from "../document/document.ts";
import { outerParentheses } from "../document/operands.ts";
import { Reflow } from "../document/reflow.ts";
import { isBlock } from "../document/run-ons.ts";
import { isAssignment } from "../document/trees.ts";
import type { CallExpression, FunctionLiteral } from "../parser/layout.ts";
import { Context, type Chain } from "../parser/records.ts";
import { stringWidth } from "../system/width.ts";
import { applyEdits, bracketsOf, insertion, offsetsAfter, replacement } from "../text/edits.ts";
import type { Edit } from "../text/edits.ts";
import { keyOf, type Span } from "../text/lines.ts";
import { Aliases } from "./aliases.ts";
import { staysInParentheses, topOf, type Joint, type Run } from "./runs.ts";

interface FunctionStep {
  chain: Chain;
  run: Run;
  joint: Joint;
  literal: FunctionLiteral;
}

/** One chain of steps, as statements. `frame` says what its added braces turn into afterwards. */
export interface Block {
  /** `indenter` is the alias of a call around a single function's body, which has it indented. */
  words: { head: string; dummy?: string; indenter?: string }[];
  frame?: "parentheses" | "indent";
  /** The alias of a call around the braces, without which the printer loses comments there. */
  holder?: string;
}

/** Each chain that ends in a step, by the `keyOf` its span. Outer chains come first. */
export function stepsByChain({ chains }: Document, runs: Run[]): Map<string, FunctionStep> {
  const byLink = new Map(runs.map((run) => [run.joints.at(-1)!.node.link, run]));
  const steps = new Map<string, FunctionStep>();
  for (const chain of chains.toReversed()) {
    const run = byLink.get(chain.links.at(-1)!);
    const joint = run?.joints.at(-1);
    if (joint?.step) steps.set(keyOf(chain), { chain, run: run!, joint, literal: joint.step });
  }
  return steps;
}

export const hasBlock = (document: Document, literal: FunctionLiteral): boolean =>
  isBlock(document, document.layout.unwrap(literal.body));

/** Whether the body begins on the arrow's line, and ends that line with a bracket. */
export const opensBracket = (source: string, { arrow, end }: FunctionLiteral): boolean =>
  /^[^\n]*[{[] *(\/\/.*)?\n/.test(source.slice(arrow.end, end).replace(/^ *\/\/.*/, ""));

export function asStatements(
  document: Document,
  runs: Run[],
): { document: Document; blocks: Block[]; moved: (offset: number) => number } {
  const { source, layout } = document;
  const untaken = stepsByChain(document, runs);
  const hugs = (literal: FunctionLiteral): boolean =>
    hasBlock(document, literal) || opensBracket(source, literal);
  const isOpen = ({ literal }: FunctionStep): boolean =>
    !hasBlock(document, literal) &&
    source.slice(literal.arrow.end, layout.unwrap(literal.body).start).includes("\n");
  const [edits, closers, blocks]: [Edit[], Edit[], Block[]] = [[], [], []];
  let aliases: Aliases | undefined;

  for (const first of untaken.values()) {
    const steps = [first];
    for (let next; (next = untaken.get(keyOf(layout.unwrap(steps.at(-1)!.literal.body))));) {
      untaken.delete(keyOf(next.chain));
      steps.push(next);
    }
    // One function at the end of a broken pipeline is laid out as its callback.
    if (!steps.some(isOpen) || (steps.length === 1 && first.run.isBroken)) continue;
    aliases ??= new Aliases(source);
    const { frame, span, hidden } = frameOf(document, first);
    const holder = frame && isBesideComment(document, span) ? aliases.reserve(1) : undefined;
    if (frame) edits.push(insertion(span.start, holder ? ` ${holder}({` : "{"));
    if (frame) closers.unshift(insertion(span.end, holder ? "})" : "}"));
    const words = steps.map((step) => {
      const { joint, literal } = step;
      const { link, leafAfter } = joint.node;
      const isHugged = step === steps.at(-1) && hugs(literal);
      const parameters = source.slice(literal.start, literal.arrow.end).split("\n")[0];
      const head = aliases!.reserve(stringWidth(parameters) + (isHugged ? " {".length : 0));
      const dummy = isHugged ? undefined : aliases!.reserve();
      const beforeFunction = { start: link.end, end: literal.start };
      const hasComments = layout.commentsIn(beforeFunction).length > 0;
      const around = outerParentheses(document, leafAfter);
      hidden.push(...around.filter(({ start }) => hasComments || start > literal.start));
      if (!hasComments) edits.push(replacement(beforeFunction, " "));
      edits.push(insertion(literal.start, `${head};\n`));
      // The dummy body goes right after the arrow, so that a comment there stays on that line.
      if (!dummy) return { head };
      // Flush with its arrow, the body of a single function would read as the next statement.
      const indenter = steps.length === 1 ? aliases!.reserve() : undefined;
      const body = layout.unwrap(literal.body);
      edits.push(
        insertion(literal.arrow.end, ` ${dummy} `),
        insertion(body.start, indenter ? `;${indenter}({\n` : ";"),
      );
      // The printer drops the braces of `{x => y}` and `{()}`. A second statement makes it keep them.
      const isBare = layout.functionAt(body) || /^\(\s*\)$/.test(document.textOf(body));
      if (indenter) closers.unshift(insertion(body.end, `${isBare ? `;${indenter}` : ""}\n})`));
      hidden.push(...outerParentheses(document, literal.body));
      return { head, dummy, indenter };
    });
    for (const parenthesis of hidden) edits.push(replacement(parenthesis, " "));
    blocks.push({ words, frame, holder });
  }
  const all = [...closers, ...edits];
  return { document: document.edited(all), blocks, moved: offsetsAfter(all) };
}

function isBesideComment(document: Document, { start, end }: Span): boolean {
  const { source, layout } = document;
  let [before, after] = [document.endOfCodeBefore(start), document.startOfCodeAfter(end)];
  if (source.endsWith("...", before)) before = document.endOfCodeBefore(before - "...".length);
  // After `=` or `=>`, the printer keeps a comment without the help of a call.
  if (/(?<!\] ?)=>?$/.test(source.slice(Math.max(0, before - 4), before))) before = start;
  if (source[after] === ",") after = document.startOfCodeAfter(after + 1);
  else if (!/[)\]}]/.test(source[after] ?? "")) after = end;
  const count = (span: Span): number => layout.commentsIn(span).length;
  return count({ start: before, end: after }) > count({ start, end });
}

function frameOf(
  document: Document,
  { chain, joint }: FunctionStep,
): Pick<Block, "frame"> & { span: Span; hidden: Span[] } {
  const assignment = chain.links.findLastIndex(({ operator }) => isAssignment(operator));
  if (assignment >= 0 && assignment < chain.links.length - 1) {
    const span = { start: chain.operands[assignment + 1].start, end: chain.end };
    return { frame: "indent", span, hidden: [] };
  }
  const top = topOf(chain, joint.node);
  const around = top.parentheses.at(-1);
  const hidden = top.parentheses.flatMap(bracketsOf);
  const isNeeded =
    staysInParentheses(document, top) || (!around && chain.context & Context.TernaryBranch);
  const isStatement = document.layout.statements.has((around ?? chain).start);
  const frame = isNeeded ? "parentheses" : isStatement ? undefined : "indent";
  return { frame, span: around ?? chain, hidden };
}

/** Turns the printed statements back into steps. Undefined if one cannot be found. */
export function asSteps(document: Document, blocks: Block[]): string | undefined {
  const { source: text } = document;
  const { functions, braces, atoms, calls } = document.layout;
  const reflow = new Reflow(document);
  const places = new Map(atoms.map((atom) => [text.slice(atom.start, atom.end), atom]));
  const literals = [...functions.values()].toSorted((a, b) => a.start - b.start);
  for (const { words, frame, holder } of blocks) {
    const first = places.get(words[0].head);
    // Braces are recorded as they close, so the first around a place is the innermost.
    const block =
      first &&
      [...braces.values()].find(({ start, end }) => start < first.start && first.end < end);
    const whole = holder ? calls.get(places.get(holder)?.start ?? -1) : block;
    if (frame && !(block && whole)) return undefined;
    if (frame) restoreFrame(reflow, whole!, block!, frame);
    for (const { head, dummy, indenter } of words) {
      const place = places.get(head);
      const literal = place && literals.find(({ start }) => start > place.start);
      if (!literal) return undefined;
      reflow.join({ start: place.start, end: literal.start });
      if (!dummy) continue;
      reflow.join({ start: literal.arrow.end, end: literal.end });
      const next = document.startOfCodeAfter(literal.end);
      if (text[next] === ";") reflow.join({ start: next, end: next + 1 });
      const call = indenter && calls.get(text.indexOf(`${indenter}(`));
      if (indenter && !call) return undefined;
      if (call) restoreBody(reflow, literal.end, call);
    }
  }
  return applyEdits(text, reflow.finish());
}

function restoreFrame(reflow: Reflow, block: Span, braces: Span, frame: Block["frame"]): void {
  const { source, layout } = reflow.document;
  const opener = { start: block.start, end: braces.start + 1 };
  const closer = { start: braces.end - 1, end: block.end };
  if (frame === "parentheses") {
    reflow.add(insertion(opener.start, "("));
    reflow.join(opener);
    return reflow.join(closer, ")");
  }
  const before = reflow.startOfSpaceBefore(opener.start);
  const last = reflow.startOfSpaceBefore(closer.start);
  const hasOwnLine = source.slice(before, opener.start).includes("\n");
  const wanted = reflow.lineBreakAt(opener.start, hasOwnLine ? 0 : 2);
  const found = reflow.lineBreakIn({ start: opener.end, end: reflow.endOfSpaceAfter(opener.end) });
  reflow.indent(block, wanted.length - (found ?? wanted).length);
  const endsInComment = layout.commentsIn(block).at(-1)?.end === last;
  const closesCall = !hasOwnLine && source[block.end] === ")";
  reflow.join(
    hasOwnLine
      ? { start: opener.start, end: reflow.endOfSpaceAfter(opener.end) }
      : { start: before, end: opener.end },
  );
  const isArgument =
    closesCall &&
    !endsInComment &&
    [...layout.calls.values()].some((call) => call.arguments[0]?.start === block.start);
  if (isArgument) reflow.add(insertion(last, ","));
  reflow.join({ start: endsInComment || closesCall ? closer.start : last, end: closer.end });
}

/** Takes the `indenter({` and `})` off a body. Any comments above it get its indent too. */
function restoreBody(reflow: Reflow, from: number, call: CallExpression): void {
  const [braces] = call.arguments;
  const opener = { start: reflow.startOfSpaceBefore(call.start), end: braces.start + 1 };
  reflow.indent({ start: from, end: opener.start }, 2);
  reflow.join(opener);
  const { document } = reflow;
  const [name, last] = [document.textOf(call.name), document.endOfCodeBefore(braces.end - 1)];
  // Any company that the body was given goes too, with the `;` or the space before it.
  const end = document.source.endsWith(name, last) ? last - ` ${name}`.length : braces.end - 1;
  reflow.join({ start: reflow.startOfSpaceBefore(end), end: call.end });
}
