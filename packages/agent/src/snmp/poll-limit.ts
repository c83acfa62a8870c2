/** A poll on schedule, one out of turn, or a reading of the slow tables. */
export type Work = 'regular' | 'urgent' | 'tables';

/** Tenths of the limit. No kind borrows from another, so none can keep another waiting. */
const SHARES: Record<Work, { quick: number; slow: number }> = {
  regular: { quick: 2, slow: 4 },
  urgent: { quick: 1, slow: 1 },
  tables: { quick: 1, slow: 1 },
};

interface Lane {
  free: number;
  /** First come, first served. */
  waiting: (() => void)[];
}

interface Lanes {
  quick: Lane;
  slow: Lane;
}

/** One piece of work's claim on a place among the open polls. */
export class Ticket {
  /** Set once it has had to queue. Resolves when the place is its own. */
  granted: Promise<void> | undefined;
  waitedMs = 0;
  readonly #lanes: Lanes;
  #held: Lane | undefined;

  constructor(lanes: Lanes) {
    this.#lanes = lanes;
  }

  /** Whether the work may go on now. If not it is queued, and must await `granted`. */
  enter(isSlow: boolean): boolean {
    if (this.#held) return true;
    const lane = isSlow ? this.#lanes.slow : this.#lanes.quick;
    if (lane.free > 0) {
      lane.free--;
      this.#held = lane;
      return true;
    }
    const queuedMs = performance.now();
    this.granted = new Promise<void>((grant) => lane.waiting.push(grant)).then(() => {
      this.#held = lane;
      this.waitedMs = performance.now() - queuedMs;
    });
    return false;
  }

  leave(): void {
    if (!this.#held) return;
    const next = this.#held.waiting.shift();
    if (next) next();
    else this.#held.free++;
    this.#held = undefined;
  }
}

/** Bounds how many polls of an agent are reading tables, which is what takes memory. */
export class PollLimit {
  readonly #lanes: Record<Work, Lanes>;

  constructor(limit: number) {
    const lane = (tenths: number): Lane => ({
      free: Math.floor((limit * tenths) / 10),
      waiting: [],
    });
    const lanesOf = (work: Work): Lanes => ({
      quick: lane(SHARES[work].quick),
      slow: lane(SHARES[work].slow),
    });
    this.#lanes = {
      regular: lanesOf('regular'),
      urgent: lanesOf('urgent'),
      tables: lanesOf('tables'),
    };
  }

  ticket(work: Work): Ticket {
    return new Ticket(this.#lanes[work]);
  }
}
