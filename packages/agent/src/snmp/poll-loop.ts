import type { TimedPoll } from './device-poller.ts';
import type { PollLimit, Ticket } from './poll-limit.ts';

export interface PollTiming {
  intervalMs: number;
  /** Delay of the first poll, which comes early so that a start is quick. */
  firstMs: number;
  /** Where in the interval all later polls fall. */
  phaseMs: number;
}

/** Never rejects. It gives nothing when its ticket has to queue. */
type Poll = (urgent: boolean, ticket: Ticket) => Promise<TimedPoll | undefined>;

/** The least time from one poll out of turn to the next. */
const URGENT_GAP_MS = 1_000;

/** Runs one device's polls on time, never two at once. A turn that comes during a poll is lost. */
export class PollLoop {
  readonly #poll: Poll;
  readonly #limit: PollLimit;
  readonly #startMs = performance.now();
  #timer: NodeJS.Timeout | undefined;
  #urgentTimer: NodeJS.Timeout | undefined;
  #running: Promise<unknown> = Promise.resolve();
  #lastUrgent: Promise<unknown> = Promise.resolve();
  #nextUrgent: Promise<TimedPoll | undefined> | undefined;
  #releaseUrgent: (() => void) | undefined;
  #lastUrgentMs = -Infinity;
  #stopped = false;

  /** Without `timing` there are only polls out of turn. */
  constructor(poll: Poll, limit: PollLimit, timing?: PollTiming) {
    this.#poll = poll;
    this.#limit = limit;
    if (timing) this.#timer = setTimeout(() => this.#takeTurn(timing), timing.firstMs);
  }

  /** Resolves with a poll that began after this call. Callers close in time share one. */
  pollSoon(): Promise<TimedPoll | undefined> {
    this.#nextUrgent ??= new Promise<void>((release) => {
      const waitMs = this.#stopped ? 0 : this.#lastUrgentMs + URGENT_GAP_MS - performance.now();
      this.#releaseUrgent = release;
      this.#urgentTimer = setTimeout(release, Math.max(0, waitMs));
    }).then(() => {
      const result = this.#lastUrgent.then(() =>
        this.#run(true, () => {
          this.#nextUrgent = undefined;
          this.#lastUrgentMs = performance.now();
        }),
      );
      this.#lastUrgent = result.then(() => {});
      return result;
    });
    return this.#nextUrgent;
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    clearTimeout(this.#timer);
    clearTimeout(this.#urgentTimer);
    this.#releaseUrgent?.();
    await this.#running;
  }

  /** A poll that must queue starts again when it has a place. Meanwhile the device is free. */
  async #run(urgent: boolean, onStart?: () => void): Promise<TimedPoll | undefined> {
    const ticket = this.#limit.ticket(urgent ? 'urgent' : 'regular');
    try {
      const poll = await this.#whenFree(() => {
        onStart?.();
        return this.#poll(urgent, ticket);
      });
      if (!ticket.granted) return poll;
      await ticket.granted;
      return await this.#whenFree(() => this.#poll(urgent, ticket));
    } finally {
      ticket.leave();
    }
  }

  #whenFree(poll: () => Promise<TimedPoll | undefined>): Promise<TimedPoll | undefined> {
    const result = this.#running.then(() => (this.#stopped ? undefined : poll()));
    // Keeps no poll's data alive until the next.
    this.#running = result.then(() => {});
    return result;
  }

  async #takeTurn(timing: PollTiming): Promise<void> {
    const { intervalMs, phaseMs } = timing;
    const beganMs = performance.now();
    await this.#run(false);
    if (this.#stopped) return;
    const nowMs = performance.now();
    const earliestMs = Math.max(nowMs, beganMs + intervalMs / 2);
    const originMs = this.#startMs + phaseMs;
    const dueMs = originMs + Math.ceil((earliestMs - originMs) / intervalMs) * intervalMs;
    this.#timer = setTimeout(() => this.#takeTurn(timing), dueMs - nowMs);
  }
}
