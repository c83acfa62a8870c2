/** Sets of ids under keys. */
export class IdIndex {
  readonly #sets = new Map<string, Set<string>>();

  add(key: string, id: string): void {
    this.#sets.set(key, (this.#sets.get(key) ?? new Set<string>()).add(id));
  }

  delete(key: string, id: string): void {
    const ids = this.#sets.get(key);
    if (ids?.delete(id) && ids.size === 0) this.#sets.delete(key);
  }

  /** Sorted, so that nothing depends on the order in which state was restored. */
  get(key: string): string[] {
    return [...(this.#sets.get(key) ?? [])].sort();
  }
}
