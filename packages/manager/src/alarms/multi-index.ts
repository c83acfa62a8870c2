/** Most entries have one value, and a set for each would cost more than all else. */
class MultiMap {
  readonly #values = new Map<string, string | Set<string>>();

  get(key: string): string[] {
    const values = this.#values.get(key) ?? [];
    return typeof values === 'string' ? [values] : [...values];
  }

  hasKey(key: string): boolean {
    return this.#values.has(key);
  }

  has(key: string, value: string): boolean {
    const values = this.#values.get(key);
    return typeof values === 'object' ? values.has(value) : values === value;
  }

  add(key: string, value: string): void {
    const values = this.#values.get(key);
    if (values === undefined) this.#values.set(key, value);
    else if (typeof values === 'object') values.add(value);
    else if (values !== value) this.#values.set(key, new Set([values, value]));
  }

  delete(key: string, value: string): void {
    const values = this.#values.get(key);
    if (typeof values === 'object') values.delete(value);
    const isEmpty = typeof values === 'object' ? values.size === 0 : values === value;
    if (isEmpty) this.#values.delete(key);
  }
}

/** Finds ids by any of their keys. It lives in memory, and its owner rebuilds it from state. */
export class MultiIndex {
  readonly #idsByKey = new MultiMap();
  readonly #keysById = new Map<string, string[]>();

  /** In no order that survives a restart. */
  idsOf(key: string): string[] {
    return this.#idsByKey.get(key);
  }

  /** Whether this id, or else any, has the key. */
  has(key: string, id?: string): boolean {
    return id === undefined ? this.#idsByKey.hasKey(key) : this.#idsByKey.has(key, id);
  }

  /** The ids that have any of these keys, sorted. */
  find(keys: Iterable<string>): string[] {
    const found: string[] = [];
    for (const key of keys) {
      if (this.has(key)) for (const id of this.idsOf(key)) found.push(id);
    }
    return found.length > 1 ? [...new Set(found)].sort() : found;
  }

  /** Gives an id these keys too, and returns those that it gained. */
  add(id: string, keys: Iterable<string>): string[] {
    const gained: string[] = [];
    for (const key of keys) {
      if (this.has(key, id)) continue;
      this.#idsByKey.add(key, id);
      gained.push(key);
    }
    const known = this.#keysById.get(id);
    if (known !== undefined) for (const key of gained) known.push(key);
    else if (gained.length > 0) this.#keysById.set(id, gained.slice());
    return gained;
  }

  /** Gives an id exactly these keys, and returns those that it gained or lost. */
  set(id: string, keys: string[]): string[] {
    const before = this.#keysById.get(id);
    if (before === undefined) return this.add(id, keys);
    if (before.length === keys.length && before.every((key, at) => key === keys[at])) return [];
    const after = new Set(keys);
    const lost = before.filter((key) => !after.has(key));
    for (const key of lost) this.#idsByKey.delete(key, id);
    const gained = this.add(id, after);
    if (after.size > 0) this.#keysById.set(id, [...after]);
    else this.#keysById.delete(id);
    return lost.concat(gained);
  }
}
