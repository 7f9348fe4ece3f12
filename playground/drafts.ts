// Keeps each source that this tab has opened or edited, so that a reload or Back finds it. The
// address cannot do that alone, since it is written only after a pause, and only up to a size.
const PREFIX = "rescript-infix draft ";

/** Drafts that the browser would not store. These last until the page is left. */
const unstored = new Map<number, string>();
let latestId = 0;

/** A later draft has a greater id, also across reloads. */
export const newDraftId = (): number => (latestId = Math.max(Date.now(), latestId + 1));

/** Storage throws if it is full, or if the user has blocked it. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}

export function keepDraft(id: number, source: string): void {
  unstored.set(id, source);
  withStorage((storage) => {
    // If the new text does not fit, an older one must not be restored in its place.
    storage.removeItem(PREFIX + id);
    storage.setItem(PREFIX + id, source);
    unstored.delete(id);
  });
}

/** The sources by their ids, the latest first. */
export function drafts(): Map<number, string> {
  const stored = (withStorage(Object.entries<string>) ?? [])
    .filter(([key]) => key.startsWith(PREFIX))
    .map(([key, source]): [number, string] => [Number(key.slice(PREFIX.length)), source]);
  return new Map([...stored, ...unstored].toSorted(([a], [b]) => b - a));
}
