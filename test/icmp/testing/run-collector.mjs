// Runs the built ping collector on the assignment in its argument, printing one JSON line an event.
import { createPingCollector } from '../../../packages/agent/dist/icmp/index.js';

const print = (event) => console.log(JSON.stringify(event));
const running = createPingCollector().run({
  assignment: JSON.parse(process.argv[2]),
  signal: AbortSignal.timeout(120_000),
  emit: ({ ping }) => print({ ping }),
  setProblem: (problem) => problem && print({ problem }),
  offer: () => {},
});
print({ started: true });
await running;
