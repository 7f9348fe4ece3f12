// Small helpers that Node 20 lacks, or that JavaScript does.

/** As `Map.groupBy`. */
export function groupBy<Item, Key>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** Works out the result once for each argument. */
export function remembered<Key, Result>(work: (key: Key) => Result): (key: Key) => Result {
  const results = new Map<Key, Result>();
  return (key) => (results.has(key) ? results : results.set(key, work(key))).get(key)!;
}

/** The first item for each key. */
export const uniqueBy = <Item>(items: Item[], keyOf: (item: Item) => unknown): Item[] =>
  [...groupBy(items, keyOf).values()].map(([first]) => first);

/** Works out the result when it is first asked for. */
export function once<Result>(work: () => Result): () => Result {
  let made: { result: Result } | undefined;
  return () => (made ??= { result: work() }).result;
}
