import fs from "node:fs";
import { errorCode, Failure, reasonOf } from "./failure.ts";

export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/**
 * Writes to standard output without `process.stdout`, whose streams are slow to load. A reader
 * that has gone, as in `| head`, is no error.
 */
export function print(content: string | Uint8Array): void {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  for (let written = 0; written < bytes.length;) {
    try {
      written += fs.writeSync(1, bytes, written);
    } catch (error) {
      if (errorCode(error) === "EPIPE") return;
      if (errorCode(error) === "EAGAIN") pause(1);
      else throw new Failure(`Cannot write to standard output: ${reasonOf(error)}.`);
    }
  }
}

export const stderrHasColour = (): boolean =>
  process.stderr.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== "dumb";

export function printError(text: string): void {
  if (text === "") return;
  // Ignore write errors, since there is nowhere left to report them.
  if (process.stderr.listenerCount("error") === 0) process.stderr.on("error", () => {});
  process.stderr.write(text);
}

export async function readStandardInput(): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of process.stdin) chunks.push(chunk as Buffer);
  return Buffer.concat(chunks);
}
