// The part of OCaml's Marshal format that a syntax tree uses: integers, strings, blocks and
// references back to an earlier string or block. Each block is followed by its fields, depth first.
//
// A short build ends before V8 has optimised anything. So the two loops that see every item use
// only local variables and typed arrays.
import { Failure } from "../../system/failure.ts";

export class UnknownFormat extends Failure {}

const MAGIC = 0x8495a6be;
const HEADER_LENGTH = 20;
const TAG_LENGTH = "Caml1999T022".length;

export const INTEGER = 0;
export const STRING = 1;
export const BLOCK = 2;
export const REFERENCE = 3;

export const blockHeader = (tag: number, size: number): number => (size << 10) | tag;

/** One marshalled value, item by item. A block's fields are the items after it. */
export interface Items {
  bytes: Buffer;
  count: number;
  kinds: Uint8Array;
  /** The integer, the string's length, the `blockHeader`, or the index of the item referred to. */
  values: Int32Array;
  /** The offset of each item in `bytes`, followed by the end of the last. */
  starts: Int32Array;
}

/** The length of the value at the start of `bytes`, with its header. */
function marshalledLength(bytes: Buffer): number {
  if (bytes.length < HEADER_LENGTH || bytes.readUInt32BE(0) !== MAGIC) {
    throw new UnknownFormat("it does not start with the expected magic number");
  }
  return HEADER_LENGTH + bytes.readUInt32BE(4);
}

/** For each code below 11, the item's kind and the width of its number in bytes. 7 is unused. */
const KINDS = [...Array(4).fill(INTEGER), ...Array(3).fill(REFERENCE), -1, BLOCK, STRING, STRING];
const WIDTHS = [1, 2, 4, 8, 1, 2, 4, 0, 4, 1, 4];

export function readItems(bytes: Buffer): Items {
  const length = marshalledLength(bytes);
  const objectCount = bytes.readUInt32BE(8);
  if (length !== bytes.length || objectCount > length)
    throw new UnknownFormat("its header does not match its size");
  const kinds = new Uint8Array(length);
  const values = new Int32Array(length);
  const starts = new Int32Array(length);
  const objects = new Int32Array(objectCount);
  let count = 0;
  let objectsRead = 0;
  let at = HEADER_LENGTH;

  for (let pending = 1; pending > 0; pending--) {
    if (at >= length) throw new UnknownFormat("it ends early");
    starts[count] = at;
    const code = bytes[at++];
    let kind = INTEGER;
    let value = 0;
    if (code >= 0x80) {
      kind = BLOCK;
      value = ((code & 0x70) << 6) | (code & 0xf);
    } else if (code >= 0x40) value = code & 0x3f;
    else if (code >= 0x20) {
      kind = STRING;
      value = code & 0x1f;
    } else {
      kind = KINDS[code];
      if (!(kind >= 0)) throw new UnknownFormat(`it holds a value of kind 0x${code.toString(16)}`);
      // Integers are signed. A 64-bit one overflows here, but only its bytes are ever copied.
      if (kind === INTEGER && bytes[at] >= 0x80) value = -1;
      for (const end = at + WIDTHS[code]; at < end;) value = (value << 8) | bytes[at++];
      if (value < 0 && kind !== INTEGER) throw new UnknownFormat("it holds an impossible size");
    }

    if (kind === REFERENCE) {
      if (value < 1 || value > objectsRead) throw new UnknownFormat("it refers to no object");
      value = objects[objectsRead - value];
    } else if (kind === STRING) {
      at += value;
      objects[objectsRead++] = count;
    } else if (kind === BLOCK && value >> 10 > 0) {
      pending += value >> 10;
      objects[objectsRead++] = count;
    }
    kinds[count] = kind;
    values[count++] = value;
  }
  if (at !== length || objectsRead !== objectCount)
    throw new UnknownFormat("its header does not match its content");
  starts[count] = at;
  return { bytes, count, kinds, values: values.subarray(0, count), starts };
}

export const stringAt = ({ bytes, starts, values }: Items, index: number): Buffer =>
  bytes.subarray(starts[index + 1] - values[index], starts[index + 1]);

/** Changes each value in a file made of version tags and values, as a `.cmt` file is. */
export function mapValues(file: Buffer, change: (items: Items) => Buffer): Buffer {
  const parts: Buffer[] = [];
  for (let rest = file; rest.length > 0;) {
    const isTag = rest.toString("latin1", 0, 4) === "Caml";
    const part = rest.subarray(0, isTag ? TAG_LENGTH : marshalledLength(rest));
    parts.push(isTag ? part : change(readItems(part)));
    rest = rest.subarray(part.length);
  }
  return Buffer.concat(parts);
}

