import { describe, expect, test } from 'vitest';
import { Harness } from '../testing/harness.ts';

const PORT = 'sw:1';

describe('the fault notification generator', () => {
  const settings = {
    alarmAfter: '2.5s',
    clearAfter: '10s',
    kinds: { error: { priority: 4 }, remote: { priority: 3 } },
  };

  /** Each defect is present from its first time until its second. */
  function run(defects: [kind: string, from: number, until?: number][]) {
    const harness = new Harness(settings);
    const steps = defects.flatMap(([kind, from, until]) => {
      const severity = kind === 'xcon' ? 'critical' : 'major';
      const start = { at: from, act: () => harness.report(kind, PORT, { severity }) };
      return until ? [start, { at: until, act: () => harness.withdraw(kind, PORT) }] : [start];
    });
    for (const { at, act } of steps.sort((a, b) => a.at - b.at)) {
      harness.at(at);
      act();
    }
    return harness.at(100);
  }

  test.each<[string, Parameters<typeof run>[0], string[]]>([
    ['a transient', [['remote', 0, 2]], []],
    ['a lasting defect', [['remote', 0]], ['2.5 opened remote']],
    [
      'a defect of exactly the alarm time',
      [['remote', 0, 2.5]],
      ['2.5 opened remote', '12.5 cleared remote'],
    ],
    [
      'a repeat',
      [
        ['remote', 0, 5],
        ['remote', 8, 9],
      ],
      ['2.5 opened remote', '19 cleared remote'],
    ],
    [
      'a milder one follows',
      [
        ['error', 0, 5],
        ['remote', 8],
      ],
      ['2.5 opened error'],
    ],
    [
      'a worse one follows',
      [
        ['remote', 0, 5],
        ['xcon', 8],
      ],
      ['2.5 opened remote', '8 updated xcon'],
    ],
    [
      'a higher priority follows',
      [
        ['remote', 0],
        ['error', 8],
      ],
      ['2.5 opened remote', '8 updated error'],
    ],
    [
      'all together',
      [
        ['remote', 0],
        ['error', 0],
        ['xcon', 0],
      ],
      ['2.5 opened xcon'],
    ],
    [
      're-armed',
      [
        ['remote', 0, 5],
        ['remote', 16],
      ],
      ['2.5 opened remote', '15 cleared remote', '18.5 opened remote'],
    ],
    [
      'a hand-over',
      [
        ['remote', 0, 2],
        ['error', 1],
      ],
      ['2.5 opened error'],
    ],
    [
      'the worst clears',
      [
        ['xcon', 0, 5],
        ['remote', 0],
      ],
      ['2.5 opened xcon'],
    ],
  ])('%s', (_, defects, pages) => {
    expect(run(defects).pages).toEqual(pages);
  });

  test('shows what remains once the worst defect has gone', () => {
    const { events, open } = run([
      ['xcon', 0, 5],
      ['remote', 0],
    ]);
    expect(events[0]!.incident.evidence).toMatchObject([{ text: 'Also: remote at sw:1' }]);
    expect(open).toMatchObject([{ cause: { kind: 'remote' }, x733: { trend: 'lessSevere' } }]);
  });

  test('a defect that never lasts long enough gives one flapping warning', () => {
    const { pages, open } = run(Array.from({ length: 30 }, (_, n) => ['remote', 2 * n, 2 * n + 1]));
    expect(pages).toEqual(['9 opened remote']);
    expect(open).toMatchObject([{ severity: 'warning', flapping: true, count: 30 }]);
  });
});

describe('flapping', () => {
  test('20 changes in 10 minutes are one incident with a count, cleared after a calm', () => {
    const harness = new Harness();
    for (let minute = 0; minute < 10; minute++) {
      harness.at(60 * minute).report('link-down', PORT);
      harness.at(60 * minute + 30).withdraw('link-down', PORT);
    }
    expect(harness.at(749).incidents).toMatchObject([{ state: 'open', flapping: true, count: 10 }]);
    expect(harness.at(750).pages).toEqual([
      '0 opened link-down',
      '40 cleared link-down',
      '60 opened link-down',
      '750 cleared link-down',
    ]);
  });

  test('transients count once each, and only within the window', () => {
    const harness = new Harness();
    for (const second of [0, 200, 400, 601, 802]) {
      harness.at(second).transient('link-down', PORT).transient('link-down', PORT);
    }
    expect(harness.incidents).toEqual([]);
    harness.at(803).transient('link-down', PORT).at(804).transient('link-down', PORT);
    expect(harness.pages).toEqual(['804 opened link-down']);
  });

  test('a fault that stays down stops flapping', () => {
    const harness = new Harness();
    for (let second = 0; second < 5; second++) harness.at(second).transient('link-down', PORT);
    harness.at(10).report('link-down', PORT);
    expect(harness.at(200).open).toMatchObject([{ flapping: false, severity: 'major', count: 6 }]);
  });

  test('a fault that returns much later is a new incident', () => {
    const harness = new Harness().report('node-down', 'r').at(5).withdraw('node-down', 'r');
    harness.at(50).report('node-down', 'r');
    expect(harness.incidents.map(({ state }) => state)).toEqual(['cleared', 'open']);
  });
});

test('nothing clears by the calm of a time in which nothing was observed', () => {
  const harness = new Harness().report('node-down', 'r').at(5).withdraw('node-down', 'r').restart();
  harness.stage.resume(3_600_000);
  harness.at(3_610).report('node-down', 'r');
  expect(harness.at(4_000).pages).toEqual(['0 opened node-down']);
});

test.each([
  ['physical-errors', 'physical-errors', 'minor', 'critical physical-errors'],
  ['congestion', 'high-utilization', 'warning', 'critical congestion'],
  ['bridge-loop', 'broadcast-storm', 'major', 'major broadcast-storm'],
  ['link-down', 'link-down', 'minor', 'minor link-down'],
] as const)(
  'a critical %s that turns into a %s (%s) clears as %s',
  (first, next, severity, kept) => {
    const harness = new Harness().report(first, PORT, { key: 'fault', severity: 'critical' });
    harness.at(60).report(next, PORT, { key: 'fault', severity });
    expect(harness.open).toMatchObject([{ severity, cause: { kind: next } }]);
    harness.restart().stage.withdraw('fault', harness.nowMs);
    const { incidents } = harness.at(600);
    const shown = incidents.map(
      ({ state, severity, cause }) => `${state} ${severity} ${cause.kind}`,
    );
    expect(shown).toEqual([`cleared ${kept}`]);
  },
);
