// Turns what ReScript prints about the mirror into messages about the user's files.
import path from "node:path";
import type { Readable } from "node:stream";
import { diagnoseFile } from "../workspace/neighbours.ts";
import { compilerStyleReport } from "../report/for-compiler.ts";
import { repairMessages } from "../report/repair.ts";
import {
  isHeadingRow,
  sourceIn,
  syntaxErrorPlaces,
  withoutColour,
} from "../rescript/messages/reading.ts";
import { outlineOf } from "../rewrite/outline.ts";
import { Twin } from "../rewrite/twin.ts";
import { unlessFailing } from "../system/failure.ts";
import { readSource } from "../system/source-file.ts";
import { isInside } from "../system/walk.ts";
import type { MirrorLayout } from "./layout.ts";
import { annotatedAt, hasErrors } from "./twins.ts";

/** A message in a layout that we do not know only has its paths mended. */
export function mended(layout: MirrorLayout, output: string): string {
  const messages: { file?: string; text: string }[] = [];
  let rows: string[] = [];
  const endMessage = (): void => {
    const file = isHeadingRow(withoutColour(rows[0] ?? ""))
      ? sourceIn(withoutColour(rows[1] ?? ""))
      : undefined;
    const last = messages.at(-1);
    // The syntax errors of one file are explained together.
    if (last && last.file === file) last.text += rows.join("");
    else messages.push({ file, text: rows.join("") });
    rows = [];
  };
  for (const row of output.split(/(?<=\n)/)) {
    if (isHeadingRow(withoutColour(row)) || beginsOtherOutput(row)) endMessage();
    rows.push(row);
  }
  endMessage();
  return layout.withRealPaths(
    messages.map(({ file, text }) => (file ? mendedAbout(layout, file, text) : text)).join(""),
  );
}

/** Every row of the compiler's messages is indented or empty, which a build tool's own are not. */
const beginsOtherOutput = (row: string): boolean => /^\S/.test(withoutColour(row));

function mendedAbout(layout: MirrorLayout, shown: string, text: string): string {
  const file = path.resolve(layout.inMirror(layout.project), shown);
  const own = layout.withRealPaths(file);
  const found = isInside(layout.mirror, file) ? annotatedAt(own) : undefined;
  const messages = text.replaceAll("\r\n", "\n");
  const hasColour = withoutColour(text) !== text;
  if (found && hasErrors(found)) {
    const { errors } = diagnoseFile(found.source, found.outline);
    return compilerStyleReport(shown, found.source.text, errors, hasColour).slice(1);
  }
  if (found) {
    const { outline } = found;
    return repairMessages(messages, { sourcePath: shown, outline, twin: new Twin(outline) });
  }

  // A syntax error in a file without annotations may come from one that was forgotten.
  const places = syntaxErrorPlaces(messages);
  const source = places.length > 0 && unlessFailing(() => readSource(own));
  if (!source) return text;
  const { errors, defersToCompiler } = diagnoseFile(source, outlineOf(source.text), {
    rejected: places,
  });
  return defersToCompiler
    ? text
    : compilerStyleReport(shown, source.text, errors, hasColour).slice(1);
}

/** A program writes a message at one go, so after this long no more of it will come. */
const PAUSE_MILLISECONDS = 50;

/** Mends a stream of output as it comes. It holds a message back until the message has ended. */
export function relay(layout: MirrorLayout, stream: Readable, show: (text: string) => void): void {
  let held = "";
  let pause: NodeJS.Timeout | undefined;
  const release = (length = held.length): void => {
    clearTimeout(pause);
    const ready = held.slice(0, length);
    held = held.slice(length);
    show(mended(layout, ready));
  };
  stream.setEncoding("utf8").on("data", (chunk: string) => {
    held += chunk;
    const rows = held.split(/(?<=\n)/);
    const ready = rows.findLastIndex((row) => row.endsWith("\n") && beginsOtherOutput(row)) + 1;
    release(rows.slice(0, ready).join("").length);
    pause = setTimeout(() => release(held.lastIndexOf("\n") + 1), PAUSE_MILLISECONDS);
  });
  stream.on("end", () => release());
}
