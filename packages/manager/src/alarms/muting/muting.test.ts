import { describe, expect, test } from 'vitest';
import { Harness } from '../testing/harness.ts';
import { type MaintenanceWindow, windowStatus } from './maintenance.ts';
import { type Matcher, matches } from './matcher.ts';

function silence(harness: Harness, match: Matcher, from: number, until: number) {
  const [startsAt, endsAt] = [from, until].map((second) => new Date(second * 1_000).toISOString());
  const times = { startsAt: startsAt!, endsAt: endsAt! };
  return harness.command({
    action: 'silence',
    silence: { id: 's', match, ...times, by: '', comment: '' },
  });
}

test.each<[Matcher, boolean]>([
  [{ device: 'sw-*' }, true],
  [{ device: ['x', 'core'], interface: 'Gi*/1' }, true],
  [{ device: 'core', interface: 'eth0' }, false],
  [{ device: 'sw.1' }, false],
  [{ device: 'sw-1*-1' }, false],
  [{ labels: { role: 'acc*' }, severity: ['major'] }, true],
  [{ labels: { constructor: '*' } }, false],
  [{ segment: '*' }, false],
])('matching %j gives %s', (matcher, expected) => {
  const devices = [{ name: 'sw-1', site: 'hq', addresses: [], labels: { role: 'access' } }];
  const { catalog } = new Harness({}, { inventory: { devices } });
  const peer = { device: 'sw-1', interface: 'eth0' };
  const cause = { kind: 'link-down', device: 'core', interface: 'Gi0/1', peer };
  expect(matches(matcher, { site: 'hq', severity: 'major', cause }, catalog)).toBe(expected);
});

describe('silences', () => {
  test('whoever saw it open sees it close', () => {
    const harness = silence(new Harness().report('node-down', 'r'), { device: 'r' }, 5, 100);
    harness.at(10).report('node-down', 'r', { severity: 'critical' }).withdraw('node-down', 'r');
    expect(harness.at(200).pages).toEqual(['0 opened node-down', '20 cleared node-down']);
  });

  test('what is still wrong at the end is told then, also after a restart', () => {
    const harness = silence(new Harness(), { site: 'hq' }, 0, 100);
    harness.report('node-down', 'lasts').report('high-cpu', 'ends').report('disk-full', 'ending');
    expect(harness.open[0]!.silencedBy).toEqual(['s']);
    harness.withdraw('high-cpu', 'ends').at(95).withdraw('disk-full', 'ending').restart();
    expect(harness.at(200).pages).toEqual(['100 updated node-down']);
  });

  test('ending one tells nobody again what they know', () => {
    const harness = silence(new Harness().report('node-down', 'r'), { device: 'r' }, 0, 100);
    harness.at(5).command({ action: 'end-silence', silenceId: 's' });
    expect(harness.open[0]!.silencedBy).toEqual([]);
    expect(harness.pages).toHaveLength(1);
  });

  test('a silenced symptom does not silence a cause elsewhere', () => {
    const harness = silence(new Harness(), { device: 'leaf' }, 0, 100).report('node-down', 'leaf');
    harness.at(2).report('node-down', 'core', { affected: ['leaf'], replaces: ['node-down leaf'] });
    expect(harness.pages).toEqual(['2 updated node-down']);
  });
});

describe('maintenance windows', () => {
  /** The spans in UTC in which the window is active, over three days. */
  function spans(window: Partial<MaintenanceWindow>, firstDay: string) {
    const full = { name: 'w', match: {}, from: '02:00', to: '03:00', ...window };
    const edges: string[] = [];
    const startMs = Date.parse(firstDay);
    let wasActive = false;
    for (let nowMs = startMs; nowMs < startMs + 3 * 86_400_000; ) {
      const { active, untilMs } = windowStatus(full, 'Europe/Prague', nowMs);
      if (active !== wasActive) edges.push(new Date(nowMs).toISOString().slice(8, 16));
      [wasActive, nowMs] = [active, untilMs];
    }
    return edges.join(' ');
  }

  test.each<[string, Partial<MaintenanceWindow>, string, string]>([
    ['a skipped hour', { days: ['sun'] }, '2026-03-28', '29T01:00 29T02:00'],
    ['a repeated hour', { days: ['sun'], to: '02:30' }, '2026-10-24', '25T00:00 25T01:30'],
    [
      'a short night',
      { days: ['sat'], from: '22:00', to: '6:00' },
      '2026-03-28',
      '28T21:00 29T04:00',
    ],
    [
      'a weekend',
      { days: ['sat', 'sun'], from: '00:00', to: '24:00' },
      '2026-10-23',
      '23T22:00 25T23:00',
    ],
    ['the second Tuesday', { days: ['tue'], weeks: [2] }, '2026-01-12', '13T01:00 13T02:00'],
    ['not the last Tuesday', { days: ['tue'], weeks: ['last'] }, '2026-01-19', ''],
    ['the last Tuesday', { days: ['tue'], weeks: ['last'] }, '2026-01-26', '27T01:00 27T02:00'],
  ])('%s', (_, window, firstDay, expected) => {
    expect(spans(window, firstDay)).toBe(expected);
  });

  const maintenance = [{ name: 'nightly', from: '09:00', to: '10:00' }];
  const inventory = {
    sites: { hq: { timeZone: 'Asia/Tokyo', holidays: [] } },
    devices: [{ name: 'r', site: 'hq', addresses: [], labels: {} }],
  };

  test("follow the site's clock", () => {
    const harness = new Harness({ maintenance }, { inventory }).at(60).report('node-down', 'r');
    expect(harness.open[0]!.silencedBy).toEqual(['nightly']);
    expect(harness.at(90_000).pages).toEqual(['3600 updated node-down']);
  });

  test('end when they are taken out of the configuration', () => {
    const harness = new Harness({ maintenance }, { inventory }).report('node-down', 'r');
    expect(harness.restart({}).at(5).pages).toEqual(['5 updated node-down']);
  });
});

describe('filters', () => {
  const filters = [
    { name: 'lab', match: { device: 'lab-*' }, except: { severity: 'critical' as const } },
    { name: 'noise', match: { kind: 'icmp-excess' }, action: 'discard' as const },
  ];

  test('hide or discard, and only hidden alarms are logged', () => {
    const harness = new Harness({ filters }).report('high-cpu', 'lab-1').report('icmp-excess', 'r');
    harness.report('node-down', 'lab-2', { severity: 'critical' });
    expect(harness.pages).toEqual(['0 opened node-down']);
    expect(harness.read('alarms.log').size).toBe(2);
  });

  test('suspending lets through what is still wrong, and resuming hides only new alarms', () => {
    const harness = new Harness({ filters })
      .report('high-cpu', 'lab-1')
      .report('disk-full', 'lab-1');
    harness.withdraw('disk-full', 'lab-1').restart();
    harness.at(5).command({ action: 'suspend-filter', name: 'lab', suspended: true }).restart();
    harness.at(6).report('congestion', 'lab-2');
    harness.command({ action: 'suspend-filter', name: 'lab', suspended: false });
    harness.report('node-down', 'lab-3').withdraw('high-cpu', 'lab-1').at(60);
    expect(harness.pages).toEqual([
      '5 opened high-cpu',
      '6 opened congestion',
      '16 cleared high-cpu',
    ]);
  });
});
