/** Calls `step` until the signal aborts, each time after the milliseconds that it last returned. */
export function repeat(step: () => number, signal: AbortSignal): Promise<void> {
  if (signal.aborted) return Promise.resolve();
  return new Promise((resolve, reject) => {
    let timer = setTimeout(run, 0);
    function run(): void {
      try {
        const waitMs = step();
        if (!signal.aborted) timer = setTimeout(run, Math.ceil(waitMs));
      } catch (error) {
        reject(error);
      }
    }
    signal.addEventListener('abort', () => {
      clearTimeout(timer);
      resolve();
    });
  });
}
