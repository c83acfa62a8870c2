import type { State, StateMap } from '../../store/state.ts';
import type { Alarm, AlarmSink } from '../alarm.ts';

export interface HidingParts {
  hides(alarm: Alarm): boolean;
  /** Whether this verdict has passed already. */
  isShown(key: string): boolean;
  next: AlarmSink;
}

/** Holds hidden alarms back, and lets them through if they are still there when hiding ends. */
export class Hiding implements AlarmSink {
  readonly #hidden: StateMap<Alarm>;
  readonly #parts: HidingParts;

  constructor(state: State, parts: HidingParts) {
    this.#hidden = state.hot('alarms.hidden');
    this.#parts = parts;
  }

  report(alarm: Alarm, nowMs: number): void {
    const keys = [alarm.key, ...(alarm.replaces ?? [])];
    for (const key of keys) this.#hidden.delete(key);
    // An open incident stays true to its fault, even if a filter would now stop that.
    if (this.#parts.hides(alarm) && !keys.some(this.#parts.isShown)) {
      this.#hidden.set(alarm.key, alarm);
    } else {
      this.#parts.next.report(alarm, nowMs);
    }
  }

  withdraw(key: string, nowMs: number): void {
    this.#hidden.delete(key);
    this.#parts.next.withdraw(key, nowMs);
  }

  /** Call when the filters may have changed. */
  review(nowMs: number): void {
    for (const key of [...this.#hidden.keys()].sort()) {
      const alarm = this.#hidden.get(key);
      if (alarm && !this.#parts.hides(alarm)) this.report({ ...alarm, replaces: [] }, nowMs);
    }
  }
}
