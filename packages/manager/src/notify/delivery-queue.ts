import type { State, StateMap } from '../store/state.ts';
import type { Failure, Notification } from './channel.ts';
import { compacted } from './notification.ts';
import type { Routed } from './router.ts';

export const DELIVERY_LOG_MAP = 'delivery-log';
const MAX_LOG_ENTRIES = 5_000;
const MAX_WAITING_PER_RECEIVER = 10_000;
const FIRST_RETRY_MS = 1_000;
const LONGEST_RETRY_MS = 60_000;
const LONGEST_RETRY_AFTER_MS = 3_600_000;
const GIVE_UP_AFTER_MS = 86_400_000;

/** A line of the delivery log. */
export interface DeliveryRecord {
  serial: number;
  receiver: string;
  incidentId: string;
  event: Notification['event'];
  key: string;
  status: 'pending' | 'delivered' | 'failed';
  attempts: number;
  queuedAt: string;
  updatedAt: string;
  /** Why the last attempt failed. */
  error: string | null;
}

export interface Delivery extends Routed {
  serial: number;
  queuedMs: number;
  dueMs: number;
  attempts: number;
  isCompact: boolean;
  /** Repeats what the receiver already knows, so it is logged only when it fails. */
  isReminder: boolean;
}

/** What is still to be sent, in order by receiver and incident, and what became of the rest. */
export class DeliveryQueue {
  readonly #waiting: StateMap<Delivery>;
  readonly #log: StateMap<DeliveryRecord>;
  /** By receiver: the time before which it asked not to be called. */
  readonly #pausedUntilMs: StateMap<number>;
  readonly #counters: StateMap<number>;
  readonly #lanes = new Map<string, Set<Delivery>>();
  readonly #logOrder: Set<number>;

  constructor(state: State) {
    this.#waiting = state.hot('waiting');
    this.#log = state.hot(DELIVERY_LOG_MAP);
    this.#pausedUntilMs = state.hot('paused');
    this.#counters = state.hot('counters');
    this.#logOrder = new Set([...this.#log.keys()].map(Number).sort((a, b) => a - b));
    for (const delivery of [...this.#waiting.values()].sort((a, b) => a.serial - b.serial)) {
      this.#lane(delivery.receiver).add(delivery);
    }
  }

  add(routed: Routed, nowMs: number, isReminder = false): void {
    const serial = (this.#counters.get('serial') ?? 0) + 1;
    this.#counters.set('serial', serial);
    const timing = { queuedMs: nowMs, dueMs: nowMs, attempts: 0 };
    const delivery = { ...routed, ...timing, serial, isCompact: false, isReminder };
    const lane = this.#lane(routed.receiver).add(delivery);
    this.#record(delivery, 'pending', nowMs);
    const [oldest] = lane;
    if (oldest && lane.size > MAX_WAITING_PER_RECEIVER) {
      this.#record(oldest, 'failed', nowMs, 'too many notifications were waiting');
    }
  }

  isEmpty(receiver: string): boolean {
    return this.#lane(receiver).size === 0;
  }

  /** The oldest that is due, and that no earlier one about the same incident holds back. */
  next(receiver: string, nowMs: number): Delivery | undefined {
    if (nowMs < (this.#pausedUntilMs.get(receiver) ?? 0)) return undefined;
    const heldBack = new Set<string>();
    for (const delivery of this.#lane(receiver)) {
      const { id } = delivery.notification.incident;
      if (delivery.dueMs <= nowMs && !heldBack.has(id)) return delivery;
      heldBack.add(id);
    }
    return undefined;
  }

  delivered(delivery: Delivery, nowMs: number): void {
    delivery.attempts++;
    this.#record(delivery, 'delivered', nowMs);
  }

  failed(delivery: Delivery, failure: Failure, error: string, nowMs: number): void {
    if (!this.#lane(delivery.receiver).has(delivery)) return;
    delivery.attempts++;
    if (failure.type === 'retry' && failure.unreached !== undefined) {
      delivery.notification = { ...delivery.notification, unreached: failure.unreached };
    }
    const canShrink = failure.type === 'too-large' && !delivery.isCompact;
    if (canShrink) {
      delivery.isCompact = true;
      delivery.notification = compacted(delivery.notification);
    } else if (failure.type === 'retry' && failure.afterMs !== undefined) {
      const waitMs = Math.min(Math.max(failure.afterMs, FIRST_RETRY_MS), LONGEST_RETRY_AFTER_MS);
      this.#pausedUntilMs.set(delivery.receiver, nowMs + waitMs);
    } else {
      const backOffMs = FIRST_RETRY_MS * 2 ** (delivery.attempts - 1);
      delivery.dueMs = nowMs + Math.min(backOffMs, LONGEST_RETRY_MS);
    }
    const hasTime = nowMs - delivery.queuedMs < GIVE_UP_AFTER_MS;
    const goesOn = canShrink || (failure.type === 'retry' && hasTime);
    this.#record(delivery, goesOn ? 'pending' : 'failed', nowMs, error);
  }

  /** Gives up what waits for receivers that are no longer configured. */
  keepOnly(receivers: readonly string[], nowMs: number): void {
    for (const delivery of [...this.#waiting.values()]) {
      if (receivers.includes(delivery.receiver)) continue;
      this.#record(delivery, 'failed', nowMs, 'the receiver was removed from the configuration');
    }
  }

  #record(
    delivery: Delivery,
    status: DeliveryRecord['status'],
    nowMs: number,
    error?: string,
  ): void {
    const { serial, receiver, notification, attempts } = delivery;
    if (status === 'pending') {
      this.#waiting.set(String(serial), delivery);
    } else {
      this.#waiting.delete(String(serial));
      this.#lane(receiver).delete(delivery);
    }
    if (delivery.isReminder && error === undefined && !this.#logOrder.has(serial)) return;
    this.#log.set(String(serial), {
      serial,
      receiver,
      incidentId: notification.incident.id,
      event: notification.event,
      key: notification.key,
      status,
      attempts,
      queuedAt: new Date(delivery.queuedMs).toISOString(),
      updatedAt: new Date(nowMs).toISOString(),
      error: error ?? null,
    });
    const [oldest] = this.#logOrder.add(serial);
    if (oldest !== undefined && this.#logOrder.size > MAX_LOG_ENTRIES) {
      this.#logOrder.delete(oldest);
      this.#log.delete(String(oldest));
    }
  }

  #lane(receiver: string): Set<Delivery> {
    const lane = this.#lanes.get(receiver) ?? new Set();
    this.#lanes.set(receiver, lane);
    return lane;
  }
}
