/**
 * Cuts time into windows. It is advanced by the packets' own timestamps, so that a backlog is
 * counted in the window that it arrived in, and by the wall clock when no packet is waiting.
 */
export class WindowClock {
  private readonly windowMs: number;
  private readonly onClose: (endMs: number, durationMs: number) => void;
  private endMs: number;

  constructor(
    startMs: number,
    windowMs: number,
    onClose: (endMs: number, durationMs: number) => void,
  ) {
    this.windowMs = windowMs;
    this.onClose = onClose;
    this.endMs = startMs + windowMs;
  }

  advance(timeMs: number): void {
    if (timeMs < this.endMs) return;
    this.onClose(this.endMs, this.windowMs);
    // After a suspension or a step of the clock, the time between is unknown rather than empty.
    const hasSkipped = timeMs >= this.endMs + this.windowMs;
    this.endMs = (hasSkipped ? timeMs : this.endMs) + this.windowMs;
  }

  /** Keeps the open window at its true length when the wall clock is set back. */
  shift(stepMs: number): void {
    this.endMs += stepMs;
  }
}
