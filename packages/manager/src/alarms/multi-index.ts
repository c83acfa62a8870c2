const NOTHING: ReadonlySet<string> = new Set();

/** Finds ids by any of their keys. It lives in memory, and its owner rebuilds it from state. */
export class MultiIndex {
  readonly #idsByKey = new Map<string, Set<string>>();
  readonly #keysById = new Map<string, Set<string>>();

  /** In no order that survives a restart. */
  idsOf(key: string): ReadonlySet<string> {
    return this.#idsByKey.get(key) ?? NOTHING;
  }

  /** The ids that have any of these keys, sorted. */
  find(keys: Iterable<string>): string[] {
    const found = new Set<string>();
    for (const key of keys) for (const id of this.idsOf(key)) found.add(id);
    return [...found].sort();
  }

  add(id: string, keys: Iterable<string>): void {
    for (const key of keys) {
      addTo(this.#idsByKey, key, id);
      addTo(this.#keysById, id, key);
    }
  }

  /** Gives an id exactly these keys, and returns those that it gained or lost. */
  set(id: string, keys: Iterable<string>): string[] {
    const before = this.#keysById.get(id) ?? NOTHING;
    const after = new Set(keys);
    const lost = [...before].filter((key) => !after.has(key));
    const gained = [...after].filter((key) => !before.has(key));
    for (const key of lost) {
      const ids = this.#idsByKey.get(key);
      ids?.delete(id);
      if (ids?.size === 0) this.#idsByKey.delete(key);
    }
    for (const key of gained) addTo(this.#idsByKey, key, id);
    if (after.size > 0) this.#keysById.set(id, after);
    else this.#keysById.delete(id);
    return lost.concat(gained);
  }
}

function addTo(sets: Map<string, Set<string>>, key: string, value: string): void {
  sets.set(key, (sets.get(key) ?? new Set<string>()).add(value));
}
