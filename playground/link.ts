// Puts a source into a URL's fragment and takes it out again. The format is gzip in base64url:
// its checksum shows any damage, and unlike lz-string it can be stopped partway through unpacking.
const PREFIX = "#source=";
const LONGEST_FRAGMENT = 32_000;
const MOST_SOURCE_BYTES = 100_000;

const TOO_LARGE = "This link holds more than the playground takes, so it was not opened.";
const DAMAGED = "This link is damaged, so it was not opened. Check that all of it was copied.";

/** Undefined for a source that is too large for a link. */
export async function fragmentFor(source: string): Promise<string | undefined> {
  const text = new Blob([source]);
  if (text.size > MOST_SOURCE_BYTES) return undefined;
  const packed = new Response(text.stream().pipeThrough(new CompressionStream("gzip")));
  const bytes = new Uint8Array(await packed.arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const fragment = PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return fragment.length > LONGEST_FRAGMENT ? undefined : fragment;
}

export async function sourceIn(fragment: string): Promise<{ source: string } | { fault: string }> {
  if (fragment.length > LONGEST_FRAGMENT) return { fault: TOO_LARGE };
  if (!fragment.startsWith(PREFIX)) return { fault: DAMAGED };
  try {
    const base64 = fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
    const packed = new Blob([Uint8Array.from(atob(base64), (char) => char.charCodeAt(0))]);
    const reader = packed.stream().pipeThrough(new DecompressionStream("gzip")).getReader();
    const chunks: BlobPart[] = [];
    for (let size = 0; size <= MOST_SOURCE_BYTES;) {
      const { done, value } = await reader.read();
      if (done) return { source: await new Blob(chunks).text() };
      chunks.push(value);
      size += value.length;
    }
    return { fault: TOO_LARGE };
  } catch {
    return { fault: DAMAGED };
  }
}
