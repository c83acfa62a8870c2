/** Adds to the list under a key, starting the list if need be. */
export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list === undefined) lists.set(key, [item]);
  else list.push(item);
}

/** An order that is the same in every locale. */
export function compareText(a: string, b: string): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}

/** The item with the highest score; the first of them on a tie. */
export function best<Item>(items: Iterable<Item>, score: (item: Item) => number): Item | undefined {
  let winner: Item | undefined;
  let highest = Number.NEGATIVE_INFINITY;
  for (const item of items) {
    const points = score(item);
    if (winner === undefined || points > highest) [winner, highest] = [item, points];
  }
  return winner;
}

/** Disjoint sets (union-find). */
export class Groups<Item> {
  readonly #parents = new Map<Item, Item>();

  /** The item that stands for this one's group. */
  find(item: Item): Item {
    let current = item;
    for (let parent = this.#parents.get(current); parent !== undefined; ) {
      const grandparent = this.#parents.get(parent);
      if (grandparent === undefined) return parent;
      this.#parents.set(current, grandparent);
      current = grandparent;
      parent = this.#parents.get(current);
    }
    return current;
  }

  join(a: Item, b: Item): void {
    const [first, second] = [this.find(a), this.find(b)];
    if (first !== second) this.#parents.set(second, first);
  }

  together(a: Item, b: Item): boolean {
    return this.find(a) === this.find(b);
  }
}
