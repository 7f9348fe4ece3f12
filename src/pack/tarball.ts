// A package's tarball, as a list of entries in memory.
import { buffer } from "node:stream/consumers";
import { gunzipSync, gzipSync } from "node:zlib";
import { extract, pack, type Header } from "tar-stream";

export interface Entry {
  header: Header;
  content: Buffer;
}

/** The entry's path in the package: `package/src/A.res` gives `src/A.res`. */
export const pathOf = ({ header }: Entry): string => header.name.replace(/^[^/]*\//, "");

export async function readTarball(bytes: Buffer): Promise<Entry[]> {
  const reader = extract();
  reader.end(gunzipSync(bytes));
  const entries: Entry[] = [];
  for await (const entry of reader)
    entries.push({ header: entry.header, content: await buffer(entry) });
  return entries;
}

export async function writeTarball(entries: Entry[]): Promise<Buffer> {
  const writer = pack();
  // Drop the extended header, which holds the old size. The writer makes a new one if needed.
  for (const { header, content } of entries) writer.entry({ ...header, pax: null }, content);
  writer.finalize();
  return gzipSync(await buffer(writer), { level: 9 });
}
