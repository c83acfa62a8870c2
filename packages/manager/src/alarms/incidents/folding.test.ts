import { describe, expect, test } from 'vitest';
import { Harness } from '../testing/harness.ts';

const links: [string, string][] = [
  ['core:1', 'dist:1'],
  ['dist:2', 'access:1'],
];
const network = () => new Harness({}, { links });

describe('what notifies', () => {
  test('opening and clearing do; more evidence, more devices and a restart do not', () => {
    const harness = network().report('node-down', 'dist');
    harness
      .at(1)
      .report('node-down', 'dist', { affected: ['access'] })
      .restart();
    harness.at(2).report('node-down', 'dist', { affected: ['access'], sinceMs: 1_000 });
    expect(harness.events).toHaveLength(2);
    harness.at(20).withdraw('node-down', 'dist').restart().at(60);
    expect(harness.pages).toEqual(['0 opened node-down', '30 cleared node-down']);
    expect(harness.incidents).toMatchObject([{ affected: ['access'], state: 'cleared' }]);
  });

  test('a worse severity does once, and needs a new acknowledgement', () => {
    const harness = network().report('disk-full', 'core', { severity: 'minor' });
    harness.command({ action: 'acknowledge', incidentId: harness.open[0]!.id, by: 'noc' });
    for (const [second, severity] of (['major', 'minor', 'major'] as const).entries()) {
      harness.at(second + 1).report('disk-full', 'core', { severity });
    }
    expect(harness.pages).toEqual(['0 opened disk-full', '1 updated disk-full']);
    expect(harness.open[0]!.acknowledged).toBeNull();
  });

  test('a rising mark does', () => {
    const harness = network().report('disk-full', 'core', { mark: 90 });
    harness.at(1).report('disk-full', 'core', { mark: 95 });
    harness.at(2).report('disk-full', 'core', { mark: 95, summary: 'still full' });
    expect(harness.pages).toEqual(['0 opened disk-full', '1 updated disk-full']);
  });

  test('a cause that gains detail does not, and another kind does', () => {
    const cause = { kind: 'broadcast-storm', segment: 'users' };
    const harness = network().report('storm', '', { cause });
    harness.at(1).report('storm', '', { cause: { ...cause, host: { mac: '02:00:00:00:00:01' } } });
    harness.at(2).report('storm', '', { cause: { ...cause, kind: 'bridge-loop' } });
    expect(harness.pages).toEqual(['0 opened broadcast-storm', '2 updated bridge-loop']);
  });

  test('a stale verdict stays open and says so', () => {
    const harness = network().report('high-cpu', 'core');
    harness.at(5).report('high-cpu', 'core', { stale: true }).at(100_000);
    expect(harness.open).toMatchObject([{ stale: true }]);
    expect(harness.pages).toHaveLength(1);
  });
});

test('a better cause takes over the oldest incident, and the others are seen to close', () => {
  const harness = network().report('node-down', 'a').at(1).report('node-down', 'b');
  harness.at(2).report('node-down', 'dist', { replaces: ['node-down b', 'node-down a'] });
  harness.withdraw('node-down', 'a').at(100);
  const [first, second] = harness.incidents;
  expect(first).toMatchObject({ state: 'open', cause: { device: 'dist' } });
  expect(second).toMatchObject({ state: 'cleared', mergedInto: first!.id });
  expect(harness.pages.slice(2)).toEqual(['2 cleared node-down', '2 updated node-down']);
});

describe('folding', () => {
  test('symptoms of an outage fold under it, and unrelated faults stay apart', () => {
    const harness = network().report('node-down', 'dist', { affected: ['access'] });
    harness.report('packet-loss', 'access').report('interface-down', 'core:1');
    harness.report('congestion', 'core:2').report('high-cpu', 'core').report('disk-full', 'core');
    expect(harness.at(1).open.map(({ cause, foldedCount }) => [cause.kind, foldedCount])).toEqual([
      ['node-down', 2],
      ['congestion', 0],
      ['high-cpu', 0],
      ['disk-full', 0],
    ]);
  });

  test('errors fold under a dead link from either of its ends', () => {
    const cause = { kind: 'link-down', device: 'core', interface: '1', peer: { device: 'dist' } };
    const harness = network().report('link-down', 'core:1', { cause });
    harness.report('physical-errors', 'core:1').report('physical-errors', 'dist:1');
    expect(harness.at(1).incidents).toMatchObject([{ foldedCount: 2 }]);
  });

  test('an outage takes over the incident of a symptom that came just before it', () => {
    const harness = network().report('packet-loss', 'access');
    harness.at(3).report('node-down', 'dist', { affected: ['access'] });
    expect(harness.incidents).toMatchObject([{ cause: { kind: 'node-down' }, foldedCount: 1 }]);
  });

  test('an older fault on an unreachable device stays open, and is stale meanwhile', () => {
    const harness = network().report('disk-full', 'dist').at(600).report('node-down', 'dist');
    expect(harness.open.map(({ stale }) => stale)).toEqual([true, false]);
    harness.withdraw('node-down', 'dist').at(700);
    expect(harness.open).toMatchObject([{ cause: { kind: 'disk-full' }, stale: false }]);
  });

  test('only a symptom that outlasts its explanation gets an incident', () => {
    const harness = network().report('node-down', 'dist');
    harness.report('snmp-agent-down', 'dist').report('packet-loss', 'dist');
    harness.at(50).withdraw('node-down', 'dist').at(175).withdraw('packet-loss', 'dist');
    expect(harness.at(500).pages.slice(1)).toEqual([
      '60 cleared node-down',
      '180 opened snmp-agent-down',
    ]);
  });

  test('thousands of symptoms cost one event and a bounded timeline', () => {
    const affected = Array.from({ length: 100_000 }, (_, n) => `host-${n}`);
    const harness = new Harness({ overload: { perSecond: 10_000 } });
    harness.report('node-down', 'dist', { affected });
    for (const device of affected.slice(0, 5_000)) harness.report('packet-loss', device);
    expect(harness.at(1).events).toHaveLength(2);
    const { foldedCount, timeline } = harness.open[0]!;
    expect([foldedCount, timeline.length, timeline[0]!.type]).toEqual([5_000, 100, 'opened']);
    expect(timeline.at(-1)!.text).toBe('packet-loss at host-4999');
  });
});

