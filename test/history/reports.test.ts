import { describe, expect, test } from 'vitest';
import { collectJobs } from '../../packages/manager/src/reports/job-collector.ts';
import { keys } from '../../packages/manager/src/store/keys.ts';
import { needsPrograms } from '../kit/index.ts';
import { DEVICE, iso, poll, startRig, table } from './rig.ts';

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;
const startMs = Math.floor(Date.now() / DAY_MS) * DAY_MS - 3 * DAY_MS;
const at = (seconds: number) => startMs + 1_000 * seconds;
const asked = { device: DEVICE, from: iso(startMs - 5 * HOUR_MS) };

type Counts = Record<string, number>;
const zeros = (row: Counts) => Object.fromEntries(Object.keys(row).map((name) => [name, 0]));
const near = (values: Counts) =>
  Object.fromEntries(Object.entries(values).map(([key, each]) => [key, expect.closeTo(each, 3)]));

/** A later ping moves the shard's time on, which finishes the steps of what fell silent. */
const laterPing = {
  type: 'ping' as const,
  agent: 'probe',
  timeMs: Date.now(),
  ping: { devices: [DEVICE], sent: [1], received: [1], rttMs: [1], jitterMs: [0], errors: [] },
};

async function totalOf(snmpSeconds: number, polls: ReturnType<typeof poll>[]) {
  const rig = await startRig(snmpSeconds);
  await rig.feed([...polls, laterPing]);
  return (await rig.get('/reports/specific', asked)).rows[0].values;
}

/** Polls a 1 Mb/s line every half hour, at the load that `percentAt` gives. */
function linePolls(count: number, percentAt: (timeMs: number) => number) {
  let inOctets = 0;
  return Array.from({ length: count + 1 }, (_, index) => {
    const timeMs = at(1_800 * index);
    inOctets += percentAt(timeMs - 1) * 1_250 * 1_800;
    return poll(timeMs, {
      tables: [table('interface', { speedBps: 1e6, inOctets, outOctets: 0 })],
    });
  });
}

