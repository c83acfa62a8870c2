import { setImmediate as nextRound } from 'node:timers/promises';

/**
 * What the partitions of one manager take turns at. They share a thread and a connection to Redis
 * with the leases, which must never wait long.
 */
export class Turns {
  #thread: Promise<void> = Promise.resolve();
  #checkpoint: Promise<unknown> = Promise.resolve();

  /** Resolves for one waiting partition in each round of the event loop. */
  atThread(): Promise<void> {
    this.#thread = this.#thread.then(() => nextRound());
    return this.#thread;
  }

  /** Runs a large commit once the earlier ones are done. */
  atCheckpoint<Result>(commit: () => Promise<Result>): Promise<Result> {
    const done = this.#checkpoint.then(commit);
    this.#checkpoint = done.catch(() => undefined);
    return done;
  }
}
