const SLOT_MS = 300_000;
const SLOTS_PER_WEEK = 2_016;
/** The newest reading weighs at least one in this many. */
const READINGS_AVERAGED = 4;

/** The usual packet rate of each series (a port's direction) by time of week. Plain data. */
export interface UsualRates {
  /** Slot after slot, one mean for each series. */
  means: Float32Array;
  /** Per slot: the weeks in its means, and whether it was a surge when last seen. */
  weeks: Uint8Array;
  surged: Uint8Array;
  /** Follows the last sweeps, and stands in for a slot that has no week yet. */
  recent: Float32Array;
  /** The slot last learned, counted from 1970, and what was expected of it before. */
  learnedSlot: number;
  expectedThen: Float32Array | undefined;
}

export function startUsualRates(rates: number[]): UsualRates {
  return {
    means: new Float32Array(SLOTS_PER_WEEK * rates.length),
    weeks: new Uint8Array(SLOTS_PER_WEEK),
    surged: new Uint8Array(SLOTS_PER_WEEK),
    recent: Float32Array.from(rates),
    learnedSlot: -1,
    expectedThen: undefined,
  };
}

function meansOf(usual: UsualRates, slot: number): Float32Array {
  const series = usual.recent.length;
  return usual.means.subarray(slot * series, (slot + 1) * series);
}

export function expectedRates(usual: UsualRates, timeMs: number): Float32Array {
  const now = Math.floor(timeMs / SLOT_MS);
  if (now === usual.learnedSlot) return usual.expectedThen ?? usual.recent;
  const slot = now % SLOTS_PER_WEEK;
  return usual.weeks[slot] ? meansOf(usual, slot) : usual.recent;
}

function blend(means: Float32Array, rates: number[], weight: number): void {
  rates.forEach((rate, series) => {
    const mean = means[series] ?? NaN;
    if (rate >= 0) means[series] = mean >= 0 ? mean + weight * (rate - mean) : rate;
  });
}

/** A surge is left out, unless it comes two weeks running: that is growth. */
export function learnRates(
  usual: UsualRates,
  timeMs: number,
  rates: number[],
  surge: boolean,
): void {
  blend(usual.recent, rates, 1 / READINGS_AVERAGED);
  const now = Math.floor(timeMs / SLOT_MS);
  if (now === usual.learnedSlot) return;
  const slot = now % SLOTS_PER_WEEK;
  const weeks = usual.weeks[slot] ?? 0;
  usual.learnedSlot = now;
  usual.expectedThen = weeks > 0 ? meansOf(usual, slot).slice() : undefined;
  const isNewSurge = surge && !usual.surged[slot];
  usual.surged[slot] = Number(surge);
  if (isNewSurge || !rates.every((rate) => rate >= 0)) return;
  const averaged = Math.min(weeks + 1, READINGS_AVERAGED);
  usual.weeks[slot] = averaged;
  blend(meansOf(usual, slot), rates, 1 / averaged);
}
