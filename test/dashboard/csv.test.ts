import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { ENDED_SPANS_MAP } from '../../packages/manager/src/alarms/records/downtime.ts';
import { DECIDE } from '../../packages/manager/src/cluster/partition-names.ts';
import { specificCsv } from '../../packages/manager/src/reports/csv.ts';
import { encodeStored } from '../../packages/manager/src/store/encoding.ts';
import { keys } from '../../packages/manager/src/store/keys.ts';
import { DEVICE, iso, poll, startRig, table } from '../history/rig.ts';
import { needsPrograms } from '../kit/index.ts';

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;
const midnightMs = Math.floor(Date.now() / DAY_MS) * DAY_MS - 2 * DAY_MS;
const AS_TEXT = `'${DEVICE}`;

const rowsOf = (csv: string): Record<string, string>[] => parse(csv, { columns: true, bom: true });

describe.runIf(needsPrograms('redis-server'))('reports as CSV', () => {
  test('the specific report has a row for each period, and an unknown value is empty', async () => {
    const rig = await startRig(1_800);
    const tenPercent = (halfHours: number) => ({ inOctets: 22_500_000 * halfHours, outOctets: 0 });
    const polls = [0, 1, 2, 3].map((n) =>
      poll(midnightMs + (n * HOUR_MS) / 2, {
        tables: [table('interface', { speedBps: 1e6, ...tenPercent(n) })],
      }),
    );
    await rig.feed(polls);
    const asked = { device: DEVICE, from: iso(midnightMs), mode: 'hour', item: 'utilization' };
    const { headers, body } = await rig.fetch('/reports/specific.csv', asked);
    expect(headers['content-type']).toBe('text/csv; charset=utf-8');
    expect(headers['content-disposition']).toContain('netverdict-specific.csv');
    const rows = rowsOf(body);
    expect(rows).toHaveLength(24);
    const place = { device: AS_TEXT, interface: 'eth0' };
    expect(rows[0]).toEqual({ ...place, period: '00:00', utilization: '10' });
    expect(rows[5]).toEqual({ ...place, period: '05:00', utilization: '' });
  });

  test('downtime is listed by device or by site', async () => {
    const rig = await startRig(60);
    const spans = [
      { state: 'down', fromMs: midnightMs, toMs: midnightMs + 90_000 },
      { state: 'unreachable', fromMs: midnightMs + HOUR_MS, toMs: midnightMs + HOUR_MS + 30_000 },
    ];
    for (const [index, span] of spans.entries()) {
      const saved = encodeStored({ ...span, devices: [DEVICE] });
      await rig.redis.hset(keys.map(DECIDE, ENDED_SPANS_MAP), String(index), saved);
    }
    const read = async (query = {}) =>
      rowsOf((await rig.fetch('/reports/downtime.csv', query)).body);
    const totals = { outages: '2', downSeconds: '120', causeSeconds: '90', unknownSeconds: '0' };
    expect(await read()).toEqual([{ site: 'hq', device: AS_TEXT, ...totals }]);
    expect(await read({ by: 'site' })).toEqual([{ site: 'hq', devices: '1', ...totals }]);
    expect(await read({ from: iso(midnightMs + DAY_MS) })).toEqual([]);
  });
});

test.each(['=1', '+1', '-1', '@a', ' =1', '\t1', '\r=1', '＝1', '=a,"b"\n;=c'])(
  'a port named %j stays one cell of text, and a negative number a number',
  (port) => {
    const report = { device: 'a', interface: port, items: [{ name: 'x' }] };
    const csv = specificCsv({ ...report, rows: [{ period: 'total', values: { x: -1 } }] });
    expect(rowsOf(csv)).toEqual([{ device: 'a', interface: `'${port}`, period: 'total', x: '-1' }]);
  },
);
