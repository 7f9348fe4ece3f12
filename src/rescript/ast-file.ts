// Moves the locations in a binary AST from the twin that the compiler parsed to the user's file.
//
// The file is a length, that many bytes of dependencies, the source's path, a newline and the
// marshalled tree. A position is a block of four: file name, line, the line's start in bytes, and
// that start plus the column in UTF-16 units. A location is a block of two positions and a "ghost"
// flag. Nothing else about the tree's shape is needed, so one reader serves every version.
import type { Twin } from "../rewrite/twin.ts";
import { Lines } from "../text/lines.ts";
import { Item, mapValues, MarshalReader, MarshalWriter, UnknownFormat } from "./marshal.ts";

export interface Move {
  /** What the moves need of a twin, so that a tree can be moved back too. */
  twin: Pick<Twin, "code" | "outline" | "sourceStart" | "sourceSpan">;
  twinPath: string;
  sourcePath: string;
}

export function moveAst(file: Buffer, move: Move): Buffer {
  const pathStart = file.length < 4 ? Infinity : 4 + file.readUInt32BE(0);
  const pathLine = Buffer.from(`${move.twinPath}\n`);
  if (!file.subarray(pathStart, pathStart + pathLine.length).equals(pathLine)) {
    throw new UnknownFormat("the source's path is not where it should be");
  }
  const tree = new Mover(new MarshalReader(file.subarray(pathStart + pathLine.length)), move).run(
    true,
  );
  return Buffer.concat([file.subarray(0, pathStart), Buffer.from(`${move.sourcePath}\n`), tree]);
}

/** The editor reads the typed tree in a `.cmt` file. */
export const moveTypedTree = (file: Buffer, move: Move): Buffer =>
  mapValues(file, (reader) => new Mover(reader, move).run(false));

/** Undefined for a file that is not laid out as expected. */
export function sourcePathOf(ast: Buffer): string | undefined {
  const start = ast.length < 4 ? Infinity : 4 + ast.readUInt32BE(0);
  return start < ast.length ? ast.toString("utf8", start, ast.indexOf(10, start)) : undefined;
}

const NOT_A_POSITION = -1;
/** Marks an object that is the twin's path. Positions are marked by their offset in the twin. */
const TWIN_PATH = -2;

/**
 * Copies the tree item by item. One position can end a node and start another, which move to
 * different places, so every use of a position is written out afresh.
 */
class Mover {
  private readonly reader: MarshalReader;
  private readonly writer: MarshalWriter;
  private readonly move: Move;
  private readonly twinPath: Buffer;
  private readonly twinLines: Lines;
  private readonly sourceLines: Lines;
  private readonly lineBytes: number[] = [0];
  /** For each object read: its number in the output, and what it is. */
  private readonly copies: Int32Array;
  private readonly marks: Int32Array;
  private objectsRead = 0;
  private sourcePathObject = -1;

  constructor(reader: MarshalReader, move: Move) {
    this.reader = reader;
    this.writer = new MarshalWriter(2 * reader.bytes.length);
    this.move = move;
    this.twinPath = Buffer.from(move.twinPath);
    this.twinLines = new Lines(move.twin.code);
    this.sourceLines = new Lines(move.twin.outline.source);
    this.copies = new Int32Array(reader.objectCount);
    this.marks = new Int32Array(reader.objectCount);
    const source = Buffer.from(move.twin.outline.source);
    for (let at = source.indexOf(10); at >= 0; at = source.indexOf(10, at + 1)) {
      this.lineBytes.push(at + 1);
    }
  }

  run(needsPositions: boolean): Buffer {
    const { reader } = this;
    for (let pending = 1; pending > 0; pending--) {
      const position = this.takePosition();
      if (position === NOT_A_POSITION) pending += this.copyItem();
      else this.writePosition(this.move.twin.sourceStart(position));
    }
    if (reader.offset !== reader.bytes.length || this.objectsRead !== reader.objectCount) {
      throw new UnknownFormat("its header does not match its content");
    }
    const hasItems = needsPositions && reader.objectCount > 0;
    if (hasItems && this.sourcePathObject < 0 && this.move.twin.outline.uses.length > 0) {
      // A PPX may drop every location, but then it would not keep the compiler's own shape of one.
      if (!reader.bytes.includes("_none_")) throw new UnknownFormat("it holds no positions");
    }
    return this.writer.finish();
  }

  /** Gives the number of fields that are still to be copied. */
  private copyItem(): number {
    const { reader, writer } = this;
    const start = reader.offset;
    const item = reader.next();
    if (item === Item.Integer) writer.raw(reader.bytes, start, reader.offset);
    else if (item === Item.String) this.copyString();
    else if (item === Item.Reference) {
      const target = this.target();
      if (this.marks[target] === TWIN_PATH) this.writeSourcePath();
      else writer.reference(this.copies[target]);
    } else {
      const { tag, value: size } = reader;
      if (size > 0) this.record(NOT_A_POSITION);
      writer.block(tag, size);
      return tag === 0 && size === 3 && this.moveLocation() ? 0 : size;
    }
    return 0;
  }

