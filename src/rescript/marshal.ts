// The part of OCaml's Marshal format that a syntax tree uses: integers, strings, blocks and
// references back to an earlier string or block. Values follow one another in prefix order.

export class UnknownFormat extends Error {}

const MAGIC = 0x8495a6be;
const HEADER_LENGTH = 20;

export const Item = { Integer: 0, String: 1, Block: 2, Reference: 3 } as const;

/** Of the value that `bytes` start with. */
function marshalledLength(bytes: Buffer): number {
  if (bytes.length < HEADER_LENGTH || bytes.readUInt32BE(0) !== MAGIC) {
    throw new UnknownFormat("it does not start with the expected magic number");
  }
  return HEADER_LENGTH + bytes.readUInt32BE(4);
}

const TAG_LENGTH = "Caml1999T022".length;

/** For a file that is a run of tags and marshalled values, as a `.cmt` file is. */
export function mapValues(file: Buffer, change: (reader: MarshalReader) => Buffer): Buffer {
  const parts: Buffer[] = [];
  for (let rest = file; rest.length > 0;) {
    const isTag = rest.toString("latin1", 0, 4) === "Caml";
    const part = rest.subarray(0, isTag ? TAG_LENGTH : marshalledLength(rest));
    parts.push(isTag ? part : change(new MarshalReader(part)));
    rest = rest.subarray(part.length);
  }
  return Buffer.concat(parts);
}

export const mapStrings = (file: Buffer, change: (text: Buffer) => Buffer): Buffer =>
  mapValues(file, (reader) => {
    const { bytes } = reader;
    const writer = new MarshalWriter(bytes.length);
    while (reader.offset < bytes.length) {
      const start = reader.offset;
      const item = reader.next();
      if (item === Item.String) {
        const text = change(bytes.subarray(reader.offset - reader.value, reader.offset));
        writer.string(text, 0, text.length);
      } else if (item === Item.Block) writer.block(reader.tag, reader.value);
      else writer.raw(bytes, start, reader.offset);
    }
    return writer.finish();
  });

export class MarshalReader {
  readonly bytes: Buffer;
  readonly objectCount: number;
  offset: number;
  /** The integer, the string's length, the block's size, or how many objects back the target is. */
  value = 0;
  tag = 0;

  constructor(bytes: Buffer) {
    const length = marshalledLength(bytes);
    this.bytes = bytes;
    this.offset = HEADER_LENGTH;
    this.objectCount = bytes.readUInt32BE(8);
    if (length !== bytes.length || this.objectCount > length) {
      throw new UnknownFormat("its header does not match its size");
    }
  }

  /** Reads one item, but not a block's fields. A string's bytes end at `offset`. */
  next(): number {
    const code = this.unsigned(1);
    if (code >= 0x80) {
      this.tag = code & 0xf;
      this.value = (code >> 4) & 7;
      return Item.Block;
    }
    if (code >= 0x40) {
      this.value = code & 0x3f;
      return Item.Integer;
    }
    if (code >= 0x20) return this.string(code & 0x1f);
    if (code <= 2) {
      const unused = 32 - (8 << code);
      this.value = (this.unsigned(1 << code) << unused) >> unused;
      return Item.Integer;
    }
    if (code === 3) {
      // Only ever copied, so the value is not needed.
      this.skip(8);
      this.value = NaN;
      return Item.Integer;
    }
    if (code <= 6) {
      this.value = this.unsigned(1 << (code - 4));
      return Item.Reference;
    }
    if (code === 8) {
      const header = this.unsigned(4);
      this.tag = header & 0xff;
      this.value = header >>> 10;
      return Item.Block;
    }
    if (code === 9 || code === 10) return this.string(this.unsigned(code === 9 ? 1 : 4));
    throw new UnknownFormat(`it holds a value of kind 0x${code.toString(16)}`);
  }

  private string(length: number): number {
    this.skip(length);
    this.value = length;
    return Item.String;
  }

  private unsigned(width: number): number {
    const start = this.skip(width);
    let value = 0;
    for (let at = start; at < start + width; at++) value = value * 256 + this.bytes[at];
    return value;
  }

  private skip(length: number): number {
    const start = this.offset;
    this.offset += length;
    if (this.offset > this.bytes.length) throw new UnknownFormat("it ends early");
    return start;
  }
}

export class MarshalWriter {
  /** Strings and non-empty blocks are numbered as they are written. */
  objectCount = 0;
  private bytes: Buffer;
  private length = HEADER_LENGTH;
  /** The heap that the reader must set aside, on 32-bit and 64-bit machines. */
  private words32 = 0;
  private words64 = 0;

  constructor(expectedLength: number) {
    this.bytes = Buffer.allocUnsafe(expectedLength + HEADER_LENGTH);
  }

  integer(value: number): void {
    if (value >= 0 && value < 0x40) this.coded(0x40 | value, 0, 0);
    else if (value >= -0x8000 && value < 0x8000) this.coded(1, value, 2);
    else this.coded(2, value, 4);
  }

  block(tag: number, size: number): void {
    if (tag < 16 && size < 8) this.coded(0x80 | (size << 4) | tag, 0, 0);
    else this.coded(8, (size << 10) | tag, 4);
    if (size > 0) this.count(size, size);
  }

  string(from: Buffer, start: number, end: number): void {
    const length = end - start;
    if (length < 0x20) this.coded(0x20 | length, 0, 0);
    else this.coded(10, length, 4);
    this.raw(from, start, end);
    this.count((length + 4) >> 2, (length + 8) >> 3);
  }

  reference(object: number): void {
    const distance = this.objectCount - object;
    if (distance < 0x100) this.coded(4, distance, 1);
    else if (distance < 0x10000) this.coded(5, distance, 2);
    else this.coded(6, distance, 4);
  }

  raw(from: Buffer, start: number, end: number): void {
    this.reserve(end - start);
    for (let at = start; at < end; at++) this.bytes[this.length++] = from[at];
  }

  finish(): Buffer {
    const header = [
      MAGIC,
      this.length - HEADER_LENGTH,
      this.objectCount,
      this.words32,
      this.words64,
    ];
    header.forEach((field, index) => this.bytes.writeUInt32BE(field, index * 4));
    return this.bytes.subarray(0, this.length);
  }

  private count(words32: number, words64: number): void {
    this.objectCount++;
    this.words32 += 1 + words32;
    this.words64 += 1 + words64;
  }

  private coded(code: number, value: number, width: number): void {
    this.reserve(5);
    this.bytes[this.length++] = code;
    for (let shift = 8 * (width - 1); shift >= 0; shift -= 8)
      this.bytes[this.length++] = value >> shift;
  }

  private reserve(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    const larger = Buffer.allocUnsafe(2 * (this.length + more));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }
}
