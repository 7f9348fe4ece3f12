// Reads and decodes source files: UTF-8, or UTF-16 with a byte-order mark.
import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import { mayHaveAnnotation } from "../scope/quick-check.ts";
import { problem, type Problem } from "../text/problem.ts";
import { attempt } from "./failure.ts";

export interface SourceFile {
  /** As the user gave it, for messages. */
  path: string;
  bytes: Buffer;
  /** The text, without a byte-order mark. With a `fault`, it serves only to show that fault. */
  text: string;
  fault?: Problem;
  /** Whether it was read from `path`, and not from standard input, for instance. */
  isOnDisk?: boolean;
}

export const SOURCE_EXTENSIONS = [".res", ".resi"];

export const isSourcePath = (path: string): boolean =>
  SOURCE_EXTENSIONS.some((extension) => path.endsWith(extension));

export const readText = (path: string): string =>
  attempt(`read ${path}`, () => fs.readFileSync(path, "utf8"));

/** The quick check on a saved file. Its words are ASCII, so the file need not be decoded. */
export const mayBeAnnotated = (file: string): boolean =>
  mayHaveAnnotation(fs.readFileSync(file, "latin1"));

export function readSource(path: string): SourceFile {
  const bytes = attempt(`read ${path}`, () => fs.readFileSync(path));
  return { ...decodeSource(path, bytes), isOnDisk: true };
}

export function decodeSource(path: string, bytes: Buffer): SourceFile {
  const refuse = (text: string, at: number, message: string): SourceFile => {
    const span = { start: at, end: Math.min(at + 1, text.length) };
    return { path, bytes, text, fault: problem("encoding", span, message, "Save it as UTF-8.") };
  };

  const mark = bytes.toString("hex", 0, 2);
  if (mark === "fffe" || mark === "feff") {
    const units = Buffer.from(bytes.subarray(2, bytes.length & ~1));
    const text = (mark === "feff" ? units.swap16() : units).toString("utf16le");
    const broken = bytes.length % 2 === 1 ? text.length : text.search(/\p{Cs}|\0/u);
    if (broken < 0) return { path, bytes, text };
    return refuse(text, broken, "This file is not UTF-8, and not valid UTF-16 either.");
  }

  const body = bytes.toString("hex", 0, 3) === "efbbbf" ? bytes.subarray(3) : bytes;
  const text = body.toString();
  if (!isUtf8(body)) return refuse(text, firstBadCharacter(body, text), "This file is not UTF-8.");
  const zero = body.subarray(0, 2).indexOf(0);
  if (zero < 0) return { path, bytes, text };
  const message = "This file is not UTF-8: it looks like UTF-16 without a byte-order mark.";
  return refuse(text, zero, message);
}

export const byteOrderMarkOf = ({ bytes }: SourceFile): string =>
  /^(efbbbf|fffe|feff)/.test(bytes.toString("hex", 0, 3)) ? "\ufeff" : "";

/** Encodes `text` as `file` was saved. */
export function encodedLike({ bytes }: SourceFile, text: string): Buffer {
  if (!(bytes[0] >= 0xfe)) return Buffer.from(text);
  const units = Buffer.from(text, "utf16le");
  return bytes[0] === 0xfe ? units.swap16() : units;
}

/** The offset of the first invalid character. A search for U+FFFD could find a genuine one. */
function firstBadCharacter(bytes: Buffer, text: string): number {
  const again = Buffer.from(text);
  let at = 0;
  while (at < bytes.length && bytes[at] === again[at]) at++;
  while (at > 0 && (again[at] & 0xc0) === 0x80) at--;
  return again.toString("utf8", 0, at).length;
}
