// Repairs what the compiler prints about a file with operators: the path, the place and the frame.
import type { Outline, Use } from "../rewrite/outline.ts";
import type { Twin } from "../rewrite/twin.ts";
import { isReplaceable } from "../scope/scope.ts";
import { Lines, type Range, type Span } from "../text/lines.ts";
import { quote } from "../text/problem.ts";
import { codeFrame, Colour, locationLine, painter } from "./code-frame.ts";
import { MIGRATION_ADVICE, SYNTAX_HEADING } from "./phrases.ts";

export interface Subject {
  sourcePath: string;
  outline: Outline;
  /** The file that the compiler read, if that was a copy. */
  copyPath?: string;
  /** Set where the copy is the twin, whose positions differ from the source's. */
  twin?: Twin;
}

// oxlint-disable-next-line no-control-regex
const COLOUR_CODE = /\x1b\[[\d;]*m/g;
const NUMBERS = /^:(\d+):(\d+)(?:-(\d+)(?::(\d+))?)?$/;
const SYNTAX_ERROR = new RegExp(`^ *${SYNTAX_HEADING}\\n.*?(:\\d+:[\\d:-]+)$`, "gm");
const FRAME_ROW = /^ +(?:\d+|\.)? [\u2502\u2506]/;

export const withoutColour = (text: string): string => text.replace(COLOUR_CODE, "");

export function repairMessages(output: string, subject: Subject): string {
  if (output === "") return output;
  const { sourcePath, outline, copyPath = sourcePath, twin } = subject;
  const lines = new Lines(outline.source);
  const twinLines = twin && new Lines(twin.code);
  const rows = output.split("\n");
  const repaired: string[] = [];
  let span: Span | undefined;

  for (let index = 0; index < rows.length; index++) {
    const row = withoutColour(rows[index]);
    const found = placeIn(row, copyPath);
    if (!found) {
      repaired.push(span ? withHints(rows, index, outline, span) : rows[index]);
      continue;
    }
    // Each line decides for itself: the compiler colours its hints even when told not to.
    const paint = painter(row !== rows[index]);
    span = twin ? twin.sourceSpan(twinLines!.span(found)) : lines.span(found);
    const place = lines.range(span);
    repaired.push(/^ */.exec(row)![0] + locationLine(sourcePath, place, paint));
    if (!FRAME_ROW.test(withoutColour(rows[index + 2] ?? ""))) continue;
    const isWarning = /^ *Warning number \d+ *$/.test(withoutColour(rows[index - 1] ?? ""));
    repaired.push(rows[++index]);
    while (FRAME_ROW.test(withoutColour(rows[index + 1] ?? ""))) index++;
    for (const frameRow of codeFrame(
      lines,
      place,
      isWarning ? Colour.Warning : Colour.Error,
      paint,
    )) {
      repaired.push(frameRow);
    }
  }
  return repaired.join("\n").replaceAll(copyPath, () => sourcePath);
}

const placeIn = (row: string, path: string): Range | undefined =>
  row.trimStart().startsWith(path) ? parseRange(row.trimStart().slice(path.length)) : undefined;

/** Where the compiler found syntax errors, in whichever one file it was reading. */
export function syntaxErrorPlaces(output: string): Range[] {
  const places = withoutColour(output).matchAll(SYNTAX_ERROR);
  return [...places].flatMap(([, numbers]) => parseRange(numbers) ?? []);
}

/** The notice of a deprecation recommends commands that reprint files, and would break operators. */
export const withSafeAdvice = (output: string): string =>
  output.replaceAll(`\`${MIGRATION_ADVICE}`, `\`rescript-infix exec -- ${MIGRATION_ADVICE}`);

/** The compiler passes on the system's words. In a code frame, they would be the user's. */
export const isOutOfSpace = (output: string): boolean =>
  /^(?!.*[│┆]).*(No space left on device|Dis[ck] quota exceeded)/m.test(output);

function parseRange(text: string): Range | undefined {
  const match = NUMBERS.exec(text);
  if (!match) return undefined;
  const [line, first, third = first, fourth] = match.slice(1).filter(Boolean).map(Number);
  const end =
    fourth === undefined
      ? { line: line - 1, character: third }
      : { line: third - 1, character: fourth };
  return { start: { line: line - 1, character: first - 1 }, end };
}

const WANTS_THUNK =
  /^ *But (this function argument is expecting|it's expected to have type): *\(?unit =>/;
const UNBOUND = /^ *The value \S+ can't be found/;
const MISMATCH =
  /^ *(This has type|This function expected|This expression should not be a function)/;

/** Adds to a row of the message about `span` what the compiler cannot know of operators. */
function withHints(rows: string[], index: number, { uses, source }: Outline, span: Span): string {
  const row = rows[index];
  const text = withoutColour(row);
  const atSymbol = (): Use | undefined =>
    uses.find(({ link }) => link.start === span.start && link.end === span.end);
  // The language server turns these words into a quick fix, which would overwrite the symbol.
  if (text.includes("Hint: Did you mean") && atSymbol())
    return row.replace("Did you mean", "In this operator's @@infix, did you mean");
  const unbound = UNBOUND.test(text) ? atSymbol()?.operator : undefined;
  // As in `let add = (a, b) => a + b`, below the annotation that makes `+` call `add`.
  if (unbound && isReplaceable(unbound.symbol)) {
    const symbol = quote(unbound.symbol);
    return `${row}\n\n  Hint: ${symbol} is replaced here. To use ReScript's own, move its \`@@infix\` further down.`;
  }
  const isAwait = text.includes("Await on expression not in an async context");
  if (!isAwait && !MISMATCH.test(text)) return row;

  const isWhole = (start: number, end: number): boolean =>
    !/[^\s(){}]/.test(source.slice(start, span.start) + source.slice(span.end, end));
  const use = uses.find(
    ({ rightStart, end, operator }) =>
      rightStart <= span.start &&
      span.end <= end &&
      (isAwait ? operator.annotation.lazyRight : isWhole(rightStart, end)),
  );
  if (use?.operator.annotation.form !== "infix") return row;
  const symbol = quote(use.operator.symbol);
  if (use.operator.annotation.lazyRight) {
    const result = isAwait ? ", which is not async" : "";
    return `  Hint: ${symbol} has \`lazyRight\`, which wraps this operand in a function, \`() => …\`${result}.\n\n${row}`;
  }
  const rest = rows.slice(index, index + 6).map(withoutColour);
  return rest.some((later, at) => WANTS_THUNK.test(later + (rest[at + 1] ?? "")))
    ? `  Hint: To pass this operand as a function, add \`lazyRight: true\` to the options of ${symbol}.\n\n${row}`
    : row;
}
