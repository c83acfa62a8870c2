/** A binary heap whose `peek` and `pop` give the item that `compare` sorts first. */
export class Heap<Item> {
  readonly #items: Item[] = [];
  readonly #compare: (a: Item, b: Item) => number;

  constructor(compare: (a: Item, b: Item) => number) {
    this.#compare = compare;
  }

  get size(): number {
    return this.#items.length;
  }

  peek(): Item | undefined {
    return this.#items[0];
  }

  push(item: Item): void {
    let index = this.#items.push(item) - 1;
    while (index > 0 && this.#raise(index)) index = (index - 1) >> 1;
  }

  pop(): Item | undefined {
    const first = this.#items[0];
    const last = this.#items.pop();
    if (last === undefined || this.#items.length === 0) return first;
    this.#items[0] = last;
    for (let child = 1; child < this.#items.length; child = 2 * child + 1) {
      if (child + 1 < this.#items.length && this.#precedes(child + 1, child)) child += 1;
      if (!this.#raise(child)) break;
    }
    return first;
  }

  #precedes(a: number, b: number): boolean {
    return this.#compare(this.#items[a] as Item, this.#items[b] as Item) < 0;
  }

  /** Swaps an item with its parent if it sorts first. */
  #raise(index: number): boolean {
    const parent = (index - 1) >> 1;
    if (!this.#precedes(index, parent)) return false;
    const item = this.#items[index] as Item;
    this.#items[index] = this.#items[parent] as Item;
    this.#items[parent] = item;
    return true;
  }
}
