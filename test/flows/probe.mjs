// Runs the built flow collector, so that it can be put in a network namespace. The argument is
// its assignment. It prints its events, and answers questions, as lines of JSON.
import { createInterface } from 'node:readline';
import { setImmediate } from 'node:timers/promises';
import { createFlowCollector } from '../../packages/agent/dist/flows/index.js';

const print = (event) => console.log(JSON.stringify(event));
const stopping = new AbortController();
const skills = new Map();

const questions = createInterface({ input: process.stdin }).on('line', async (line) => {
  const [predicate, ...given] = JSON.parse(line);
  print({ answer: await skills.get(predicate).lookup(given) });
});
process.on('SIGTERM', () => stopping.abort());

const running = createFlowCollector().run({
  assignment: JSON.parse(process.argv[2]),
  signal: stopping.signal,
  log: { warn: (_, warning) => print({ warning }) },
  emit: ({ timeMs, flows }) => print({ window: flows, lateMs: Date.now() - timeMs }),
  setProblem: (problem) => print({ problem: problem ?? null }),
  offer: (skill) => skills.set(skill.predicate, skill),
});
// A listener binds its port a moment later, and what is sent before that is lost.
await setImmediate();
print({ started: true });
await running;
questions.close();
process.stdin.destroy();
