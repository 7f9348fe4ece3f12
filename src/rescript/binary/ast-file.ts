// Moves the locations in a binary AST from the twin that the compiler parsed to the user's file.
//
// The file is a length, that many bytes of dependencies, the source's path, a newline and the
// marshalled tree. A position is a block of four: file name, line, the line's start in bytes, and
// that start plus the column in UTF-16 units. A location is a block of two positions and a "ghost"
// flag. Nothing else about the tree's shape is needed, so one reader serves every version.
import type { Twin } from "../../rewrite/twin.ts";
import { Lines, type Range } from "../../text/lines.ts";
import {
  BLOCK,
  blockHeader,
  Copy,
  INTEGER,
  mapValues,
  readItems,
  REFERENCE,
  STRING,
  stringAt,
  UnknownFormat,
} from "./marshal.ts";
import type { Items } from "./marshal.ts";

export interface Move {
  /** The two texts, and the map from `code` to `source`. Swap them to move a tree to the twin. */
  twin: Pick<Twin, "code" | "source" | "sourceStart" | "sourceSpan">;
  twinPath: string;
  sourcePath: string;
}

export function moveAst(file: Buffer, move: Move & { twin: Twin }): Buffer {
  const pathStart = file.length < 4 ? Infinity : 4 + file.readUInt32BE(0);
  const pathLine = Buffer.from(`${move.twinPath}\n`);
  if (!file.subarray(pathStart, pathStart + pathLine.length).equals(pathLine)) {
    throw new UnknownFormat("the source's path is not where it should be");
  }
  const items = readItems(file.subarray(pathStart + pathLine.length));
  const tree = new Mover(items, move).run(move.twin.outline.uses.length > 0);
  return Buffer.concat([file.subarray(0, pathStart), Buffer.from(`${move.sourcePath}\n`), tree]);
}

/** Moves the typed tree of a `.cmt` file, which is what the editor reads. */
export const moveTypedTree = (file: Buffer, move: Move): Buffer =>
  mapValues(file, (items) => new Mover(items, move).run(false));

/** Marks the locations of a typed tree that have one of `ranges` in `sourcePath` as ghosts. */
export function withGhosts(file: Buffer, sourcePath: string, ranges: Range[]): Buffer {
  // Numbers are much quicker keys than strings, and this is tried for every location.
  const lineCount = ranges.reduce((most, { start }) => Math.max(most, start.line + 2), 0);
  const keyOf = (line: number, column: number): number => column * lineCount + line;
  const ends = new Map(
    ranges.map(({ start, end }) => [keyOf(start.line + 1, start.character), end.character]),
  );
  // A ghost flag is one byte, so nothing has to be copied or renumbered.
  return mapValues(Buffer.from(file), (items) => {
    const { bytes, kinds, values, starts } = items;
    const resolved = (index: number): number =>
      kinds[index] === REFERENCE ? values[index] : index;
    const isPosition = (index: number): boolean =>
      kinds[index] === BLOCK && values[index] === POSITION;
    const column = (position: number): number => values[position + 4] - values[position + 3];
    for (let index = -1; (index = values.indexOf(LOCATION, index + 1)) >= 0;) {
      if (kinds[index] !== BLOCK) continue;
      const start = resolved(index + 1);
      const endColumn =
        isPosition(start) &&
        values[start + 2] < lineCount &&
        ends.get(keyOf(values[start + 2], column(start)));
      if (!endColumn) continue;
      const second = index + (start === index + 1 ? 6 : 2);
      const [end, name] = [resolved(second), resolved(start + 1)];
      const ghost = second + (end === second ? 5 : 1);
      const isWanted =
        isPosition(end) &&
        values[end + 2] === values[start + 2] &&
        column(end) === endColumn &&
        kinds[name] === STRING &&
        stringAt(items, name).toString() === sourcePath;
      if (isWanted && kinds[ghost] === INTEGER) bytes[starts[ghost]] = TRUE;
    }
    return bytes;
  });
}

/** The source that an AST was made from. Undefined for a file in another format. */
export function sourcePathOf(ast: Buffer): string | undefined {
  const start = ast.length < 4 ? Infinity : 4 + ast.readUInt32BE(0);
  return start < ast.length ? ast.toString("utf8", start, ast.indexOf(10, start)) : undefined;
}

const POSITION = blockHeader(0, 4);
const LOCATION = blockHeader(0, 3);

/** The marshalled form of `true`. */
const TRUE = 0x41;

const ORDINARY = -1;
/** Marks an item that is the twin's path; see `Mover.meanings`. */
const TWIN_PATH = -2;

/**
 * Copies a tree with its positions moved. One shared position can end a node and start another, and
 * the two may move to different places. So every reference to a position is replaced, and positions
 * that land in the same place are shared again.
 */
class Mover {
  private readonly copy: Copy;
  private readonly twinPath: Buffer;
  private readonly twinLines: Lines;
  private readonly sourceLines: Lines;
  private readonly lineBytes: number[] = [0];
  /** For each item seen so far: ORDINARY, TWIN_PATH, or a position's offset in the twin. */
  private readonly meanings: Int32Array;
  /** For each source offset that has been written as a position, its object number in the copy. */
  private readonly positions = new Map<number, number>();
  private sourcePath: number | undefined;