  private copyString(): void {
    const { bytes, offset: end, value: length } = this.reader;
    if (this.atTwinPath()) {
      this.record(TWIN_PATH);
      return this.writeSourcePath();
    }
    this.record(NOT_A_POSITION);
    const text = length > this.twinPath.length ? bytes.subarray(end - length, end) : undefined;
    if (!text?.includes(this.twinPath)) return this.writer.string(bytes, end - length, end);
    const moved = Buffer.from(this.moveMentions(text.toString()));
    this.writer.string(moved, 0, moved.length);
  }

  /** `%todo` puts "path:line:start-end" into a string, counted as positions are. */
  private moveMentions(text: string): string {
    const [head, ...tails] = text.split(this.move.twinPath);
    const moveNumbers = (_: string, line: string, start: string, end: string): string => {
      const index = Math.min(Number(line), this.twinLines.starts.length) - 1;
      const lineStart = this.twinLines.starts[index];
      const shift = lineStart - Buffer.byteLength(this.twinLines.text.slice(0, lineStart));
      const span = this.move.twin.sourceSpan({ start: +start + shift, end: +end + shift });
      const back = this.lineBytes[index] - this.sourceLines.starts[index];
      return `:${line}:${span.start + back}-${span.end + back}`;
    };
    const moved = tails.map((tail) => tail.replace(/^:([1-9]\d*):(\d+)-(\d+)/, moveNumbers));
    return [head, ...moved].join(this.move.sourcePath);
  }

  /** After the header of a block of three: moves its fields if they are a location's. */
  private moveLocation(): boolean {
    const { reader, objectsRead } = this;
    const { offset } = reader;
    const start = this.takePosition();
    const end = start === NOT_A_POSITION ? start : this.takePosition();
    if (end === NOT_A_POSITION || reader.next() !== Item.Integer) {
      reader.offset = offset;
      this.objectsRead = objectsRead;
      return false;
    }
    const span = this.move.twin.sourceSpan({ start, end });
    this.writePosition(span.start);
    this.writePosition(span.end);
    // Text that the user never wrote should not answer to a hover.
    this.writer.integer(span.isAdded ? 1 : reader.value);
    return true;
  }

  /** If a position in the twin comes next, takes it and gives its offset. */
  private takePosition(): number {
    const { reader, objectsRead } = this;
    const { offset } = reader;
    const item = reader.next();
    let position = NOT_A_POSITION;
    if (item === Item.Reference) position = Math.max(this.marks[this.target()], NOT_A_POSITION);
    else if (item === Item.Block && reader.tag === 0 && reader.value === 4) {
      this.record(NOT_A_POSITION);
      position = this.marks[objectsRead] = this.takePositionFields();
    }
    if (position === NOT_A_POSITION) {
      reader.offset = offset;
      this.objectsRead = objectsRead;
    }
    return position;
  }

  private takePositionFields(): number {
    const { reader } = this;
    const name = reader.next();
    if (name === Item.String && this.atTwinPath()) this.record(TWIN_PATH);
    else if (name !== Item.Reference || this.marks[this.target()] !== TWIN_PATH)
      return NOT_A_POSITION;
    if (reader.next() !== Item.Integer) return NOT_A_POSITION;
    const line = reader.value - 1;
    if (reader.next() !== Item.Integer) return NOT_A_POSITION;
    const lineStart = reader.value;
    if (reader.next() !== Item.Integer) return NOT_A_POSITION;
    const character = reader.value - lineStart;
    // A column of -1 means "the file as a whole"; such a position only has its path changed.
    return line >= 0 && character >= 0
      ? this.twinLines.offset({ line, character })
      : NOT_A_POSITION;
  }

  private writePosition(offset: number): void {
    const { writer } = this;
    const line = this.sourceLines.lineOf(offset);
    writer.block(0, 4);
    this.writeSourcePath();
    writer.integer(line + 1);
    writer.integer(this.lineBytes[line]);
    writer.integer(this.lineBytes[line] + offset - this.sourceLines.starts[line]);
  }

  private writeSourcePath(): void {
    if (this.sourcePathObject >= 0) return this.writer.reference(this.sourcePathObject);
    this.sourcePathObject = this.writer.objectCount;
    const path = Buffer.from(this.move.sourcePath);
    this.writer.string(path, 0, path.length);
  }

  private atTwinPath(): boolean {
    const { bytes, offset, value: length } = this.reader;
    return (
      length === this.twinPath.length && this.twinPath.compare(bytes, offset - length, offset) === 0
    );
  }

  /** Notes the object just read, which is about to be written unless its mark says otherwise. */
  private record(mark: number): void {
    if (this.objectsRead >= this.marks.length) throw new UnknownFormat("it holds too many objects");
    this.copies[this.objectsRead] = this.writer.objectCount;
    this.marks[this.objectsRead++] = mark;
  }

  private target(): number {
    const target = this.objectsRead - this.reader.value;
    if (target < 0 || target >= this.objectsRead) throw new UnknownFormat("it refers to no object");
    return target;
  }
}
