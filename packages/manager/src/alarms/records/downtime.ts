import type { Verdict } from '../../pipeline/verdict.ts';
import type { State, StateMap } from '../../store/state.ts';
import { isOutage } from '../alarm.ts';
import { Ring } from './ring.ts';

export const OPEN_SPANS_MAP = 'downtime.open';
export const ENDED_SPANS_MAP = 'downtime.ended';
/** Holds, under the empty key, the time up to which spans have been dropped. */
export const DROPPED_UNTIL_MAP = 'downtime.dropped-until';

const MAX_ENDED_SPANS = 20_000;
const MAX_ENDED_DEVICES = 500_000;

/** `down`: the device was the cause. `unreachable`: it was behind the cause. */
type DeviceState = 'down' | 'unreachable' | 'unknown';

/** Devices that were in one state for the same time. */
export interface DowntimeSpan {
  state: DeviceState;
  devices: string[];
  fromMs: number;
  toMs?: number;
}

/**
 * Records outages straight from verdicts, so that no filter, silence or waiting time alters them.
 */
export class DowntimeRecorder {
  readonly #open: StateMap<DowntimeSpan[]>;
  readonly #ended: Ring<DowntimeSpan>;
  readonly #droppedUntilMs: StateMap<number>;
  #endedDevices = 0;

  constructor(state: State) {
    this.#open = state.hot(OPEN_SPANS_MAP);
    this.#ended = new Ring(state, ENDED_SPANS_MAP);
    this.#droppedUntilMs = state.hot(DROPPED_UNTIL_MAP);
    for (const { devices } of this.#ended.values()) this.#endedDevices += devices.length;
  }

  report(verdict: Verdict, nowMs: number): void {
    for (const key of verdict.replaces ?? []) if (key !== verdict.key) this.withdraw(key, nowMs);
    const before = this.#open.get(verdict.key);
    const states = deviceStates(verdict);
    if (!before && states.size === 0) return;

    const spans: DowntimeSpan[] = [];
    for (const span of before ?? []) {
      const kept = span.devices.filter((device) => states.get(device) === span.state);
      const ended = span.devices.filter((device) => states.get(device) !== span.state);
      if (kept.length > 0) spans.push({ ...span, devices: kept });
      if (ended.length > 0) this.#end({ ...span, devices: ended }, nowMs);
      for (const device of kept) states.delete(device);
    }
    const fromMs = before ? nowMs : Math.min(verdict.sinceMs, nowMs);
    for (const state of new Set(states.values())) {
      const devices = [...states.keys()].filter((device) => states.get(device) === state);
      spans.push({ state, devices, fromMs });
    }
    this.#open.set(verdict.key, spans);
  }

  withdraw(key: string, nowMs: number): void {
    for (const span of this.#open.get(key) ?? []) this.#end(span, nowMs);
    this.#open.delete(key);
  }

  #end(span: DowntimeSpan, toMs: number): void {
    this.#ended.push({ ...span, toMs });
    this.#endedDevices += span.devices.length;
    for (let oldest = this.#ended.oldest; oldest; oldest = this.#ended.oldest) {
      if (this.#ended.size <= MAX_ENDED_SPANS && this.#endedDevices <= MAX_ENDED_DEVICES) return;
      this.#ended.dropOldest();
      this.#endedDevices -= oldest.devices.length;
      this.#droppedUntilMs.set('', oldest.toMs ?? toMs);
    }
  }
}

function deviceStates({ cause, affected, stale }: Verdict): Map<string, DeviceState> {
  if (cause.kind !== 'agent-silent' && !isOutage(cause)) return new Map();
  const isKnown = isOutage(cause) && !stale;
  const states = new Map<string, DeviceState>();
  for (const device of affected) states.set(device, isKnown ? 'unreachable' : 'unknown');
  if (cause.kind === 'node-down' && cause.device !== undefined) {
    states.set(cause.device, isKnown ? 'down' : 'unknown');
  }
  return states;
}
