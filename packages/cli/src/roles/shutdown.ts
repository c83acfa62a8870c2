const EXIT_INTERRUPTED = 130;

/** Aborts on Ctrl-C, SIGTERM or SIGHUP. A second Ctrl-C ends the process without waiting. */
export function shutdownSignal(): AbortSignal {
  const controller = new AbortController();
  process.on('SIGINT', () => {
    if (controller.signal.aborted) process.exit(EXIT_INTERRUPTED);
    controller.abort();
  });
  process.on('SIGTERM', () => controller.abort());
  process.on('SIGHUP', () => controller.abort());
  return controller.signal;
}
