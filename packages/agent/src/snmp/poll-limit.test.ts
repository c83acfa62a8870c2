import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { PollLimit } from './poll-limit.ts';
import { FakeAgent, type Fault, IF, switchMib, UPTIME } from './testing/fake-agent.ts';
import { deviceAt, RunningCollector, until } from './testing/run-collector.ts';

/** With this limit, quick devices have two places on schedule and slow ones four. */
const OPTIONS = { maxOpenPolls: 10, timeout: '60s' };

async function devicesOf(prefix: string, count: number, faultOf: (name: string) => Fault) {
  const names = Array.from({ length: count }, (_, index) => `${prefix}-${index}`);
  const start = async (name: string) =>
    deviceAt(name, (await FakeAgent.start(switchMib(2), faultOf(name))).target);
  return Promise.all(names.map(start));
}

test('places go in order of arrival, and each kind of work has its own', async () => {
  const limit = new PollLimit(10);
  const tickets = Array.from({ length: 4 }, () => limit.ticket('regular'));
  expect(tickets.map((ticket) => ticket.enter(false))).toEqual([true, true, false, false]);
  expect(limit.ticket('regular').enter(true)).toBe(true);
  expect(limit.ticket('urgent').enter(false)).toBe(true);
  expect(limit.ticket('tables').enter(false)).toBe(true);

  tickets[0]?.leave();
  expect(await Promise.race([3, 2].map((n) => tickets[n]?.granted?.then(() => n)))).toBe(2);
  expect(limit.ticket('regular').enter(false)).toBe(false);
});

test('slow devices take turns, and neither they nor dead ones hold up other polls', async () => {
  const reading = new Set<string>();
  const greeted = new Set<string>();
  let isReleased = false;
  let release = () => {};
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  /** Late with its uptime. The first four get stuck in their ports until they are released. */
  const slowly =
    (name: string): Fault =>
    async ({ bindings: [[oid = ''] = []] }, reply) => {
      if (oid === UPTIME && !isReleased) await sleep(300).then(() => greeted.add(name));
      if (oid.startsWith(IF) && reading.add(name).size <= 4) await released;
      return reply;
    };
  const slow = await devicesOf('slow', 8, slowly);
  const dead = await devicesOf('dead', 12, () => () => undefined);
  const healthy = await devicesOf('healthy', 1, () => (_, reply) => reply);
  const running = new RunningCollector({
    devices: [...dead, ...slow, ...healthy],
    options: OPTIONS,
  });
  await until(() => greeted.size === slow.length && reading.size >= 4);
  // Out of turn, since a busy machine can make any device seem slow.
  expect(await running.collector.pollSoon('healthy-0')).toMatchObject({ status: 'ok' });
  expect(reading.size).toBe(4);

  const waiting = slow.find(({ name }) => !reading.has(name))!;
  expect(await running.collector.pollSoon(waiting.name)).toMatchObject({ status: 'ok' });
  expect(running.polls.filter(({ device }) => device.startsWith('slow'))).toHaveLength(1);

  isReleased = true;
  release();
  const counted = () => running.polls.filter(({ facts }) => facts).map(({ device }) => device);
  await until(() => new Set(counted()).size === slow.length + 1);
  expect(running.polls.filter(({ status }) => status !== 'ok')).toEqual([]);
  expect(running.problemsSeen.join()).toContain('polls wait too long under maxOpenPolls');
});