describe.runIf(needsPrograms('redis-server'))('reports', () => {
  test.each([
    [3, 48.8281],
    [2, 61.849],
  ])(
    'utilization takes the busier direction poll by poll (duplex %i)',
    async (duplex, expected) => {
      const octets = [
        [0, 0],
        [9e6, 3e6],
        [10e6, 9e6],
      ] as const;
      const polls = octets.map(([inOctets, outOctets], index) => {
        const row = { speedBps: 2_048_000, duplex, inOctets, outOctets };
        return poll(at(60 * index), { tables: [table('interface', row)] });
      });
      expect(await totalOf(60, polls)).toMatchObject({
        ...near({ utilization: expected, 'out-octets': 75_000, 'in-octet-share': 52.6316 }),
        'in-errors': null,
      });
    },
  );

  test('the packet and IP items', async () => {
    const port = {
      ...{ inUnicast: 9_000, inMulticast: 400, inBroadcast: 300, inErrors: 200, inDiscards: 60 },
      ...{ inUnknownProtocols: 40, outUnicast: 5_700, outMulticast: 300, outBroadcast: 0 },
      ...{ outDiscards: 90, outErrors: 30 },
    };
    const ip = {
      ...{ ipInReceives: 100_000, ipOutRequests: 2_000, ipForwarded: 98_000, ipInDiscards: 150 },
      ...{ ipInHeaderErrors: 100, ipInAddressErrors: 200, ipReassemblyFails: 110 },
      ...{ ipInUnknownProtocols: 40, ipOutDiscards: 50, ipOutNoRoutes: 400, ipFragmentFails: 50 },
      ipRoutingDiscards: 4,
    };
    const tablesOf = (counts: (row: Counts) => Counts) => [
      table('interface', counts(port)),
      table('ip', { ...counts(ip), ipForwarding: 1 }),
      table('snmp', counts({ snmpIn: 153, snmpOut: 153 })),
    ];
    const polls = [zeros, (row: Counts) => row].map((counts, index) =>
      poll(at(120 * index), { tables: tablesOf(counts) }),
    );
    expect(await totalOf(120, polls)).toMatchObject(
      near({
        ...{ 'in-packet-share': 62.5, 'out-packet-share': 37.5, 'non-unicast': 6.3694 },
        ...{ loss: 2.625, 'in-errors': 2, 'system-in': 833.3333, 'system-in-share': 98.0392 },
        ...{ forwarding: 98, 'system-in-loss': 0.6, 'system-out-loss': 0.5, 'resource-load': 0.2 },
        ...{ 'routing-failure': 0.4, management: 0.3, 'bad-packets': 4.9682 },
      }),
    );
  });

  test('a ratio is one of sums, and a T1 at 80.54% is flagged at 80 only', async () => {
    const rig = await startRig(1_800);
    const rows = [
      { inUnicast: 0, inErrors: 0, inOctets: 0 },
      { inUnicast: 90, inErrors: 10, inOctets: 279_795_960 },
      { inUnicast: 990, inErrors: 10, inOctets: 2 * 279_795_960 },
    ].map((row) => table('interface', { ...row, outOctets: 0, speedBps: 1_544_000 }));
    await rig.feed([...rows.map((row, n) => poll(at(1_800 * n), { tables: [row] })), laterPing]);
    const { rows: errors } = await rig.get('/reports/specific', { ...asked, item: '1' });
    expect(errors).toEqual([{ period: 'total', values: { 'in-errors': 1 } }]);
    expect((await rig.get('/reports/summary', asked)).rows).toMatchObject([
      { interface: 'eth0', utilizationPercent: 80.54, level: 'warning', flags: ['utilization'] },
    ]);
    const lenient = await rig.get('/reports/summary', { ...asked, utilizationWarning: '90' });
    expect(lenient.rows[0].level).toBe('ok');
    const { body } = await rig.fetch('/reports/summary.csv', asked);
    expect(body.split('\r\n')[1]).toContain(`hq,"'=SUM(1,""2"")",eth0,80.54,100,0,`);
  });

  test.each([
    ['a restart', [50_000, 51_800, 600, 2_400, 4_200], 83.3333, 1],
    ['a hidden restart', [100, 1_500], 83.3333, 1],
    ['a lost poll', [50_000, 'lost', 53_600], 100, 0],
    ['a wrap of the uptime', [42_949_000, 1_127.04], 100, 0],
    ['no answer at the end', [50_000, 51_800, 'lost', 'lost', 'lost'], 25, 1],
    ['a stopped probe', [50_000, ...Array(9).fill('none'), 68_000, 900], 75, 1],
  ])('availability after %s', async (_, uptimes, availability, downs) => {
    const polls = uptimes.flatMap((uptime, index) => {
      if (uptime === 'none') return [];
      const answer = { uptimeTicks: Math.round(100 * uptime) };
      return poll(at(1_800 * index), uptime === 'lost' ? { status: 'timeout' } : answer);
    });
    expect(await totalOf(1_800, polls)).toMatchObject({ availability, 'down-count': downs });
  });

  test("hours and days are the site's, and an empty one is unknown", async () => {
    const rig = await startRig(1_800, 'Asia/Kolkata');
    const isNineLocal = (timeMs: number) => new Date(timeMs + 5.5 * HOUR_MS).getUTCHours() === 9;
    await rig.feed([...linePolls(85, (timeMs) => (isNineLocal(timeMs) ? 58 : 10)), laterPing]);
    const utilizations = async (mode: string) => {
      const { rows } = await rig.get('/reports/specific', { ...asked, mode, item: 'utilization' });
      return rows.map((row: { values: Counts }) => row.values.utilization);
    };
    expect(await utilizations('hour')).toEqual([...Array(9).fill(10), 58, ...Array(14).fill(10)]);
    expect((await utilizations('day')).slice(0, 3)).toEqual([12.5946, 12, null]);
    const weeks = await rig.get('/reports/specific', { ...asked, mode: 'week' });
    expect(weeks.rows[0].period).toMatch(/^\d{4}-W\d\d$/);
  });

  const job = { id: 'wan', targets: [{ device: DEVICE, interface: 'eth0' }] };
  const period = { start: iso(startMs), end: iso(startMs + DAY_MS) };

  test('a job keeps its data when the history has expired, until it is removed', async () => {
    const rig = await startRig(1_800);
    await rig.feed([...linePolls(60, (timeMs) => (timeMs < at(43_200) ? 40 : 60)), laterPing]);
    const thresholds = { utilizationCritical: 45 };
    await rig.send('POST', '/report-jobs', { ...job, ...period, thresholds });
    const expected = [{ utilizationPercent: 50, coveragePercent: 100, level: 'critical' }];
    const summary = async () => (await rig.get('/reports/summary', { job: 'wan' })).rows;
    expect(await summary()).toMatchObject(expected);

    await collectJobs(rig.context, startMs + 12.5 * HOUR_MS);
    expect(await summary()).toMatchObject(expected);
    await rig.send('PATCH', '/report-jobs/wan', { intervalSeconds: 7_200 });
    const changed = await rig.send('PATCH', '/report-jobs/wan', { timeZone: 'UTC' });
    expect(changed.json()).toMatchObject({ intervalSeconds: 7_200, thresholds });
    await Promise.all([collectJobs(rig.context, Date.now()), collectJobs(rig.context, Date.now())]);
    await rig.redis.del(await rig.redis.keys(keys.history('*')));
    expect(await summary()).toMatchObject(expected);

    expect((await rig.send('DELETE', '/report-jobs/wan')).statusCode).toBe(204);
    expect(await rig.redis.keys(`${keys.jobs}*`)).toEqual([]);
  });

  test('bad jobs and requests are refused', async () => {
    const rig = await startRig(60);
    const add = async (change: object) =>
      (await rig.send('POST', '/report-jobs', { ...job, ...period, ...change })).statusCode;
    expect(await add({ intervalSeconds: 59 })).toBe(400);
    expect(await add({ intervalSeconds: 14_401 })).toBe(400);
    expect(await add({ end: period.start })).toBe(400);
    expect(await add({ targets: [{ device: '192.0.2.99' }] })).toBe(400);
    expect(await add({ intervalSeconds: 60 })).toBe(201);
    expect(await add({ intervalSeconds: 14_400 })).toBe(409);
    expect(await add({ id: 'twin', intervalSeconds: 60 })).toBe(409);
    expect(await add({ id: 'slow', intervalSeconds: 14_400 })).toBe(201);
    expect((await rig.get('/reports/specific', { ...asked, item: '17' })).error.status).toBe(400);
    expect((await rig.get('/reports/summary', { job: 'other' })).error.status).toBe(404);
    expect((await rig.get('/reports/summary')).rows).toMatchObject([{ level: 'unknown' }]);
  });
});