  constructor(
    private readonly items: Items,
    private readonly move: Move,
  ) {
    this.copy = new Copy(items);
    this.twinPath = Buffer.from(move.twinPath);
    this.twinLines = new Lines(move.twin.code);
    this.sourceLines = new Lines(move.twin.source);
    this.meanings = new Int32Array(items.count).fill(ORDINARY);
    const source = Buffer.from(move.twin.source);
    for (let at = source.indexOf(10); at >= 0; at = source.indexOf(10, at + 1)) {
      this.lineBytes.push(at + 1);
    }
  }

  run(needsPositions: boolean): Buffer {
    const { bytes, count, kinds, values } = this.items;
    const { meanings } = this;
    const pathLength = this.twinPath.length;
    for (let index = 0; index < count;) {
      const kind = kinds[index];
      const value = values[index];
      if (kind === BLOCK && value === LOCATION) index = this.moveLocation(index);
      else if (
        (kind === BLOCK && value === POSITION) ||
        (kind === REFERENCE && meanings[value] !== ORDINARY) ||
        (kind === STRING && value >= pathLength)
      )
        index = this.moveItem(index);
      else index++;
    }
    const hasObjects = kinds[0] !== INTEGER && count > 1;
    if (needsPositions && hasObjects && this.sourcePath === undefined) {
      // Finding no position is fine only if a PPX replaced them all by the compiler's `_none_`.
      if (!bytes.includes("_none_")) throw new UnknownFormat("it holds no positions");
    }
    return this.copy.finish();
  }

  /** Moves the location at `index`, if it is one. Gives the next index, as `moveItem` does. */
  private moveLocation(index: number): number {
    const { kinds, values } = this.items;
    const start = this.meaningOf(index + 1);
    if (start < 0) return index + 1;
    const second = index + (kinds[index + 1] === BLOCK ? 6 : 2);
    const end = this.meaningOf(second);
    const ghost = second + (kinds[second] === BLOCK ? 5 : 1);
    if (end < 0 || kinds[ghost] !== INTEGER) return index + 1;
    const span = this.move.twin.sourceSpan({ start, end });
    this.copy.replace(index + 1, ghost + 1);
    this.writePosition(span.start);
    this.writePosition(span.end);
    // Mark text that only the twin has as a ghost, so that a hover never finds it.
    this.copy.integer(span.isAdded ? 1 : values[ghost]);
    return ghost + 1;
  }

  private moveItem(index: number): number {
    const meaning = this.meaningOf(index);
    const kind = this.items.kinds[index];
    const text = kind === STRING ? stringAt(this.items, index) : undefined;
    if (meaning === ORDINARY && !text?.includes(this.twinPath)) return index + 1;
    const end = index + (kind === BLOCK ? 5 : 1);
    this.copy.replace(index, end);
    if (meaning === TWIN_PATH) this.writeSourcePath();
    else if (text) this.copy.string(Buffer.from(this.moveMentions(text.toString())));
    else this.writePosition(this.move.twin.sourceStart(meaning));
    return end;
  }

  private meaningOf(index: number): number {
    const { kinds, values } = this.items;
    const kind = kinds[index];
    if (kind === REFERENCE) return this.meanings[values[index]];
    if (kind === STRING && this.twinPath.equals(stringAt(this.items, index)))
      return (this.meanings[index] = TWIN_PATH);
    if (kind !== BLOCK || values[index] !== POSITION) return ORDINARY;
    const isPosition =
      kinds[index + 1] !== BLOCK &&
      this.meaningOf(index + 1) === TWIN_PATH &&
      kinds[index + 2] === INTEGER &&
      kinds[index + 3] === INTEGER &&
      kinds[index + 4] === INTEGER;
    const line = values[index + 2] - 1;
    const character = values[index + 4] - values[index + 3];
    // A column of -1 means "the file as a whole"; such a position only has its path changed.
    if (!isPosition || line < 0 || character < 0) return ORDINARY;
    return (this.meanings[index] = this.twinLines.offset({ line, character }));
  }

  /** Moves the "path:line:start-end" that `%todo` puts into a string. */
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

  private writePosition(offset: number): void {
    const { copy } = this;
    const written = this.positions.get(offset);
    if (written !== undefined) return copy.reference(written);
    const line = this.sourceLines.lineOf(offset);
    this.positions.set(offset, copy.smallBlock(0, 4));
    this.writeSourcePath();
    copy.integer(line + 1);
    copy.integer(this.lineBytes[line]);
    copy.integer(this.lineBytes[line] + offset - this.sourceLines.starts[line]);
  }

  private writeSourcePath(): void {
    if (this.sourcePath !== undefined) this.copy.reference(this.sourcePath);
    else this.sourcePath = this.copy.string(Buffer.from(this.move.sourcePath));
  }
}
