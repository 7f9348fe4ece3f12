// What `add` and `remove` make of one file.
import { mentionsOf } from "../convert/candidates.ts";
import { addOperators, removeOperators, type Conversion } from "../convert/checked.ts";
import { meansTheSame, type Declaration } from "../convert/declaration.ts";
import { capturedUse, keepStatements } from "../convert/hazards.ts";
import { placeAnnotation } from "../convert/placing.ts";
import type { Left } from "../convert/to-operators.ts";
import { format, refusal } from "../format/format.ts";
import { tidy } from "../format/safety.ts";
import type { Printer } from "../rescript/printer.ts";
import { layOut, type Outline } from "../rewrite/outline.ts";
import { mayHaveAnnotation } from "../scope/marker.ts";
import type { DeclaredOperator } from "../scope/operator.ts";
import { withLineEnding } from "../syntax/line-endings.ts";
import type { SourceFile } from "../system/source-file.ts";
import { applyEdits } from "../text/edits.ts";
import { Lines, touches } from "../text/lines.ts";
import { quote } from "../text/problem.ts";

export interface FileResult {
  /** Absent where the file stays as it is. */
  text?: string;
  count?: number;
  left?: Left[];
  skipped?: { start: number; why: string };
  /** Of the text that `left` and `skipped` point into. */
  lines?: Pick<Lines, "position">;
  /** The errors for which the file could not be converted. */
  report?: string;
}

export async function addToFile(
  source: SourceFile,
  printer: Printer,
  { text, operator }: Declaration,
): Promise<FileResult> {
  const { symbol, annotation } = operator;
  if (!source.text.includes(annotation.target.value)) return {};
  const original = layOut(withLineEnding(source.text, "\n"));
  const mentions = mentionsOf({ ...original, operators: [operator] });
  if (source.fault || original.problems.length > 0) return errorsOf(source, printer);
  if (mentions.length === 0) return {};
  const lines = new Lines(original.source);
  const namesakes = original.operators.filter((other) => other.symbol === symbol);
  const rival = namesakes.find((other) => !meansTheSame(other, operator));
  if (rival) {
    const why = `${quote(symbol)} is declared here with another function or other options.`;
    return { lines, skipped: { start: rival.annotation.start, why } };
  }
  const withOld = async (): Promise<FileResult> =>
    finish(
      source,
      printer,
      original,
      await addOperators(printer.judge, source.path, original, namesakes),
      lines,
    );
  const first = mentions.find(({ start }) => !namesakes.some(({ scope }) => touches(scope, start)));
  if (!first) return withOld();

  const placed = placeAnnotation(original, text, first.start);
  const placedIn = ({ operators }: Outline): DeclaredOperator[] =>
    operators
      .filter((other) => other.symbol === symbol)
      .slice(namesakes.filter(({ scope }) => scope.start < placed.start).length)
      .slice(0, 1);
  const annotated = layOut(applyEdits(original.source, [placed]));
  const before = keepStatements(annotated, placedIn(annotated));
  // What was put in moves lines down, and no call sideways.
  const moved = new Lines(before.source);
  const added = placed.text.split("\n").length - 1;
  const position: Lines["position"] = (offset) => {
    const { line, character } = moved.position(offset);
    return offset < placed.start + placed.text.length
      ? lines.position(Math.min(offset, placed.start))
      : { line: line - added, character };
  };
  const errors = before.problems.length > 0 ? await errorsOf(source, printer) : {};
  if (errors.report) return errors;
  const [captured, fault] = [capturedUse(before, placedIn(before)), before.problems.at(0)];
  if (captured)
    return {
      lines: { position },
      skipped: { start: captured.link.start, why: `${quote(symbol)} has another meaning here.` },
    };
  if (fault)
    return {
      lines: { position },
      skipped: { start: fault.start, why: `With the annotation: ${fault.message.split("\n")[0]}` },
    };
  const all = before.operators.filter((other) => other.symbol === symbol);
  const conversion = await addOperators(printer.judge, source.path, before, all);
  const [fresh] = placedIn(conversion.outline);
  const isNeeded =
    namesakes.length === 0 || conversion.outline.uses.some((use) => use.operator === fresh);
  return isNeeded ? finish(source, printer, original, conversion, { position }) : withOld();
}

export async function removeFromFile(
  source: SourceFile,
  printer: Printer,
  symbol: string,
  asCalls: boolean,
): Promise<FileResult> {
  if (!mayHaveAnnotation(source.text)) return {};
  const original = layOut(withLineEnding(source.text, "\n"));
  const operators = original.operators.filter((operator) => operator.symbol === symbol);
  const isBroken = source.fault || original.problems.length > 0;
  if (isBroken && (operators.length > 0 || source.text.includes(symbol)))
    return errorsOf(source, printer);
  if (operators.length === 0) return {};
  const conversion = await removeOperators(
    printer.judge,
    source.path,
    original,
    operators,
    asCalls,
  );
  if ("code" in conversion) return refusal(printer, source.path, original, conversion);
  return finish(source, printer, original, conversion);
}

async function errorsOf(source: SourceFile, printer: Printer): Promise<FileResult> {
  const result = await format(source, printer);
  return "report" in result ? result : {};
}

/** `lines` are given for `add`, which leaves a file alone unless it converts something. */
async function finish(
  source: SourceFile,
  printer: Printer,
  original: Outline,
  { outline, count, left }: Conversion,
  lines?: FileResult["lines"],
): Promise<FileResult> {
  if (lines && count === 0) {
    // The compiler agrees to nothing in a file that it cannot parse.
    const errors = left.some(({ reason }) => reason === "unsafe")
      ? await errorsOf(source, printer)
      : {};
    return errors.report ? errors : { left, lines };
  }
  const result = await tidy(printer, source.path, outline, original);
  if (typeof result !== "string") return refusal(printer, source.path, original, result);
  // The file keeps its line endings, so that the way back leaves no trace.
  return {
    text: withLineEnding(result, /^[^\n]*\r\n/.test(source.text) ? "\r\n" : "\n"),
    count,
    left,
    lines,
  };
}
