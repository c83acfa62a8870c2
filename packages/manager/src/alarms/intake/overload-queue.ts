import TinyQueue from 'tinyqueue';
import { z } from 'zod';
import { compareText } from '../../collections.ts';
import type { State, StateMap } from '../../store/state.ts';
import { type Alarm, type AlarmSink, ownAlarm } from '../alarm.ts';
import type { Timer, Timers } from '../timers.ts';
import { comparePriority, type WaitingAlarm } from './priority.ts';

export const QUEUE_STATUS_MAP = 'alarms.queue-status';

const TICK_MS = 100;
const THROTTLE_MS = 60_000;
const OVERLOAD_KEY = 'netverdict:alarm-overload';

export const overloadSchema = z.strictObject({
  perSecond: z.int().min(1).max(1_000_000).default(1_000).describe('New alarms taken a second.'),
  queue: z.int().min(2).max(10_000).default(1_000).describe('How many wait in order of priority.'),
});

type OverloadSettings = z.output<typeof overloadSchema>;

export interface QueueStatus {
  queued: number;
  parked: number;
  /** The source that may only queue critical alarms for now. */
  throttled: { source: string; untilMs: number } | null;
  /** What is left of the budget of the second that began at `budgetMs`. */
  budget: number;
  budgetMs: number;
  serial: number;
}

export interface QueueParts {
  timers: Timers;
  /** Whether this verdict has passed already. Its changes never wait. */
  isShown(key: string): boolean;
  next: AlarmSink;
}

/**
 * Limits how fast new alarms come in. The excess waits in a bounded priority queue; what does not
 * fit is parked, and comes back once the queue is half empty. Nothing is dropped.
 */
