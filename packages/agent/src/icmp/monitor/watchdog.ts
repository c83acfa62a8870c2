import type { MonitorSettings } from './monitor.ts';

const QUIET_INTERVALS = 5;
/** Longer than a first contact, or a name server's usual time-out. */
const MIN_QUIET_MS = 15_000;

/**
 * Notices a pinger that gives no results. It counts its own ticks and not the time, so a process
 * that was frozen as a whole is not taken for one.
 */
export class Watchdog {
  readonly #timer: NodeJS.Timeout;
  #quietTicks = 0;

  constructor(settings: MonitorSettings, onHang: (error: Error) => void) {
    const { intervalMs, attempts, maxPerSecond } = settings;
    // Under a low ceiling, the echoes of one round on a lossy path take this long.
    const roundMs = (1_000 * 2 * attempts) / maxPerSecond;
    const limitMs = Math.max(QUIET_INTERVALS * intervalMs, MIN_QUIET_MS) + roundMs;
    this.#timer = setInterval(() => {
      if (++this.#quietTicks * intervalMs <= limitMs) return;
      const seconds = Math.round(limitMs / 1_000);
      onHang(new Error(`pinging gave no result for ${seconds} s; starting it again`));
    }, intervalMs);
  }

  noteResult(): void {
    this.#quietTicks = 0;
  }

  stop(): void {
    clearInterval(this.#timer);
  }
}
