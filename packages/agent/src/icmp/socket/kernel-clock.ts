import { performance } from 'node:perf_hooks';
import { libc } from './libc.ts';

const CLOCK_REALTIME = 0;
const TOLERANCE_MS = 0.01;

const timespec = new BigInt64Array(2);
let offsetMs = 0;

/**
 * What to subtract from a kernel timestamp to place it on the clock of `performance.now()`.
 * It changes only when a reading contradicts it, as after the wall clock was set, so that the
 * noise of the readings stays out of the differences between timestamps.
 */
export function wallClockOffsetMs(): number {
  const { clockGettime } = libc();
  const beforeMs = performance.now();
  clockGettime(CLOCK_REALTIME, timespec);
  const afterMs = performance.now();
  const wallMs = Number(timespec[0]) * 1e3 + Number(timespec[1]) / 1e6;
  const readAtMs = wallMs - offsetMs;
  if (readAtMs < beforeMs - TOLERANCE_MS || readAtMs > afterMs + TOLERANCE_MS) {
    offsetMs = wallMs - (beforeMs + afterMs) / 2;
  }
  return offsetMs;
}
