import type { Range } from '../core/method.ts';
import { pushBounded, sum } from '../core/numbers.ts';

const SHARE_OUTSIDE = 0.8;

/** For each of the last samples: how far it was past a gate, on which side, and the half band. */
export interface Persistence {
  excesses: number[];
  sides: number[];
  halfBands: number[];
}

export interface Violation {
  /** The summed excess over the summed half band. Negative on the low side. */
  ratio: number;
  /** Whether the ratio has reached 1 with most of the window on its side. */
  holds: boolean;
}

export function weigh(
  recent: Persistence,
  { value, gates: [low, high], halfBand }: { value: number; gates: Range; halfBand: number },
  length: number,
): Violation {
  pushBounded(recent.excesses, Math.max(0, value - high) + Math.min(0, value - low), length);
  pushBounded(recent.sides, Number(value >= high) - Number(value <= low), length);
  pushBounded(recent.halfBands, halfBand, length);
  const ratio = sum(recent.excesses) / sum(recent.halfBands);
  const outside = recent.sides.filter((side) => side === Math.sign(ratio)).length;
  return { ratio, holds: Math.abs(ratio) >= 1 && outside >= SHARE_OUTSIDE * length };
}
