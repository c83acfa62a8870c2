/** Polls from one reading to the next. Neighbours take a while to show after a start. */
const GAPS_AFTER_START = [1, 1, 1, 2, 2, 4, 8];
const GAPS_AFTER_CHANGE = [2, 4, 8];
/** A device is left alone for this many times as long as the last reading took. */
const REST_FACTOR = 3;

/** Says on which polls the slow-changing tables are read. */
export class SlowSchedule {
  readonly #usualGap: number;
  #gaps = GAPS_AFTER_START;
  #pollsLeft = 0;
  #restUntilMs = 0;

  constructor(usualGap: number) {
    this.#usualGap = usualGap;
  }

  isDue(nowMs: number): boolean {
    return this.#pollsLeft <= 0 && nowMs >= this.#restUntilMs;
  }

  countPoll(): void {
    this.#pollsLeft--;
  }

  deviceRestarted(): void {
    this.#gaps = GAPS_AFTER_START;
    this.#pollsLeft = 0;
  }

  portChanged(): void {
    if (this.#gaps.length < GAPS_AFTER_CHANGE.length) this.#gaps = GAPS_AFTER_CHANGE;
    this.#pollsLeft = Math.min(this.#pollsLeft, 1);
  }

  started(): void {
    this.#pollsLeft = Math.min(this.#gaps[0] ?? Infinity, this.#usualGap);
    this.#gaps = this.#gaps.slice(1);
  }

  finished(startMs: number, nowMs: number): void {
    this.#restUntilMs = nowMs + REST_FACTOR * (nowMs - startMs);
  }
}
