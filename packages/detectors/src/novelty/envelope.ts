import { Archive } from '../core/archive.ts';

const BLOCKS_KEPT = 28;
const CENTRE_SAMPLES = 2_000;

/** The range that one view of a series has covered in the last four weeks or so. */
export interface Envelope {
  high: number;
  low: number;
  centre: number;
  /** The last value, and the mean size of a step from one value to the next. */
  last: number;
  jitter: number;
  count: number;
  firstMs: number;
  /** Extremes of the open block of time, and of past ones, so that the old can be forgotten. */
  openHigh: number;
  openLow: number;
  /** Pairs of high and low, newest first. */
  blocks: Archive<Float32Array>;
  /** Values wait here for two turns, or a gradual rise would carry the envelope with it. */
  freshHigh: number;
  freshLow: number;
  waitingHigh: number;
  waitingLow: number;
}

export function createEnvelope(): Envelope {
  return {
    high: -Infinity,
    low: Infinity,
    centre: 0,
    last: Number.NaN,
    jitter: 0,
    count: 0,
    firstMs: Infinity,
    openHigh: -Infinity,
    openLow: Infinity,
    blocks: new Archive(new Float32Array(2 * BLOCKS_KEPT).fill(Number.NaN)),
    freshHigh: -Infinity,
    freshLow: Infinity,
    waitingHigh: -Infinity,
    waitingLow: Infinity,
  };
}

/** How far a value is from the centre, with 1 at `margin` outside the envelope. Negative below. */
export function reach(envelope: Envelope, value: number, margin: number): number {
  const { high, low } = envelope;
  const centre = Math.min(high, Math.max(low, envelope.centre));
  return (value - centre) / ((value > centre ? high - centre : centre - low) + margin);
}

/** With a `turn` above 1, a value counts only after one to two times that many samples. */
export function widen(envelope: Envelope, value: number, timeMs: number, turn: number): void {
  if (++envelope.count === 1) envelope.firstMs = timeMs;
  const weight = 1 / Math.min(envelope.count, CENTRE_SAMPLES);
  envelope.centre += weight * (value - envelope.centre);
  envelope.jitter += weight * ((Math.abs(value - envelope.last) || 0) - envelope.jitter);
  envelope.last = value;
  if (turn === 1) {
    include(envelope, value, value);
    return;
  }
  envelope.freshHigh = Math.max(envelope.freshHigh, value);
  envelope.freshLow = Math.min(envelope.freshLow, value);
  if (envelope.count % turn !== 0) return;
  include(envelope, envelope.waitingHigh, envelope.waitingLow);
  envelope.waitingHigh = envelope.freshHigh;
  envelope.waitingLow = envelope.freshLow;
  envelope.freshHigh = -Infinity;
  envelope.freshLow = Infinity;
}

function include(envelope: Envelope, high: number, low: number): void {
  if (high > envelope.openHigh) envelope.openHigh = high;
  if (low < envelope.openLow) envelope.openLow = low;
  if (high > envelope.high) envelope.high = high;
  if (low < envelope.low) envelope.low = low;
}

/** Opens a new block and forgets the oldest. */
export function turnBlock(envelope: Envelope): void {
  const blocks = envelope.blocks.open();
  blocks.copyWithin(2, 0).set([envelope.openHigh, envelope.openLow]);
  envelope.high = envelope.openHigh = -Infinity;
  envelope.low = envelope.openLow = Infinity;
  for (const extreme of blocks) {
    if (!Number.isFinite(extreme)) continue;
    envelope.high = Math.max(envelope.high, extreme);
    envelope.low = Math.min(envelope.low, extreme);
  }
}
