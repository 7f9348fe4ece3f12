// The names that a file binds, as the parser records them. resolve.ts looks names up in these.
import { firstIndex, type Span } from "../text/lines.ts";

/** The names visible at one point: a list from the newest to the oldest, shared between points. */
export interface Environment {
  parent: Environment | undefined;
  /** The names that this entry binds. `let rec` adds the entry first, and fills this in later. */
  names: Binding[];
  /** The module whose names an `open` or `include` brings in. */
  opened?: ModuleShape;
  isExported: boolean;
}

export interface Binding extends Span {
  name: string;
  /** A module and a constructor may have the same name, so this tells them apart. */
  isModule: boolean;
  /** A module's contents. They are unknown for a functor's parameter or an unpacked module. */
  shape?: ModuleShape;
}

export type ModuleShape =
  /** `{…}`. Its entries run from `last` back to, but not including, `outer`. */
  | { kind: "body"; last: Environment | undefined; outer: Environment | undefined }
  | { kind: "path"; path: string[]; seenFrom: Environment | undefined }
  /** A functor or its application. It has the names of the body, but they are other values. */
  | { kind: "instance"; of: ModuleShape }
  | { kind: "sealed"; inner: ModuleShape; signature: ModuleShape }
  /** With `mayHold`, it has no modules, and no values or constructors but those that pass. */
  | { kind: "unknown"; mayHold?: (name: string) => boolean };

export const UNKNOWN: ModuleShape = { kind: "unknown" };

/** More would take hundreds of megabytes, and only a generated file has them. */
const MOST_RECORDS = 500_000;

export class Bindings {
  /** The names that are visible at the end of the file, or where the parser has got to. */
  last: Environment | undefined;
  /** The values that `external` items bind. */
  readonly externals = new Set<Binding>();
  /** Every constructor that the file declares. Types can choose one that is not in scope. */
  readonly constructors = new Set<string>();
  /** The words in raw JavaScript and in externals' strings. The compiler lets its variables hide them. */
  readonly javaScriptWords = new Set<string>();
  private records = 0;
  /** Each offset at which the visible names change, and the names from there on. */
  private readonly starts: number[] = [];
  private readonly environments: (Environment | undefined)[] = [];

  /** Whether the file has more names than were recorded, so that no answer can be trusted. */
  get isIncomplete(): boolean {
    return this.records > MOST_RECORDS;
  }

  /** Counts a name or an entry, and says whether it may still be recorded. */
  admit(): boolean {
    return ++this.records <= MOST_RECORDS;
  }

  noteJavaScript(text: string): void {
    // `$` ends a word, since the compiler may write our `v` as `v$1`.
    for (const [word] of text.matchAll(/\w+/g)) this.javaScriptWords.add(word);
  }

  at(offset: number): Environment | undefined {
    const { starts } = this;
    return this.environments[firstIndex(starts.length, (index) => starts[index] > offset) - 1];
  }

  /** It forgets what was recorded from `offset` on, since the parser may have gone back. */
  change(offset: number, environment: Environment | undefined): void {
    const { starts, environments } = this;
    while (starts.length > 0 && starts[starts.length - 1] >= offset) {
      starts.pop();
      environments.pop();
    }
    this.last = environment;
    if (environments.length > 0 && environment === environments[environments.length - 1]) return;
    starts.push(offset);
    environments.push(environment);
  }
}

/** The entries from `last` back to, but not including, `outer`. */
export function* entriesOf(last?: Environment, outer?: Environment): Generator<Environment> {
  for (let entry = last; entry && entry !== outer; entry = entry.parent) yield entry;
}