export const mapStrings = (file: Buffer, change: (text: Buffer) => Buffer): Buffer =>
  mapValues(file, (items) => {
    const copy = new Copy(items);
    for (let index = 0; index < items.count; index++) {
      if (items.kinds[index] !== STRING) continue;
      copy.replace(index, index + 1);
      copy.string(change(stringAt(items, index)));
    }
    return copy.finish();
  });

/** The most bytes that one item can grow to, not counting a string's text: a whole position. */
const MOST_PER_ITEM = 25;

/** A copy of a value, with some of its items replaced, in order. */
export class Copy {
  /** Strings and non-empty blocks are numbered as they are written. */
  objectCount = 0;
  /** For each item that is an object, its number in the copy. */
  private readonly numbers: Int32Array;
  private next = 0;
  private bytes: Buffer;
  private length = HEADER_LENGTH;
  /** The heap words that OCaml must allocate to read the copy, on 32-bit and 64-bit machines. */
  private words32 = 0;
  private words64 = 0;

  constructor(private readonly items: Items) {
    this.numbers = new Int32Array(items.count);
    this.bytes = Buffer.allocUnsafe(items.bytes.length + MOST_PER_ITEM * items.count);
  }

  /** Copies the items before `first`, and skips to `end`. The next writes replace the skipped. */
  replace(first: number, end: number): void {
    const { bytes: from, kinds, values, starts } = this.items;
    const { bytes, numbers } = this;
    for (let index = this.next; index < first; index++) {
      const kind = kinds[index];
      const value = values[index];
      if (kind === REFERENCE) {
        this.reference(numbers[value]);
        continue;
      }
      let { length } = this;
      for (let at = starts[index], last = starts[index + 1]; at < last;)
        bytes[length++] = from[at++];
      this.length = length;
      if (kind === STRING) numbers[index] = this.countString(value);
      else if (kind === BLOCK && value >> 10 > 0)
        numbers[index] = this.count(value >> 10, value >> 10);
    }
    numbers[first] = this.objectCount;
    this.next = end;
  }

  integer(value: number): void {
    if (value >= 0 && value < 0x40) this.bytes[this.length++] = 0x40 | value;
    else if (value >= -0x8000 && value < 0x8000) this.coded(1, value, 2);
    else this.coded(2, value, 4);
  }

  /** Writes a one-byte block header (tag up to 15, size up to 7), and gives its object number. */
  smallBlock(tag: number, size: number): number {
    this.bytes[this.length++] = 0x80 | (size << 4) | tag;
    return this.count(size, size);
  }

  /** Writes a string, and gives its object number. */
  string(text: Buffer): number {
    const { bytes: from, count, starts } = this.items;
    const toCome = from.length - starts[this.next] + MOST_PER_ITEM * (count - this.next + 2);
    if (this.length + text.length + toCome > this.bytes.length)
      this.bytes = Buffer.concat([this.bytes], 2 * (this.length + text.length + toCome));
    this.coded(10, text.length, 4);
    this.length += text.copy(this.bytes, this.length);
    return this.countString(text.length);
  }

  reference(object: number): void {
    const distance = this.objectCount - object;
    if (distance < 0x100) this.coded(4, distance, 1);
    else if (distance < 0x10000) this.coded(5, distance, 2);
    else this.coded(6, distance, 4);
  }

  finish(): Buffer {
    this.replace(this.items.count, this.items.count);
    const { length, objectCount, words32, words64 } = this;
    const header = [MAGIC, length - HEADER_LENGTH, objectCount, words32, words64];
    header.forEach((field, index) => this.bytes.writeUInt32BE(field, index * 4));
    return this.bytes.subarray(0, length);
  }

  private countString(length: number): number {
    return this.count((length + 4) >> 2, (length + 8) >> 3);
  }

  private count(words32: number, words64: number): number {
    this.words32 += 1 + words32;
    this.words64 += 1 + words64;
    return this.objectCount++;
  }

  private coded(code: number, value: number, width: number): void {
    const { bytes } = this;
    let { length } = this;
    bytes[length++] = code;
    for (let shift = 8 * (width - 1); shift >= 0; shift -= 8) bytes[length++] = value >> shift;
    this.length = length;
  }
}
