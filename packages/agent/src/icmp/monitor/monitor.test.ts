import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FakeNetwork } from '../testing/fake-network.ts';
import { MonitorRig } from '../testing/monitor-rig.ts';
import { followNames } from './follow-names.ts';

const HOST = '192.0.2.1';
const FAST = { rttMs: 1 };
const hosts = (count) => Array.from({ length: count }, (_, n) => [`198.18.${n >> 8}.${n & 255}`]);

function seededRandom(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

function watch(fate, devices = [[HOST]], settings = {}) {
  const network = new FakeNetwork(fate);
  return Object.assign(new MonitorRig(network, devices, settings), { network });
}

describe('a failure', () => {
  test.each([1000, 5000])('is confirmed within an interval of %i ms of its probe', (intervalMs) => {
    const failsAtMs = 5 * intervalMs;
    const rig = watch(({ atMs }) => (atMs < failsAtMs ? FAST : undefined), [[HOST]], {
      intervalMs,
    });
    rig.runUntil(failsAtMs + 3 * intervalMs);
    const down = rig.rowsThatAre('down');
    expect(down.map(({ sent }) => sent)).toEqual([10, 2, 2]);
    expect(down[0].atMs - failsAtMs).toBeLessThanOrEqual(intervalMs);
  });

  test('of many devices is confirmed for all within about an interval of each other', () => {
    const rig = watch(({ atMs }) => (atMs < 3400 ? FAST : undefined), hosts(1000));
    rig.runUntil(5600);
    const confirmed = rig.rowsThatAre('down').filter(({ sent }) => sent === 10);
    expect(new Set(confirmed.map(({ device }) => device)).size).toBe(1000);
    expect(confirmed.at(-1).atMs - confirmed[0].atMs).toBeLessThanOrEqual(1100);
  });

  test('clears at the next probe, and is not counted as loss', () => {
    const rig = watch(({ atMs }) => (atMs >= 15_000 && atMs < 20_050 ? undefined : FAST));
    rig.runUntil(21_000);
    expect(rig.rows.at(-1)).toMatchObject({ state: 'up', sent: 1, lossPercent: 0 });
    expect(rig.rows.at(-2).state).toBe('down');
  });

  test('soon after a recovery is confirmed as fast, though echoes had queued for ARP', () => {
    const rig = watch(({ atMs }) => {
      if (atMs < 5000 || (atMs >= 10_000 && atMs < 13_000)) return FAST;
      return atMs >= 7000 && atMs < 10_000 ? { rttMs: 10_000 - atMs } : undefined;
    });
    rig.runUntil(14_001);
    expect(rig.rows.slice(-2)).toMatchObject([{ state: 'up', jitterMs: 0 }, { state: 'down' }]);
  });

  test('carries the error that a router reported, but not a redirect', () => {
    const report = (type) => () => ({ rttMs: 1, error: { type, code: 1, from: '192.0.2.254' } });
    const [unreachable, redirect] = [watch(report(3)), watch(report(5))];
    unreachable.runUntil(3500);
    redirect.runUntil(3500);
    expect(unreachable.rows[0]).toMatchObject({
      state: 'down',
      errors: [{ reason: 'host unreachable', from: '192.0.2.254' }],
    });
    expect(redirect.rows[0]).toMatchObject({ state: 'down', errors: [] });
  });
});

describe('no false failure', () => {
  test('one lost echo in twenty is 5% loss', () => {
    let count = 0;
    const rig = watch(() => (++count % 20 === 0 ? undefined : FAST));
    rig.runUntil(50_000);
    expect(rig.rowsThatAre('up')).toHaveLength(50);
    expect(rig.rows.at(-1).lossPercent).toBe(5);
  });

  test('20% loss in each direction, over 30,000 rounds', () => {
    const random = seededRandom(1);
    const rig = watch(() => (random() < 0.36 ? undefined : FAST), hosts(50));
    rig.runUntil(600_000);
    expect(rig.rowsThatAre('up').length).toBe(30_000);
    const meanLoss = rig.rows.slice(-500).reduce((sum, row) => sum + row.lossPercent, 0) / 500;
    expect(Math.abs(meanLoss - 36)).toBeLessThan(3);
  });

  test.each([600, 1400, 2500])('a path of %i ms is up and without loss', (rttMs) => {
    const rig = watch(() => ({ rttMs }));
    rig.runUntil(60_000);
    expect(rig.rowsThatAre('up')).toEqual(rig.rows);
    expect(rig.rows.at(-1)).toMatchObject({ sent: 1, rttMs, jitterMs: 0, lossPercent: 0 });
    expect(rig.network.sent.filter(({ atMs }) => atMs >= 30_000).length).toBeLessThanOrEqual(30);
  });

  test('a fast path that turns into a 700 ms one', () => {
    const rig = watch(({ atMs }) => ({ rttMs: atMs < 20_000 ? 1 : 700 }));
    rig.runUntil(40_000);
    expect(rig.rowsThatAre('up')).toHaveLength(40);
    expect(rig.rows.at(-1).lossPercent).toBe(0);
  });

  test('replies that come too late lengthen the wait, so that the device is soon up', () => {
    const rig = watch(({ atMs }) => ({ rttMs: atMs < 20_000 ? 1 : 2000 }));
    rig.runUntil(60_000);
    expect(rig.rowsThatAre('down').filter(({ atMs }) => atMs > 24_000)).toEqual([]);
    expect(rig.rows.at(-1)).toMatchObject({ state: 'up', rttMs: 2000 });
  });

  test('first contact waits for the third ARP request, which slows no later verdict', () => {
    const rig = watch(({ atMs }) =>
      atMs < 6000 ? { rttMs: Math.max(2001 - atMs, 1) } : undefined,
    );
    rig.runUntil(7100);
    expect(rig.rows.map(({ state }) => state)).toEqual(['up', 'up', 'up', 'up', 'down']);
  });

  test('an agent that stalls at any moment', () => {
    const stalls = fc.array(fc.oneof(fc.constant(0), fc.nat(8000)), { maxLength: 60 });
    fc.assert(
      fc.property(stalls, fc.nat(700), (lateMs, rttMs) => {
        const rig = watch(() => ({ rttMs: rttMs + 1 }), hosts(20));
        const left = [...lateMs];
        rig.runUntil(
          lateMs.reduce((sum, one) => sum + one, 5000),
          () => left.pop() ?? 0,
        );
        expect(rig.rows.length).toBeGreaterThan(20);
        expect(rig.rows.filter((row) => row.state !== 'up' || row.rttMs !== rttMs + 1)).toEqual([]);
      }),
      { seed: 3, numRuns: 40 },
    );
  });
});

describe('a fault of this machine', () => {
  test.each(['SEND_BUFFER_FULL', 'ENOBUFS', 'EPERM', 'ENETUNREACH'])('%s is unknown', (cause) => {
    const rig = watch(() => ({ sendError: cause }));
    rig.runUntil(8000);
    expect(new Set(rig.rows.map(({ state }) => state))).toEqual(new Set(['unknown']));
    expect(rig.problem).toMatch(/^cannot ping 192\.0\.2\.1: (the|no route)/);
    rig.network.fate = () => FAST;
    rig.runUntil(12_000);
    expect([rig.rows.at(-1).state, rig.problem]).toEqual(['up', undefined]);
  });

  test('a route that worked and is gone is a failure', () => {
    const rig = watch(({ atMs }) => (atMs < 2000 ? FAST : { sendError: 'ENETUNREACH' }));
    rig.runUntil(3000);
    expect(rig.rows.at(-1)).toMatchObject({
      state: 'down',
      errors: [{ reason: 'no route from this machine' }],
    });
  });

  test('silence while the receive buffer overflows is unknown', () => {
    const rig = watch(({ atMs }) => {
      if (atMs >= 2000) rig.network.dropped++;
      return atMs < 2000 ? FAST : undefined;
    });
    rig.runUntil(4100);
    expect(rig.rows.map(({ state }) => state)).toEqual(['up', 'up', 'unknown', 'unknown']);
    expect(rig.problem).toMatch(/receive buffer/);
  });
});

describe('pacing', () => {
  test('400 targets, some slow and some unsendable, are spread and end once a sweep', () => {
    const random = seededRandom(2);
    const rig = watch(
      () => (random() < 0.1 ? { sendError: 'ENOBUFS' } : { rttMs: random() * 900, copies: 2 }),
      hosts(400),
      { intervalMs: 5000 },
    );
    rig.runUntil(4999);
    expect(
      rig
        .rowsThatAre('up')
        .map(({ device }) => device)
        .sort(),
    ).toEqual(hosts(400).flat().sort());
    expect(rig.rows.map(({ sent }) => sent)).toEqual(Array(400).fill(1));
    expect(rig.network.sent.filter(({ atMs }) => atMs < 100).length).toBeLessThanOrEqual(30);
    expect(rig.network.inboxes.size).toBe(1);
  });

  test('the ceiling holds for retries too, and a sweep that it slows is reported', () => {
    const rig = watch(() => undefined, hosts(300), { maxPerSecond: 100 });
    rig.runUntil(60_000);
    expect(rig.network.sent.length).toBeLessThanOrEqual(6020);
    expect(new Set(rig.rowsThatAre('down').map(({ device }) => device)).size).toBe(300);
    expect(rig.problem).toMatch(/maxPerSecond/);
  });
});

test('jitter is the mean step between round trips', () => {
  const rig = watch(({ atMs }) => ({ rttMs: Math.round(atMs / 1000) % 2 === 0 ? 10 : 14 }));
  rig.runUntil(20_000);
  expect(rig.rows.at(-1)).toMatchObject({ rttMs: 14, jitterMs: 4 });
});

describe('matching', () => {
  test('two probers that hear each other keep a dead host down', () => {
    const network = new FakeNetwork(({ ip }) => (ip === HOST ? FAST : undefined));
    const [live, dead] = [HOST, '192.0.2.2'].map((ip) => new MonitorRig(network, [[ip]]));
    for (; network.nowMs < 3500; network.nowMs += 25) {
      live.monitor.step(network.nowMs);
      dead.monitor.step(network.nowMs);
    }
    expect(live.rowsThatAre('up')).toHaveLength(4);
    expect(dead.rows.map(({ state }) => state)).toEqual(['down', 'down']);
  });

  test('a perfect reply from another address does not count', () => {
    const rig = watch(() => ({ rttMs: 1, from: '192.0.2.2' }));
    rig.runUntil(3500);
    expect(rig.rows.map(({ state }) => state)).toEqual(['down', 'down']);
  });
});

test('a device is down only when all its addresses are (the cycles of Kim et al.)', () => {
  const [r1, r2, h1] = ['192.0.2.1', '2001:db8::2', '192.0.2.3'];
  const failed = [[], [r1], [r1, r2, h1], [r1, r2, h1], [r1], [], []];
  const cycleOf = (atMs) => Math.floor(atMs / 60_000);
  const rig = watch(
    ({ ip, atMs }) => (failed[cycleOf(atMs)].includes(ip) ? undefined : FAST),
    [[r1, r2], [h1]],
    { intervalMs: 60_000 },
  );
  rig.runUntil(6 * 60_000);
  const rowsOf = (name) => rig.rows.filter(({ device }) => device === name);
  for (const name of [r1, h1]) {
    expect(rowsOf(name).map(({ state }) => state)).toEqual([
      'up',
      'up',
      'down',
      'down',
      'up',
      'up',
    ]);
  }
  expect(rowsOf(r1)[4]).toMatchObject({ sent: 1, errors: [{ address: r1, reason: 'no reply' }] });
});

test('a name is unknown until it resolves, is followed, and outlives its name server', async () => {
  const rig = watch(() => FAST, [['db.example'], [HOST]]);
  const answers = [undefined, ['192.0.2.7'], undefined, ['2001:db8::8', '192.0.2.8']];
  const seen = [];
  const stop = new AbortController();
  const lookUp = async () => {
    rig.runUntil(rig.network.nowMs + 2000);
    const [probe] = rig.monitor.addresses;
    seen.push([probe.state, probe.endpoint?.ip, rig.problem]);
    if (answers.length === 0) stop.abort();
    return answers.shift() ?? Promise.reject({ code: 'EAI_AGAIN' });
  };
  await followNames(rig.monitor.addresses, lookUp, 1, stop.signal);
  expect(seen).toEqual([
    ['new', undefined, undefined],
    ['unknown', undefined, 'cannot ping db.example: the name does not resolve (EAI_AGAIN)'],
    ['up', '192.0.2.7', undefined],
    ['up', '192.0.2.7', undefined],
    ['up', '192.0.2.8', undefined],
  ]);
  expect(rig.rows.filter(({ device }) => device === HOST)).toHaveLength(10);
});
