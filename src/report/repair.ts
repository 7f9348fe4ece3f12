// Repairs what the compiler prints about a file with operators, so that it names the user's file,
// points at the user's text and has our hints.
import type { Diagnosis } from "../diagnostics/diagnose.ts";
import {
  switchBehind,
  typeHints,
  useWithSymbolAt,
  type Complaint,
} from "../diagnostics/type-hints.ts";
import { operandsOf, type Outline, type Use } from "../parser/records.ts";
import { codeFrame, Colour, locationLine, painter } from "../rescript/messages/code-frame.ts";
import { MIGRATION_ADVICE, SUGGESTION } from "../rescript/messages/phrases.ts";
import {
  complaintAt,
  isFrameRow,
  isWarningRow,
  placeIn,
  withoutColour,
  withoutQuotedCode,
} from "../rescript/messages/reading.ts";
import { inTermsOfOperator, isAboutSubject } from "../rescript/messages/switches.ts";
import { colourFlags } from "../rescript/programs/arguments.ts";
import type { Program } from "../rescript/programs/program.ts";
import { mask } from "../rewrite/mask.ts";
import type { Twin } from "../rewrite/twin.ts";
import { Lines, type Span } from "../text/lines.ts";
import { quote } from "../text/problem.ts";
import { compilerStyleReport } from "./for-compiler.ts";

export interface Subject {
  sourcePath: string;
  outline: Outline;
  /** The file that the compiler read, if that was a copy. */
  copyPath?: string;
  /** Set where the copy is the twin, whose positions differ from the source's. */
  twin?: Twin;
}

export function repairMessages(output: string, subject: Subject): string {
  if (output === "") return output;
  const { sourcePath, outline, copyPath = sourcePath, twin } = subject;
  const lines = new Lines(outline.source);
  const rows = output.split("\n");
  const plain = rows.map(withoutColour);
  const repaired: string[] = [];
  let span: Span | undefined;
  /** The use that the current message is about, if the compiler saw a `switch` there. */
  let asSwitch: Use | undefined;

  for (let index = 0; index < rows.length; index++) {
    const found = placeIn(plain[index], copyPath);
    if (!found) {
      // Unless it read the twin, the compiler has misread any operator in code that it quotes.
      const cut =
        span && !twin && holdsOperator(outline, span) ? withoutQuotedCode(rows, index) : undefined;
      const row = inUsersTerms(cut?.row ?? rows[index], asSwitch);
      if (row !== undefined)
        repaired.push(span ? withHints(row, complaintAt(plain, index), outline, span) : row);
      // Advice that is left out takes the blank row above it along.
      else if (repaired.at(-1)?.trim() === "") repaired.pop();
      index += cut?.more ?? 0;
      continue;
    }
    // Colour is decided row by row, since the compiler colours its hints even when told not to.
    const paint = painter(plain[index] !== rows[index]);
    span = twin ? twin.sourceRange(found) : lines.span(found);
    asSwitch = switchBehind(outline, span);
    if (asSwitch) span = blamedInCall(asSwitch, messageAfter(plain, index), span);
    const place = lines.range(span);
    repaired.push(/^ */.exec(plain[index])![0] + locationLine(sourcePath, place, paint));
    if (!isFrameRow(plain[index + 2])) continue;
    const colour = isWarningRow(plain[index - 1]) ? Colour.Warning : Colour.Error;
    repaired.push(rows[++index], codeFrame(lines, place, colour, paint).join("\n"));
    while (isFrameRow(plain[index + 1])) index++;
  }
  return repaired.join("\n").replaceAll(copyPath, () => sourcePath);
}

/** Repairs the text of one message about the twin, as a language server passes it on. `at` is in the source. */
export function repairedMessage(outline: Outline, at: Span, text: string): Span & { text: string } {
  const [rows, asSwitch] = [text.split("\n"), switchBehind(outline, at)];
  const { start, end } = asSwitch ? blamedInCall(asSwitch, rows[0], at) : at;
  const repaired = rows.flatMap((original, index) => {
    const row = inUsersTerms(original, asSwitch);
    return row === undefined
      ? []
      : withHints(row, complaintAt(rows, index), outline, { start, end });
  });
  return { start, end, text: repaired.join("\n").trimStart() };
}

/** The compiler blames the pattern for a left operand of the wrong type. In a call, it blames that operand. */
const blamedInCall = (asSwitch: Use, message: string | undefined, at: Span): Span =>
  isAboutSubject(message) ? operandsOf(asSwitch)[0] : at;

/** The first row of a message's text, given the row that names its place. */
function messageAfter(rows: string[], index: number): string | undefined {
  let at = index + 1;
  while (rows[at]?.trim() === "" || isFrameRow(rows[at])) at++;
  return rows[at];
}

function inUsersTerms(row: string, asSwitch: Use | undefined): string | undefined {
  if (!asSwitch) return row;
  const { symbol, annotation } = asSwitch.operator;
  return inTermsOfOperator(row, quote(symbol), quote(annotation.options.stopAt!));
}

const holdsOperator = ({ uses }: Outline, { start, end }: Span): boolean =>
  uses.some(({ link }) => start < link.end && link.start < end);

function withHints(row: string, kind: Complaint | undefined, outline: Outline, span: Span): string {
  // Reword "Did you mean", or the language server's quick fix would write the name over the symbol.
  if (withoutColour(row).includes(`Hint: ${SUGGESTION}`) && useWithSymbolAt(outline, span))
    return row.replace(SUGGESTION, "In this operator's @@infix, did you mean");
  const hints = (kind ? typeHints(outline, kind, span) : []).map((hint) => `  Hint: ${hint}`);
  // The other complaints run over several rows, which a hint must not split.
  return (kind === "unbound-value" ? [row, ...hints] : [...hints, row]).join("\n\n");
}

/** The compiler recommends `rescript-tools migrate`, which is safe only through `exec`. */
export const withSafeAdvice = (output: string): string =>
  output.replaceAll(`\`${MIGRATION_ADVICE}`, `\`rescript-infix exec -- ${MIGRATION_ADVICE}`);

/** The report of a file's errors. For plain syntax errors, it is the compiler's on the mask. */
export async function reportErrors(
  bsc: Program,
  { sourcePath, outline }: Subject,
  { errors, defersToCompiler }: Diagnosis,
  hasColour: boolean,
): Promise<string> {
  if (defersToCompiler) {
    const copyPath = bsc.scratch.copy(sourcePath, mask(outline));
    const { status, stderr } = await bsc.run([...colourFlags(hasColour), "-format", copyPath]);
    if (status !== 0 && stderr.includes(copyPath))
      return repairMessages(stderr, { sourcePath, outline, copyPath });
  }
  return compilerStyleReport(sourcePath, outline.source, errors, hasColour);
}
