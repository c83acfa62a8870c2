import { describe, expect, test } from 'vitest';
import { Harness } from '../testing/harness.ts';
import type { LogRecord } from './alarm-log.ts';
import { readDowntime } from './downtime-report.ts';

describe('the alarm log', () => {
  const ids = (harness: Harness) =>
    [...harness.read<LogRecord>('alarms.log').values()].map(({ id }) => id).sort((a, b) => a - b);
  const write = (harness: Harness, count: number) => {
    for (let n = 0; n < count; n++) harness.transient('blip', `r${harness.nowMs}-${n}`);
    return harness;
  };

  test('alarms once at 80% and once when full, halts, and re-arms below 70%', () => {
    const harness = write(new Harness({ log: { capacity: 10, whenFull: 'halt' } }), 7);
    write(harness.at(1), 2);
    write(harness.at(2), 5);
    expect(ids(harness)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
    expect(harness.read('alarms.log-status').get('')).toMatchObject({ lost: 4 });
    harness.at(3).command({ action: 'purge-log', throughId: 3 });
    harness.at(4).command({ action: 'purge-log', throughId: 4 });
    write(harness.at(100), 2);
    const pages = harness.pages.map((page) => page.replace(' alarm-log-capacity', ''));
    expect(pages).toEqual(['1 opened', '2 updated', '4 cleared', '100 opened']);
  });

  test('wraps without paging, and forgets by age', () => {
    const harness = write(new Harness({ log: { capacity: 10, retention: '1h' } }), 9);
    write(harness.restart().at(600), 3);
    expect(ids(harness)).toEqual([3, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
    expect(harness.open).toMatchObject([{ cause: { kind: 'alarm-log-capacity' } }]);
    expect(ids(harness.at(3_601))).toEqual([10, 11, 12]);
    expect([harness.open, harness.pages]).toEqual([[], []]);
  });

  test('records changes only, and nothing while suspended', () => {
    const harness = new Harness()
      .report('high-cpu', 'r')
      .report('high-cpu', 'r', { summary: 'more' });
    harness.report('high-cpu', 'r', { severity: 'critical' }).withdraw('high-cpu', 'r');
    harness.command({ action: 'suspend-log', suspended: true }).report('disk-full', 'r');
    const events = [...harness.read<LogRecord>('alarms.log').values()].map(({ event }) => event);
    expect(events.reverse()).toEqual(['raised', 'changed', 'cleared']);
  });
});

describe('downtime', () => {
  const devices = ['R', 'H', 'X'].map((name) => ({ name, site: 'hq', addresses: [], labels: {} }));
  const start = () =>
    new Harness({ filters: [{ name: 'all', match: {} }] }, { inventory: { devices } });
  const report = ({ stored, catalog }: Harness, from: number, to: number) =>
    readDowntime(stored, catalog, { fromMs: from * 1_000, toMs: to * 1_000 });

  test('runs from the report that found it to the one that ended it, clipped to the range', async () => {
    const harness = start().at(60).report('link-down', 'R:r1');
    harness.at(120).report('node-down', 'R', { affected: ['H'] });
    harness.at(240).withdraw('node-down', 'R').at(300).withdraw('link-down', 'R:r1');
    expect(await report(harness, 0, 400)).toMatchObject({
      devices: [
        { device: 'H', downSeconds: 120, causeSeconds: 0, outages: 1 },
        { device: 'R', downSeconds: 120, causeSeconds: 120, outages: 1 },
      ],
      sites: [{ site: 'hq', downSeconds: 240, devices: 2 }],
    });
    expect((await report(harness, 200, 230)).devices[0]!.downSeconds).toBe(30);
  });

  test('counts a revised outage once, and unknown time apart', async () => {
    const harness = start().at(10).report('node-down', 'H');
    harness.at(12).report('node-down', 'R', {
      affected: ['H', 'X'],
      sinceMs: 10_000,
      replaces: ['node-down H'],
    });
    harness
      .restart()
      .at(20)
      .report('node-down', 'R', { affected: ['H'] });
    harness.at(50).report('node-down', 'R', { affected: ['H'], stale: true });
    expect((await report(harness, 0, 80)).devices).toMatchObject([
      { device: 'H', downSeconds: 40, unknownSeconds: 30, outages: 1 },
      { device: 'R', downSeconds: 40, unknownSeconds: 30, outages: 1 },
      { device: 'X', downSeconds: 10, unknownSeconds: 0, outages: 1 },
    ]);
  });
});
