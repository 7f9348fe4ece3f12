import type * as Crypto from "node:crypto";
import { loadNow } from "./package.ts";

/** Loads `node:crypto` on first use. That takes milliseconds, and most commands never hash. */
export const hashOf = (text: string): string =>
  loadNow<typeof Crypto>("node:crypto").createHash("sha1").update(text).digest("hex");
