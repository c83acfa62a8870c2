import TinyQueue from 'tinyqueue';
import { compareText } from '../collections.ts';
import type { State, StateMap } from '../store/state.ts';

/** One deadline for each id. */
export interface Timer {
  set(id: string, dueMs: number): void;
  cancel(id: string): void;
  isSet(id: string): boolean;
  /** Moves each of its deadlines before `dueMs` to then. */
  postponeUntil(dueMs: number): void;
}

type OnDue = (id: string, dueMs: number) => void;
type Deadline = { key: string; dueMs: number };

const MAX_OUTDATED_DEADLINES = 1_000;

/** Deadlines that survive a restart. They fire in order, each at its own time. */
export class Timers {
  readonly #dueMs: StateMap<number>;
  readonly #handlers = new Map<string, OnDue>();
  #heap: TinyQueue<Deadline>;

  constructor(state: State) {
    this.#dueMs = state.hot('alarms.timers');
    this.#heap = this.#buildHeap();
  }

  /** `name` holds no colon. */
  create(name: string, onDue: OnDue): Timer {
    this.#handlers.set(name, onDue);
    return {
      set: (id: string, dueMs: number): void => this.#set(`${name}:${id}`, dueMs),
      cancel: (id: string): void => this.#dueMs.delete(`${name}:${id}`),
      isSet: (id: string): boolean => this.#dueMs.has(`${name}:${id}`),
      postponeUntil: (dueMs: number): void => this.postponeUntil(dueMs, `${name}:`),
    };
  }

  fireDue(nowMs: number): void {
    for (let next = this.#heap.peek(); next && next.dueMs <= nowMs; next = this.#heap.peek()) {
      this.#heap.pop();
      if (this.#dueMs.get(next.key) !== next.dueMs) continue;
      this.#dueMs.delete(next.key);
      const colon = next.key.indexOf(':');
      this.#handlers.get(next.key.slice(0, colon))?.(next.key.slice(colon + 1), next.dueMs);
    }
  }

  /** Moves every deadline before `dueMs` to then. */
  postponeUntil(dueMs: number, keyPrefix = ''): void {
    for (const [key, earlierMs] of this.#dueMs.entries()) {
      if (earlierMs < dueMs && key.startsWith(keyPrefix)) this.#dueMs.set(key, dueMs);
    }
    this.#heap = this.#buildHeap();
  }

  #set(key: string, dueMs: number): void {
    if (this.#dueMs.get(key) === dueMs) return;
    this.#dueMs.set(key, dueMs);
    this.#heap.push({ key, dueMs });
    if (this.#heap.length > 2 * this.#dueMs.size + MAX_OUTDATED_DEADLINES) {
      this.#heap = this.#buildHeap();
    }
  }

  #buildHeap(): TinyQueue<Deadline> {
    const deadlines = [...this.#dueMs.entries()].map(([key, dueMs]) => ({ key, dueMs }));
    return new TinyQueue(deadlines, (a, b) => a.dueMs - b.dueMs || compareText(a.key, b.key));
  }
}
