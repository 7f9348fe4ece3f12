import type * as Crypto from "node:crypto";

/** Node's module takes milliseconds to load, and a build with nothing to do hashes nothing. */
export function hashOf(...parts: (string | Buffer)[]): string {
  const hash = (require("node:crypto") as typeof Crypto).createHash("sha1");
  for (const part of parts) hash.update(part);
  return hash.digest("hex");
}