describe('anomalies', () => {
  test('stand alone without a page, one incident for each place', () => {
    const harness = network().anomaly('core', 'cpuPercent').anomaly('core', 'memoryPercent').at(20);
    expect(harness.open).toMatchObject([{ severity: 'warning', cause: { kind: 'anomaly' } }]);
    for (const metric of ['cpuPercent', 'memoryPercent'])
      harness.anomaly('core', metric, { active: false });
    expect(harness.at(200).open).toEqual([]);
    expect(harness.pages).toEqual([]);
  });

  test('page if so configured', () => {
    const harness = new Harness({ notifyAnomalies: true }).anomaly('core', 'cpuPercent');
    expect(harness.at(20).pages).toEqual(['10 opened anomaly']);
  });

  test.each([2, 60])('join a verdict that comes %i s later as its evidence', (seconds) => {
    const harness = network().anomaly('dist:1', 'inBps').at(seconds).report('congestion', 'core:1');
    harness.at(seconds + 1).report('congestion', 'core:1', { summary: 'worse' });
    expect(harness.at(100).open).toMatchObject([
      { evidence: [{ text: 'inBps is high at dist:1' }] },
    ]);
    expect(harness.pages).toEqual([`${seconds} opened congestion`]);
  });

  test('expire when their resource has not been heard of for a day', () => {
    const harness = network().anomaly('core:9', 'inBps');
    expect(harness.at(86_000).open).toHaveLength(1);
    expect(harness.at(87_000).open).toEqual([]);
  });
});

describe('tickets', () => {
  const resolve = (harness: Harness, text: string) => {
    const incidentId = harness.incidents.at(-1)!.id;
    return harness.command({ action: 'resolve', incidentId, by: 'noc', text, verdictRight: true });
  };

  test('a resolved fault stays closed until it gets worse or comes anew', () => {
    const harness = resolve(network().report('high-cpu', 'core'), 'Known');
    harness.at(1).report('high-cpu', 'core', { summary: 'more' });
    resolve(harness.at(2).report('high-cpu', 'core', { severity: 'critical' }), 'Still known');
    harness.at(3).withdraw('high-cpu', 'core').at(4).report('high-cpu', 'core');
    const pages = harness.pages.map((page) => page.replace(' high-cpu', ''));
    expect(pages).toEqual(['0 opened', '0 cleared', '2 opened', '2 cleared', '4 opened']);
  });

  test('a new incident shows the last three fixes, those at the same place first', () => {
    const harness = network();
    for (const device of ['core', 'a', 'b', 'c']) {
      harness.report('disk-full', device).withdraw('disk-full', device);
      resolve(harness.at(harness.nowMs / 1_000 + 1_000), `Cleaned ${device}`);
    }
    harness.report('disk-full', 'core').report('high-cpu', 'core');
    const fixes = harness.open.map(({ earlierFixes }) => earlierFixes.map(({ text }) => text));
    expect(fixes).toEqual([['Cleaned core', 'Cleaned c', 'Cleaned b'], []]);
  });

  test('history is bounded in number and age', () => {
    const harness = new Harness({ history: { capacity: 2, retention: '1h' } });
    for (const [second, device] of ['a', 'b', 'c'].entries()) {
      harness
        .at(100 * second)
        .report('node-down', device)
        .withdraw('node-down', device);
    }
    const kept = () => [...harness.read<{ summary: string }>('incidents.cleared').values()];
    harness.at(300).restart();
    expect(
      kept()
        .map(({ summary }) => summary.at(-1))
        .sort(),
    ).toEqual(['b', 'c']);
    harness.at(3_750);
    expect(kept()).toHaveLength(1);
  });
});
