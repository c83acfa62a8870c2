/** A token bucket on the caller's clock. It starts with one token. */
export class RateLimit {
  readonly #perMs: number;
  readonly #burst: number;
  #tokens = 1;
  #filledAtMs: number | undefined;

  /** At most `burstMs` worth of tokens are saved up, so a pause is not followed by a flood. */
  constructor(perSecond: number, burstMs: number) {
    this.#perMs = perSecond / 1000;
    this.#burst = 1 + this.#perMs * burstMs;
  }

  take(nowMs: number): boolean {
    if (nowMs !== this.#filledAtMs) {
      const earned = (nowMs - (this.#filledAtMs ?? nowMs)) * this.#perMs;
      this.#tokens = Math.min(this.#tokens + earned, this.#burst);
      this.#filledAtMs = nowMs;
    }
    if (this.#tokens < 1) return false;
    this.#tokens--;
    return true;
  }
}
