import { createRequire } from 'node:module';
import { type Finding, ok, problem, skipped, warning } from './finding.ts';

const MEND = 'run a time service: sudo timedatectl set-ntp true, or install chrony';
const MAX_OFFSET_MS = 1_000;
/** What adjtimex(2) returns while nothing disciplines the clock. */
const TIME_ERROR = 5;
/** More than `struct timex` takes anywhere. All zeros asks for no change. */
const TIMEX_BYTES = 512;

function kernelClockState(): number {
  try {
    const koffi: typeof import('koffi') = createRequire(import.meta.url)('koffi');
    return koffi.load(null).func('int adjtimex(void *)')(Buffer.alloc(TIMEX_BYTES));
  } catch {
    return -1;
  }
}

export function checkClock(): Finding {
  const state = kernelClockState();
  const now = new Date().toISOString();
  if (state < 0) return skipped('clock', `${now}; the kernel does not say if it is synchronised`);
  if (state === TIME_ERROR) return warning('clock', `${now}, not synchronised`, MEND);
  return ok('clock', `${now}, synchronised`);
}

/** Takes how far this machine is ahead of the Redis server. */
export function checkClockOffset(offsetMs: number): Finding {
  const check = 'clock offset';
  if (Math.abs(offsetMs) <= MAX_OFFSET_MS) return ok(check, 'within 1 s of Redis');
  const amount = `${(Math.abs(offsetMs) / 1_000).toFixed(1)} s`;
  const detail = `${amount} ${offsetMs > 0 ? 'ahead of' : 'behind'} Redis`;
  return problem(check, detail, `on both machines, ${MEND}`);
}
