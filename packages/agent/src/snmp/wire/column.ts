import type { Cell } from './library.ts';

/** For indexes of one arc this is the order of a walk. */
function comesAfter(index: string, other: string): boolean {
  return index.length === other.length ? index > other : index.length > other.length;
}

/**
 * The values of one column by row index, such as `3` or `10.0.0.1`, in the order read. Hundreds of
 * polls may be open at once, so it keeps no object for a row, and no map while rows are added and
 * looked up in order.
 */
export class Column {
  readonly #indexes: string[] = [];
  readonly #types: number[] = [];
  readonly #values: unknown[] = [];
  #positions: Map<string, number> | undefined;
  #lastFound = -1;

  get size(): number {
    return this.#indexes.length;
  }

  /** False, with nothing added, when it has that row already. */
  add(index: string, { type, value }: Cell): boolean {
    if (this.#positions || !comesAfter(index, this.#indexes[this.size - 1] ?? '')) {
      const positions = this.#allPositions();
      if (positions.has(index)) return false;
      positions.set(index, this.size);
    }
    this.#indexes.push(index);
    this.#types.push(type);
    this.#values.push(value);
    return true;
  }

  get(index: string): Cell | undefined {
    if (this.size === 0) return undefined;
    const next = (this.#lastFound + 1) % this.size;
    const position = this.#indexes[next] === index ? next : this.#allPositions().get(index);
    if (position === undefined) return undefined;
    this.#lastFound = position;
    return this.#cellAt(position);
  }

  keys(): readonly string[] {
    return this.#indexes;
  }

  values(): Cell[] {
    return this.#indexes.map((_, position) => this.#cellAt(position));
  }

  *[Symbol.iterator](): Iterator<[string, Cell]> {
    for (const [position, index] of this.#indexes.entries()) yield [index, this.#cellAt(position)];
  }

  #cellAt(position: number): Cell {
    return { type: this.#types[position] as number, value: this.#values[position] };
  }

  #allPositions(): Map<string, number> {
    this.#positions ??= new Map(this.#indexes.map((index, position) => [index, position]));
    return this.#positions;
  }
}

/** Every index that any of the columns has, in the order read. */
export function indexesOf(...columns: Column[]): string[] {
  return [...new Set(columns.flatMap((column) => column.keys()))];
}
