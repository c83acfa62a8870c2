/**
 * `hot` state is committed with every step that emits something. `cold` state is large and only
 * checkpointed now and then; after a crash it is rebuilt by reading the stream again.
 */
export type Tier = 'hot' | 'cold';

/** Turns a live value into plain data (JSON types and typed arrays) and back. */
export interface StateCodec<Value> {
  save(value: Value): unknown;
  restore(saved: unknown, key: string): Value;
  /**
   * For a cold map whose entries ignore what they have already seen. They may be stored ahead of
   * the checkpoint, a slice at a time, so that a large map holds nothing up.
   */
  mayRunAhead?: boolean;
}

export interface StateChange {
  tier: Tier;
  map: string;
  key: string;
  /** Plain data, or undefined for a deletion. */
  saved: unknown;
  /** With it, `saved` is bytes to append to the history's list `key`, which expires then. */
  expiresAtMs?: number;
}

/** Plain data by map name and key. */
export type SavedState = Map<string, Map<string, unknown>>;

/** What a store hands out that also keeps appended lists, as a simulation's does not. */
export class DurableState extends Map<string, Map<string, unknown>> {}

/** A map that survives its process. After changing a value in place, `set` it again. */
export class StateMap<Value> {
  readonly #values = new Map<string, Value>();
  readonly #changed = new Set<string>();
  readonly #codec: StateCodec<Value> | undefined;

  constructor(saved: Map<string, unknown> | undefined, codec: StateCodec<Value> | undefined) {
    this.#codec = codec;
    for (const [key, value] of saved ?? []) {
      this.#values.set(key, codec ? codec.restore(value, key) : (value as Value));
    }
  }

  get size(): number {
    return this.#values.size;
  }

  get(key: string): Value | undefined {
    return this.#values.get(key);
  }

  has(key: string): boolean {
    return this.#values.has(key);
  }

  set(key: string, value: Value): void {
    this.#values.set(key, value);
    this.#changed.add(key);
  }

  /** Puts in another form of the same value, which need not be stored again. */
  replace(key: string, value: Value): void {
    this.#values.set(key, value);
  }

  delete(key: string): void {
    if (this.#values.delete(key)) this.#changed.add(key);
  }

  keys(): IterableIterator<string> {
    return this.#values.keys();
  }

  values(): IterableIterator<Value> {
    return this.#values.values();
  }

  /** The order of entries is not kept over a restart. */
  entries(): IterableIterator<[string, Value]> {
    return this.#values.entries();
  }

  /** For `State` alone: how many changes may be stored ahead of a checkpoint. */
  get changesAhead(): number {
    return this.#codec?.mayRunAhead ? this.#changed.size : 0;
  }

  /** For `State` alone: what changed since the last call, oldest first. */
  takeChanges(limit = Infinity): [key: string, saved: unknown][] {
    const changes: [string, unknown][] = [];
    for (const key of this.#changed) {
      if (changes.length >= limit) break;
      const value = this.#values.get(key);
      changes.push([key, value !== undefined && this.#codec ? this.#codec.save(value) : value]);
    }
    if (changes.length === this.#changed.size) this.#changed.clear();
    else for (const [key] of changes) this.#changed.delete(key);
    return changes;
  }
}

/** All the state of one partition, in memory. It does no I/O: the owner stores its changes. */
export class State {
  readonly #saved: SavedState;
  readonly #appended: StateChange[] = [];
  readonly #maps = new Map<string, { tier: Tier; values: StateMap<unknown> }>();

  constructor(saved: SavedState = new Map()) {
    this.#saved = saved;
  }

  get isDurable(): boolean {
    return this.#saved instanceof DurableState;
  }

  /** Adds to a list that is never read back into memory. It is committed with hot state. */
  append(list: string, bytes: Buffer, expiresAtMs: number): void {
    this.#appended.push({ tier: 'hot', map: '', key: list, saved: bytes, expiresAtMs });
  }

  /** Opens a map under a name that nothing else in the partition uses. */
  hot<Value>(name: string, codec?: StateCodec<Value>): StateMap<Value> {
    return this.#open('hot', name, codec);
  }

  cold<Value>(name: string, codec?: StateCodec<Value>): StateMap<Value> {
    return this.#open('cold', name, codec);
  }

  takeChanges(tier: Tier): StateChange[] {
    const changes: StateChange[] = [...this.#maps]
      .filter(([, opened]) => opened.tier === tier)
      .flatMap(([map, { values }]) =>
        values.takeChanges().map(([key, saved]) => ({ tier, map, key, saved })),
      );
    return tier === 'hot' ? changes.concat(this.#appended.splice(0)) : changes;
  }

  /** How many cold changes may be stored ahead of a checkpoint. */
  get changesAhead(): number {
    return [...this.#maps.values()].reduce((count, { values }) => count + values.changesAhead, 0);
  }

  /** The oldest of those changes, at most `limit` of each map. */
  takeChangesAhead(limit: number): StateChange[] {
    return [...this.#maps]
      .filter(([, { values }]) => values.changesAhead > 0)
      .flatMap(([map, { tier, values }]) =>
        values.takeChanges(limit).map(([key, saved]) => ({ tier, map, key, saved })),
      );
  }

  #open<Value>(tier: Tier, name: string, codec: StateCodec<Value> | undefined): StateMap<Value> {
    if (this.#maps.has(name)) throw new Error(`state map ${name} is opened twice`);
    const values = new StateMap(this.#saved.get(name), codec);
    this.#saved.delete(name);
    this.#maps.set(name, { tier, values: values as StateMap<unknown> });
    return values;
  }
}
