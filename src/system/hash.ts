import type * as Crypto from "node:crypto";
import { loadNow } from "./package.ts";

/** Node's module takes milliseconds to load, and a build with nothing to do hashes nothing. */
export function hashOf(...parts: (string | Buffer)[]): string {
  const hash = loadNow<typeof Crypto>("node:crypto").createHash("sha1");
  for (const part of parts) hash.update(part);
  return hash.digest("hex");
}
