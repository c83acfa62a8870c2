import { performance } from 'node:perf_hooks';
import { libc } from './libc.ts';

const CLOCK_REALTIME = 0;
/** Readings further apart than this were interrupted. */
const MAX_READING_SPAN_MS = 0.02;
const MAX_READINGS = 4;

const timespec = new BigInt64Array(2);

/**
 * What to subtract from a kernel timestamp to place it on the clock of `performance.now()`.
 * The wall clock can be set at any time, so the result is good for the moment only.
 */
export function wallClockOffsetMs(): number {
  for (let reading = 1; ; reading++) {
    const beforeMs = performance.now();
    libc().clockGettime(CLOCK_REALTIME, timespec);
    const afterMs = performance.now();
    if (afterMs - beforeMs < MAX_READING_SPAN_MS || reading === MAX_READINGS) {
      return Number(timespec[0]) * 1e3 + Number(timespec[1]) / 1e6 - afterMs;
    }
  }
}