export class OverloadQueue implements AlarmSink {
  readonly #queued: StateMap<WaitingAlarm>;
  readonly #parked: StateMap<WaitingAlarm>;
  readonly #saved: StateMap<QueueStatus>;
  readonly #status: QueueStatus;
  /** Parked alarms do not age. */
  readonly #parkedOrder = new TinyQueue<WaitingAlarm>([], (a, b) =>
    comparePriority(a, b, -Infinity),
  );
  readonly #settings: OverloadSettings;
  readonly #parts: QueueParts;
  readonly #timer: Timer;
  /** Spares a burst of arrivals a search of the full queue for each. */
  #knownLast: { waiting: WaitingAlarm; atMs: number } | undefined;

  constructor(state: State, settings: OverloadSettings, parts: QueueParts) {
    this.#queued = state.hot('alarms.queued');
    this.#parked = state.hot('alarms.parked');
    this.#saved = state.hot(QUEUE_STATUS_MAP);
    const empty = { queued: 0, parked: 0, throttled: null, budget: 0, budgetMs: -1_000, serial: 0 };
    this.#status = this.#saved.get('') ?? empty;
    this.#settings = settings;
    this.#parts = parts;
    this.#timer = parts.timers.create('queue', (_, dueMs) => this.#drain(dueMs));
    for (const waiting of this.#parked.values()) this.#parkedOrder.push(waiting);
  }

  report(alarm: Alarm, nowMs: number): void {
    const earlier = this.#queued.get(alarm.key) ?? this.#parked.get(alarm.key);
    const keys = [alarm.key, ...(alarm.replaces ?? [])];
    for (const key of keys) this.#cancel(key);
    const isBacklogged = earlier !== undefined || this.#queued.size + this.#parked.size > 0;
    if (keys.some(this.#parts.isShown) || (!isBacklogged && this.#spend(nowMs))) {
      this.#parts.next.report(alarm, nowMs);
    } else {
      const { arrivedMs, serial } = earlier ?? { arrivedMs: nowMs, serial: ++this.#status.serial };
      this.#enqueue({ alarm: { ...alarm, replaces: [] }, arrivedMs, serial }, nowMs);
      if (!this.#timer.isSet('')) this.#timer.set('', nowMs + TICK_MS);
    }
    this.#save();
  }

  /** A clear never waits, and cancels what still does. */
  withdraw(key: string, nowMs: number): void {
    this.#cancel(key);
    this.#parts.next.withdraw(key, nowMs);
  }

  #cancel(key: string): void {
    if (this.#queued.has(key)) this.#knownLast = undefined;
    this.#queued.delete(key);
    this.#parked.delete(key);
  }

  #spend(nowMs: number): boolean {
    const status = this.#status;
    if (nowMs - status.budgetMs >= 1_000) {
      status.budgetMs = nowMs;
      status.budget = this.#settings.perSecond;
    }
    if (status.budget === 0) return false;
    status.budget -= 1;
    return true;
  }

  #enqueue(waiting: WaitingAlarm, nowMs: number): void {
    const { alarm } = waiting;
    const { throttled } = this.#status;
    const isThrottled = throttled !== null && nowMs < throttled.untilMs;
    if (isThrottled && throttled.source === sourceOf(alarm) && alarm.severity !== 'critical') {
      this.#park(waiting);
      return;
    }
    const last = this.#queued.size >= this.#settings.queue ? this.#lastQueued(nowMs) : undefined;
    if (last && comparePriority(waiting, last, nowMs) > 0) {
      this.#park(waiting);
    } else {
      this.#queued.set(alarm.key, waiting);
      this.#knownLast = undefined;
      if (!last) return;
      this.#queued.delete(last.alarm.key);
      this.#park(last);
    }
    if (!isThrottled) this.#throttleNoisiest(nowMs);
  }

  #lastQueued(nowMs: number): WaitingAlarm | undefined {
    if (this.#knownLast?.atMs === nowMs) return this.#knownLast.waiting;
    let last: WaitingAlarm | undefined;
    for (const waiting of this.#queued.values()) {
      if (!last || comparePriority(waiting, last, nowMs) > 0) last = waiting;
    }
    this.#knownLast = last && { waiting: last, atMs: nowMs };
    return last;
  }

  #park(waiting: WaitingAlarm): void {
    this.#parked.set(waiting.alarm.key, waiting);
    this.#parkedOrder.push(waiting);
  }

  #throttleNoisiest(nowMs: number): void {
    const counts = new Map<string, number>();
    for (const { alarm } of this.#queued.values()) {
      counts.set(sourceOf(alarm), (counts.get(sourceOf(alarm)) ?? 0) + 1);
    }
    const [[source] = ['']] = [...counts].sort((a, b) => b[1] - a[1] || compareText(a[0], b[0]));
    this.#status.throttled = { source, untilMs: nowMs + THROTTLE_MS };
    if (this.#parts.isShown(OVERLOAD_KEY)) return;
    const warning = ownAlarm(OVERLOAD_KEY, 'alarm-overload', nowMs, {
      severity: 'warning',
      summary: `More than ${this.#settings.perSecond} new alarms a second; milder ones are delayed`,
      advice: `None is lost. Most came from ${source}: look there first, or add a filter.`,
      supporting: true,
    });
    this.#parts.next.report(warning, nowMs);
  }

  #drain(nowMs: number): void {
    this.#knownLast = undefined;
    while (this.#queued.size + this.#parked.size > 0) {
      if (this.#queued.size <= this.#settings.queue / 2) this.#unpark();
      if (!this.#admitBest(nowMs)) break;
    }
    if (this.#queued.size + this.#parked.size > 0) {
      this.#timer.set('', this.#status.budgetMs + 1_000);
    } else {
      this.#unpark();
      this.#parts.next.withdraw(OVERLOAD_KEY, nowMs);
    }
    this.#save();
  }

  /** Stops when parked alarms are due to compete again. Returns whether budget is left. */
  #admitBest(nowMs: number): boolean {
    const inOrder = [...this.#queued.values()].sort((a, b) => comparePriority(a, b, nowMs));
    for (const { alarm } of inOrder) {
      if (!this.#spend(nowMs)) return false;
      this.#queued.delete(alarm.key);
      this.#parts.next.report(alarm, nowMs);
      if (this.#parked.size > 0 && this.#queued.size <= this.#settings.queue / 2) break;
    }
    return true;
  }

  #unpark(): void {
    this.#status.throttled = null;
    while (this.#queued.size < this.#settings.queue) {
      const waiting = this.#parkedOrder.pop();
      if (!waiting) return;
      const { key } = waiting.alarm;
      if (this.#parked.get(key) !== waiting) continue;
      this.#parked.delete(key);
      this.#queued.set(key, waiting);
    }
  }

  #save(): void {
    this.#status.queued = this.#queued.size;
    this.#status.parked = this.#parked.size;
    this.#saved.set('', this.#status);
  }
}

function sourceOf({ cause, site }: Alarm): string {
  return cause.device ?? cause.segment ?? site;
}
