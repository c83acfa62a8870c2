const LOSS_WINDOW_ROUNDS = 40;
const MIN_ROUNDS_FOR_LOSS = 10;
const WINDOW_MODULUS = 2 ** LOSS_WINDOW_ROUNDS;

/** What the replies from one address have shown so far. */
export class PathHistory {
  rttMs = Number.NaN;
  /** The mean difference between successive round trips, smoothed as in RFC 3550. */
  jitterMs = Number.NaN;
  #smoothedRttMs = 0;
  #deviationMs = 0;
  #lateReplyMs = 0;
  #isTentative = false;
  /** One binary digit for each round in the window, 1 where its first echo was lost. */
  #lossDigits = 0;
  #lostRounds = 0;
  #rounds = 0;

  get hasAnswered(): boolean {
    return !Number.isNaN(this.rttMs);
  }

  /** How long a reply may well take (after RFC 6298); 0 before the first. */
  get expectedReplyMs(): number {
    return 1.1 * Math.max(this.#smoothedRttMs, this.#lateReplyMs) + 4 * this.#deviationMs;
  }

  /** One stray loss does not make a path lossy. */
  get isLossy(): boolean {
    return this.#lostRounds > 1;
  }

  get lossPercent(): number {
    if (this.#rounds < MIN_ROUNDS_FOR_LOSS) return Number.NaN;
    return (100 * this.#lostRounds) / this.#rounds;
  }

  /** A reply that missed its round lengthens the wait, but only until one comes in time. */
  addLateReply(rttMs: number): void {
    this.#lateReplyMs = rttMs;
  }

  /** The first reply after a silence may have waited for ARP, so the next one overrules it. */
  addReply(rttMs: number, endsSilence: boolean): void {
    if (endsSilence || this.#isTentative) {
      this.#smoothedRttMs = rttMs;
      this.#deviationMs = 0;
    } else {
      const stepMs = Math.abs(rttMs - this.rttMs);
      const jitterMs = Number.isNaN(this.jitterMs) ? stepMs : this.jitterMs;
      this.jitterMs = jitterMs + (stepMs - jitterMs) / 16;
      this.#deviationMs += (Math.abs(rttMs - this.#smoothedRttMs) - this.#deviationMs) / 4;
      this.#smoothedRttMs += (rttMs - this.#smoothedRttMs) / 8;
    }
    this.#isTentative = endsSilence;
    this.#lateReplyMs = 0;
    this.rttMs = rttMs;
  }

  /** Only first echoes count. Retries are sent when loss is likeliest, and would overstate it. */
  addRound(firstEchoLost: boolean): void {
    const digit = firstEchoLost ? 1 : 0;
    this.#lossDigits = this.#lossDigits * 2 + digit;
    this.#lostRounds += digit;
    if (this.#lossDigits >= WINDOW_MODULUS) {
      this.#lossDigits -= WINDOW_MODULUS;
      this.#lostRounds--;
    }
    if (this.#rounds < LOSS_WINDOW_ROUNDS) this.#rounds++;
  }
}
