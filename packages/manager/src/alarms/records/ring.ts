import type { State, StateMap } from '../../store/state.ts';

/** Values in the order they came, kept under rising serial numbers. */
export class Ring<Value> {
  readonly #values: StateMap<Value>;
  readonly #serials: StateMap<number>;

  constructor(state: State, name: string) {
    this.#values = state.hot(name);
    this.#serials = state.hot(`${name}-serial`);
  }

  get size(): number {
    return this.#values.size;
  }

  get nextSerial(): number {
    return this.#serials.get('next') ?? 1;
  }

  get oldest(): Value | undefined {
    return this.#values.get(String(this.nextSerial - this.size));
  }

  values(): IterableIterator<Value> {
    return this.#values.values();
  }

  push(value: Value): void {
    this.#values.set(String(this.nextSerial), value);
    this.#serials.set('next', this.nextSerial + 1);
  }

  dropOldest(): void {
    this.#values.delete(String(this.nextSerial - this.size));
  }
}
