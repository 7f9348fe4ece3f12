import fs from "node:fs";

export const stampFrom = ({ ino, mtimeMs, ctimeMs, size }: fs.Stats): string =>
  `${ino} ${mtimeMs} ${ctimeMs} ${size}`;

/** A fingerprint that changes whenever the file does. Undefined for a missing file. */
export function stampOf(file: string): string | undefined {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  return stats && stampFrom(stats);
}

/** A file this young could be saved again with the same stamp, so its stamp must not be kept. */
export const isYoung = ({ ctimeMs }: fs.Stats): boolean => Date.now() - ctimeMs <= 30;
