// Loaded into an agent, this keeps its thread busy for 45 ms in every 50.
const BUSY_MS = 45;

setInterval(() => {
  const untilMs = performance.now() + BUSY_MS;
  while (performance.now() < untilMs);
}, BUSY_MS + 5).unref();
