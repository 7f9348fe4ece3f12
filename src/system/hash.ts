import type * as Crypto from "node:crypto";
import { loadNow } from "./package.ts";

/** Loads `node:crypto` on first use. That takes milliseconds, and an idle build never hashes. */
export function hashOf(...parts: (string | Buffer)[]): string {
  const hash = loadNow<typeof Crypto>("node:crypto").createHash("sha1");
  for (const part of parts) hash.update(part);
  return hash.digest("hex");
}
