import { createHash } from 'node:crypto';
import type { EngineStamp } from '../wire/ber.ts';
import type { ClockReading } from '../wire/session.ts';

const WINDOW_SECONDS = 150;
const MAX_BOOTS = 2 ** 31 - 1;
const OWN_EPOCH_MS = Date.UTC(2025, 0, 1);
/** A stack or a cluster has an engine for each member. */
const MAX_ENGINES = 16;
const MAX_REMEMBERED_MESSAGES = 4_096;

/** What polling has shown of a sender. Unlike a trap, the reply to a poll cannot be an old one. */
export interface PolledFacts {
  readonly clock: ClockReading | undefined;
  readonly startedAtMs: number | undefined;
}

/** This agent's own clock. It follows the calendar, so that it runs on through a restart. */
export function ownStamp(engineId: string): EngineStamp {
  const seconds = Math.max(0, Math.floor((Date.now() - OWN_EPOCH_MS) / 1_000));
  return { engineId, boots: 1, seconds };
}

/** For an inform, which bears the receiver's clock: RFC 3414, 3.2, step 7a. */
export function fitsOwnClock(stamp: EngineStamp): boolean {
  const { boots, seconds } = ownStamp(stamp.engineId);
  return stamp.boots === boots && Math.abs(stamp.seconds - seconds) <= WINDOW_SECONDS;
}

function remember<Value>(map: Map<string, Value>, key: string, value: Value, limit: number): void {
  map.delete(key);
  map.set(key, value);
  if (map.size > limit) map.delete(map.keys().next().value as string);
}

/** Tells one device's new version 3 notifications from old ones. Show it only authentic ones. */
export class Timeliness {
  readonly #polled: PolledFacts | undefined;
  readonly #clocks = new Map<string, ClockReading>();
  /** When each message came, by its digest. */
  readonly #seen = new Map<string, number>();

  constructor(polled: PolledFacts | undefined) {
    this.#polled = polled;
  }

  /** For a trap, which bears the sender's clock: RFC 3414, 3.2, step 7b. */
  fitsSendersClock(stamp: EngineStamp): boolean {
    const { engineId, boots, seconds } = stamp;
    // Some senders keep no clock, and always say zero.
    if (boots === 0 && seconds === 0) return true;
    if (boots >= MAX_BOOTS) return false;
    const atMs = performance.now();
    const known = this.#clockOf(engineId);
    if (!known || boots > known.boots || (boots === known.boots && seconds > known.seconds)) {
      remember(this.#clocks, engineId, { ...stamp, atMs }, MAX_ENGINES);
      return true;
    }
    const secondsNow = known.seconds + (atMs - known.atMs) / 1_000;
    return boots === known.boots && seconds >= secondsNow - WINDOW_SECONDS;
  }

  /** The time window alone lets a copy through for as long as it lasts. */
  isCopy(message: Buffer): boolean {
    const nowMs = performance.now();
    for (const [digest, atMs] of this.#seen) {
      // A clock may be a window ahead, and then falls a window behind.
      if (nowMs - atMs <= 2 * WINDOW_SECONDS * 1_000) break;
      this.#seen.delete(digest);
    }
    const digest = createHash('sha256').update(message).digest('base64');
    if (this.#seen.has(digest)) return true;
    remember(this.#seen, digest, nowMs, MAX_REMEMBERED_MESSAGES);
    return false;
  }

  /** A device may forget to count a restart, so what is older than its uptime is void. */
  #clockOf(engineId: string): ClockReading | undefined {
    const { clock, startedAtMs = Number.NEGATIVE_INFINITY } = this.#polled ?? {};
    const heard = this.#clocks.get(engineId);
    if (clock?.engineId === engineId && (!heard || clock.atMs > heard.atMs)) return clock;
    return heard && heard.atMs >= startedAtMs ? heard : undefined;
  }
}
