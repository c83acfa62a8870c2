import { expect, onTestFinished, test, vi } from 'vitest';
import { createPingCollector } from './ping-collector.ts';
import { FakeNetwork } from './testing/fake-network.ts';

const DEVICE = '192.0.2.9';

function start(system, ping = {}) {
  const stop = new AbortController();
  const [observations, skills] = [[], []];
  const machine = { now: () => performance.now(), ownSubnets: () => [] };
  const ended = createPingCollector({ ...machine, ...system }).run({
    assignment: {
      agent: { name: 'probe' },
      devices: [{ name: 'server', addresses: [DEVICE] }],
      intervals: { pingMs: 200 },
      collectors: { ping },
    },
    signal: stop.signal,
    emit: (observation) => observations.push(observation),
    offer: (skill) => skills.push(skill),
    setProblem: () => {},
  });
  onTestFinished(() => stop.abort());
  return { stop, ended, observations, skills };
}

/** Routers at the first TTLs (null for a silent one), then the device if it is alive. */
function chain(routers, isAlive = true) {
  return new FakeNetwork(({ ttl }) => {
    const from = routers[ttl - 1];
    if (from === undefined) return isAlive ? { rttMs: 0 } : undefined;
    return from === null ? undefined : { rttMs: 0, error: { type: 11, code: 0, from } };
  });
}

test('without a socket the run rejects, and its devices turn unknown', async () => {
  const openSocket = () => {
    throw new Error('no permission');
  };
  const { ended, observations } = start({ openSocket });
  await expect(ended).rejects.toThrow('no permission');
  expect(observations).toMatchObject([{ ping: { devices: ['server'], sent: [0] } }]);
});

test('a pinger that hangs ends its run, and its devices turn unknown', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const network = chain([]);
  let stuckAtMs: number | undefined;
  function now() {
    network.nowMs = stuckAtMs ?? performance.now();
    return network.nowMs;
  }
  const { ended, observations } = start({ openSocket: network.open, now });
  const failure = vi.fn();
  ended.catch(failure);
  await vi.advanceTimersByTimeAsync(60_000);
  stuckAtMs = now();
  await vi.advanceTimersByTimeAsync(14_000);
  expect(failure).not.toHaveBeenCalled();
  expect(observations.at(-1).ping).toMatchObject({ sent: [1], received: [1] });

  await vi.advanceTimersByTimeAsync(2_000);
  expect(String(failure.mock.calls[0])).toContain('no result for 15 s');
  expect(observations.at(-1).ping).toMatchObject({ devices: ['server'], sent: [0] });
  expect([network.inboxes.size, vi.getTimerCount()]).toEqual([0, 0]);
});

test('a trace ends at the last good hop, and goes to assigned devices only', async () => {
  const network = chain(['192.0.2.1', null, '192.0.2.3'], false);
  const { skills, stop, ended } = start({ openSocket: network.open });
  expect(await skills[0].lookup(['server'])).toEqual([
    [1, '192.0.2.1', expect.any(Number)],
    [2, null, null],
    [3, '192.0.2.3', expect.any(Number)],
  ]);
  await expect(skills[0].lookup(['192.0.2.1'])).rejects.toThrow('not a device of this agent');
  expect(new Set(network.sent.map(({ ip }) => ip))).toEqual(new Set([DEVICE]));
  stop.abort();
  await ended;
  expect(network.inboxes.size).toBe(0);
});

test('periodic traces travel with the row of their device', async () => {
  const network = chain(['192.0.2.1', '192.0.2.2']);
  const { observations } = start({ openSocket: network.open });
  const paths = [{ device: 'server', hops: ['192.0.2.1', '192.0.2.2'] }];
  await vi.waitFor(
    () =>
      expect(observations.map(({ ping }) => ping)).toContainEqual(
        expect.objectContaining({ devices: ['server'], paths }),
      ),
    { timeout: 60_000 },
  );
});
