import { expect, test } from 'vitest';
import { switchMib } from './testing/fake-agent.ts';
import { ENGINE_USER, FakeEngine, movableClock } from './testing/fake-engine.ts';
import { deviceAt, RunningCollector, until } from './testing/run-collector.ts';

async function watch(announced?: [number, number]) {
  const skip = movableClock();
  const engine = Object.assign(await FakeEngine.start(switchMib(2)), { announced });
  const running = new RunningCollector({
    devices: [deviceAt('sw', engine.target)],
    credentials: { main: ENGINE_USER },
    intervalMs: 86_400_000,
  });
  const first = await until(() => running.polls[0]);
  async function pollAfter(seconds: number) {
    skip(seconds);
    const poll = await running.collector.pollSoon('sw');
    return [poll?.status, poll?.problem, poll?.tables[0]?.rows];
  }
  return { engine, first, pollAfter };
}

const WHOLE = ['ok', undefined, ['p1', 'p2']];

test('version 3 polls keep time with the device, however far apart they are', async () => {
  const { engine, pollAfter } = await watch();
  for (const seconds of [60, 60, 60, 151, 3_600]) expect(await pollAfter(seconds)).toEqual(WHOLE);
  expect(engine).toMatchObject({ untimely: 0, discoveries: 1 });
});

test.each([
  ['restarts with its boot count raised', [8, 5]],
  ['restarts with its boot count unchanged', [7, 5]],
  ['restarts with its boot count at zero', [0, 5]],
  ['has its clock put forward', [7, 90_000]],
])('no poll is lost when the device %s', async (_, clock) => {
  const { engine, pollAfter } = await watch();
  engine.clock = clock;
  expect(await pollAfter(2)).toEqual(WHOLE);
  expect(await pollAfter(200)).toEqual(WHOLE);
  expect(engine.untimely).toBe(1);
});

test.each([
  [0, 0],
  [7, 0],
  [9, 50_000],
])('a device whose discovery reply says boot %i, second %i is read', async (...announced) => {
  const { first, pollAfter } = await watch(announced);
  expect(first.status).toBe('ok');
  expect(await pollAfter(200)).toEqual(WHOLE);
});
