const BAR_WIDTH = 30;
const CLEAR_LINE = '\r\u001b[K';
/** In a log, where a line cannot be redrawn, there is one for each of these steps. */
const LOG_STEP_PERCENT = 25;

/** Progress on standard error. */
export class ProgressBar {
  #shown = '';

  show(label: string, share: number): void {
    const { isTTY } = process.stderr;
    const step = isTTY ? 1 : LOG_STEP_PERCENT;
    const percent = Math.floor((share * 100) / step) * step;
    const bar = '#'.repeat(Math.round((percent * BAR_WIDTH) / 100)).padEnd(BAR_WIDTH, '.');
    const line = `${label} [${bar}] ${percent}%`;
    if (line !== this.#shown) process.stderr.write(isTTY ? `${CLEAR_LINE}${line}` : `${line}\n`);
    this.#shown = line;
  }

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
  }
}
