import { Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import type { SeriesPoint } from '../../packages/manager/src/history/api-schema.ts';
import { createEvaluator } from '../../packages/manager/src/pipeline/evaluate.ts';
import { createBackup, restoreBackup } from '../../packages/manager/src/store/backup.ts';
import { keys } from '../../packages/manager/src/store/keys.ts';
import { State } from '../../packages/manager/src/store/state.ts';
import { needsPrograms } from '../kit/index.ts';
import { DEVICE, iso, poll, startRig, table } from './rig.ts';

const MINUTE_MS = 60_000;
const asked = { type: 'interface', device: DEVICE, interface: 'eth0', metrics: 'inBps' };

/** A poll each minute up to now. `mbpsAt` takes the minutes before now; null is a lost poll. */
function traffic(minutes: number, mbpsAt: (minutesAgo: number) => number | null) {
  const nowMs = Date.now();
  let inOctets = 0;
  return Array.from({ length: minutes + 1 }, (_, index) => minutes - index).flatMap((ago) => {
    const mbps = mbpsAt(ago);
    if (mbps === null) return [];
    inOctets += mbps * 125_000 * 60;
    const row = { speedBps: 1e9, operStatus: 1, inOctets, outOctets: 0 };
    return poll(nowMs - ago * MINUTE_MS, { tables: [table('interface', row)] });
  });
}

function ping(timeMs: number, errors: { device: string; reason: string; address: string }[] = []) {
  const sweep = { devices: [DEVICE], sent: [1], received: [1], rttMs: [2], jitterMs: [0], errors };
  return { type: 'ping' as const, agent: 'probe', timeMs, ping: sweep };
}

describe.runIf(needsPrograms('redis-server'))('history', () => {
  test('a takeover between checkpoints loses and repeats nothing, in any tier', async () => {
    const polls = traffic(170, (ago) => 10 + (ago % 7));
    const [steady, broken] = await Promise.all([startRig(60), startRig(60)]);
    await steady.feed(polls);
    await broken.feed(polls.slice(0, 20), true);
    await broken.feed(polls.slice(20, 100));
    const next = await broken.takeOver();
    await expect(broken.feed(polls.slice(100, 120))).rejects.toThrow('taken over');
    for (const observation of polls.slice(20, 100)) next.reevaluate(observation);
    await next.feed(polls.slice(100));

    const contents = async ({ redis, get }: typeof steady) => {
      const names = (await redis.keys(keys.history('*'))).sort();
      const lengths = await Promise.all(names.map((name) => redis.llen(name)));
      const range = { from: iso(polls[0]!.timeMs - 600 * MINUTE_MS), to: iso(polls[170]!.timeMs) };
      const { series } = await get('/series', { ...asked, ...range, points: '10' });
      const values = series[0].points.map(({ value }: SeriesPoint) => Math.round(value! / 100));
      return { names, lengths, values };
    };
    const expected = await contents(steady);
    expect(expected.names.filter((name) => name.includes(':3600:'))).not.toEqual([]);
    expect(await contents(broken)).toEqual(expected);
  });

  test('a series has the expected band, and its anomaly marked', async () => {
    const rig = await startRig(60);
    await rig.feed(traffic(1_900, (ago) => (ago >= 140 && ago < 150 ? 600 : 50 + (ago % 3))));
    const recent = { ...asked, from: iso(Date.now() - 170 * MINUTE_MS) };
    const [{ points, anomalies }] = (await rig.get('/series', recent)).series;
    expect(points[5].low).toBeLessThan(50e6);
    expect(points[5].high).toBeGreaterThan(52e6);
    expect(anomalies).toHaveLength(1);
    const surge = points.filter(({ value }: SeriesPoint) => value === 600e6);
    expect(surge).toHaveLength(10);
    expect(anomalies[0].fromMs).toBeGreaterThanOrEqual(surge[0].timeMs);
    expect(anomalies[0].toMs).toBeGreaterThan(surge[9].timeMs);

    const from = iso(Date.now() - 1_800 * MINUTE_MS);
    const [long] = (await rig.get('/series', { ...asked, from })).series;
    const values = long.points.map(({ value }: SeriesPoint) => value);
    expect(Math.min(...values)).toBeGreaterThanOrEqual(50e6);
    expect(long.points[0].timeMs).toBeLessThan(Date.parse(from) + 60 * MINUTE_MS);
    expect(Math.max(...long.points.map(({ max }: SeriesPoint) => max)) / 600e6).toBeCloseTo(1);
  });

  test('a gap stays a gap, and stale values are unknown', async () => {
    const rig = await startRig(60);
    const nowMs = Date.now();
    const secondsAgo = [100, 95, 90, 85, 75, 70, 65, 60];
    await rig.feed(secondsAgo.map((ago) => ping(nowMs - 1_000 * ago)));
    const query = { type: 'reachability', device: DEVICE, metrics: 'rttMs', points: '2000' };
    const [{ points }] = (await rig.get('/series', query)).series;
    expect(points.map(({ value }: SeriesPoint) => value)).toEqual([2, 2, 2, 2, null, 2, 2, 2, 2]);
    expect((await rig.get('/devices')).devices).toMatchObject([{ state: 'unknown', rttMs: null }]);
  });

  test('silent addresses are named until they answer, and an outage is a loss of 100%', async () => {
    const rig = await startRig(60);
    const seen = async () => (await rig.get('/devices')).devices[0];
    await rig.feed([ping(Date.now(), [{ device: DEVICE, reason: 'no reply', address: '::1' }])]);
    expect((await seen()).silentAddresses).toEqual(['::1']);
    const lost = ping(Date.now());
    await rig.feed([{ ...lost, ping: { ...lost.ping, received: [0], rttMs: [Number.NaN] } }]);
    expect(await seen()).toMatchObject({ silentAddresses: [], lossPercent: 100, rttMs: null });
  });

  test('segments show their top talkers, and /metrics shows devices when asked to', async () => {
    const rig = await startRig(60);
    const counts = { packets: 500, bytes: 5_000, broadcast: 50, multicast: 0 };
    const flows = {
      ...{ ...counts, segment: DEVICE, source: 'capture' as const, durationMs: 5_000 },
      ...{ dropped: 0, overflow: 0, entropy: [], addressConflicts: [], topServices: [] },
      topHosts: [{ ...counts, ip: '192.0.2.7', bytes: 2_500 }],
    };
    await rig.feed([...traffic(2, () => 8), { ...ping(Date.now()), type: 'flows', flows }]);
    expect((await rig.get('/segments')).segments).toMatchObject([
      { values: { broadcastPercent: 10 }, topHosts: [{ ip: '192.0.2.7', bytePercent: 50 }] },
    ]);
    const metrics = async () => (await rig.server.inject('/metrics')).body;
    expect(await metrics()).not.toContain('netverdict_interface');
    rig.context.settings.history.prometheus = true;
    expect(await metrics()).toMatch(/^netverdict_interface_in_bits_per_second{.*} 8000000$/m);
  });

  test('a backup holds the history with its expiry, and the jobs', async () => {
    const [rig, other] = await Promise.all([startRig(60), startRig(60)]);
    await rig.feed(traffic(40, (ago) => 1 + ago));
    const period = { start: iso(Date.now()), end: iso(Date.now() + MINUTE_MS) };
    await rig.send('POST', '/report-jobs', { id: 'j', targets: [{ device: DEVICE }], ...period });
    const parts = await Readable.from(createBackup(rig.redis)).toArray();
    const open = () => Readable.from(parts);
    await restoreBackup(other.redis, { fileName: 'backup', open, replace: true });

    const query = { ...asked, to: period.start };
    const restored = await other.get('/series', query);
    expect(restored.series[0].points).toHaveLength(40);
    expect(restored).toEqual(await rig.get('/series', query));
    expect((await other.get('/report-jobs')).jobs).toMatchObject([{ id: 'j' }]);
    for (const key of await other.redis.keys(keys.history('*'))) {
      expect(await other.redis.pttl(key)).toBeGreaterThan(0);
    }
  });

  test('a stage without a store, as in a replay, records nothing', async () => {
    const { catalog, settings } = (await startRig(60)).context;
    const state = new State();
    const evaluator = createEvaluator({ catalog, state }, settings);
    for (const observation of traffic(3, () => 1)) evaluator.evaluate(observation, () => {});
    expect(state.takeChanges('hot').filter(({ expiresAtMs }) => expiresAtMs)).toEqual([]);
  });

  test('a lone manager says to edit the file', async () => {
    const rig = await startRig(60);
    expect(await rig.get('/setup')).toMatchObject({ empty: false, canEdit: false });
    const reply = await rig.send('POST', '/setup/devices', { devices: [{ addresses: ['::1'] }] });
    expect(reply.json().error).toEqual({ status: 409, message: expect.stringContaining('file') });
  });

  test('every route is described, and every error has one shape', async () => {
    const rig = await startRig(60);
    const { paths } = await rig.get('/openapi.json');
    expect(Object.keys(paths)).toEqual(expect.arrayContaining(['/healthz', '/api/v1/series']));
    for (const [path, methods] of Object.entries<object>(paths)) {
      for (const { summary, responses } of Object.values(methods)) {
        expect([summary, responses.default], path).toEqual([expect.any(String), expect.anything()]);
      }
    }
    const failures = { '/none': 404, '/devices/x': 404, '/devices/%zz': 400, '/series': 400 };
    for (const [path, status] of Object.entries(failures)) {
      expect(await rig.get(path)).toEqual({ error: { status, message: expect.any(String) } });
    }
  });
});
