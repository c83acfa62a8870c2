import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { alarmSettingsSchema } from '../alarms/settings.ts';
import { Harness } from '../alarms/testing/harness.ts';
import { parseYaml } from '../input/yaml-source.ts';
import { mineSequences } from './mining.ts';

const rule = (name: string, codes: string[], options = {}) => ({
  name,
  scope: 'none',
  within: '50s',
  steps: codes.map((code) => ({ alarm: `trap:${code}` })),
  fault: { summary: name },
  ...options,
});
const DATABASE = rule('database-down', ['1237', '1234', '1012']);
const RESTARTED = rule('restarted', ['1234']);
const UNSTABLE = rule('unstable', [], {
  scope: 'device',
  within: '60s',
  steps: [{ alarm: 'trap:1234', count: 3 }],
});

const devices = ['A', 'B', 'C'].map((name) => ({
  name,
  site: 'hq',
  addresses: [],
  labels: { rack: name === 'C' ? '2' : '1' },
}));
const start = (sequences: object[], more = {}) =>
  new Harness({ sequences: sequences as [], ...more }, { inventory: { devices } });

/** Traps written as `code@seconds` or `code@seconds@device`. They may be late. */
function send(harness: Harness, traps: string) {
  for (const written of traps.split(' ')) {
    const [oid = '', seconds, device = 'A'] = written.split('@');
    const trap = { device, oid, name: 'other' as const, values: [] };
    harness.at(Math.max(Number(seconds), harness.nowMs / 1_000)).restart();
    harness.apply({ type: 'trap', agent: 'probe', timeMs: Number(seconds) * 1_000, trap });
  }
  return harness;
}

test.each([
  ['the wrong order', DATABASE, '1234@0 1237@1 1012@2', []],
  ['the whole window', DATABASE, '1237@0 1234@10 1012@50', ['50 opened database-down']],
  ['just beyond it', DATABASE, '1237@0 1234@10 1012@51', []],
  ['a later start', DATABASE, '1237@0 1237@40 1234@60 1012@70', ['70 opened database-down']],
  ['a late arrival', DATABASE, '1237@0 1012@3 1234@2', ['3 opened database-down']],
  ['a repetition', UNSTABLE, '1234@0 1234@50 1234@70 1234@100', ['100 opened unstable']],
  ['different hosts', UNSTABLE, '1234@0 1234@10@B 1234@20', []],
  ['a duplicate', UNSTABLE, '1234@0 1234@0 1234@1', []],
  [
    'any order',
    { ...DATABASE, ordered: false },
    '1234@0 1012@1 1237@2',
    ['2 opened database-down'],
  ],
  [
    'a label',
    { ...UNSTABLE, scope: 'label:rack' },
    '1234@0 1234@1@C 1234@2@B 1234@3',
    ['3 opened unstable'],
  ],
  [
    'distinct devices',
    { ...UNSTABLE, scope: 'site', distinctDevices: true },
    '1234@0 1234@1 1234@2@B 1234@3@C',
    ['3 opened unstable'],
  ],
])('%s', (_, sequence, traps, pages) => {
  expect(send(start([sequence]), traps).pages).toEqual(pages);
});

test('the evidence is the alarms that matched; a repeat counts, and calm clears', () => {
  const harness = send(start([UNSTABLE]), '1234@0 1234@50 1234@70 1234@100');
  expect(harness.open[0]!.evidence.map(({ at }) => Date.parse(at) / 1_000)).toEqual([50, 70, 100]);
  send(harness, '1234@101 1234@102 1234@103');
  expect(harness.open).toMatchObject([{ count: 2, cause: { kind: 'unstable', device: 'A' } }]);
  expect(harness.at(1_000).pages).toEqual(['100 opened unstable', '413 cleared unstable']);
});

describe('a rule contained in another', () => {
  const traps = '1233@0 1237@1 1234@2 1012@3';

  test('is superseded in place', () => {
    const harness = send(start([DATABASE, RESTARTED]), traps).at(4);
    expect(harness.incidents).toMatchObject([{ cause: { kind: 'database-down' }, foldedCount: 1 }]);
  });

  test('never pages if it holds, or completes at the same moment', () => {
    const rules = [rule('stopped', ['1012']), DATABASE, { ...RESTARTED, hold: '5s' }];
    expect(send(start(rules), traps).at(2_000).pages).toEqual([
      '3 opened database-down',
      '313 cleared database-down',
    ]);
  });

  test('stands beside it when superseding is off', () => {
    const harness = send(start([DATABASE, RESTARTED], { supersedeSequences: false }), traps);
    expect(harness.pages).toEqual(['2 opened restarted', '3 opened database-down']);
  });
});

test('matched verdicts fold under the fault, which clears with the last of them', () => {
  const steps = [{ alarm: 'high-cpu' }, { alarm: 'finding:cpuPercent' }, { alarm: 'disk-full' }];
  const harness = start([rule('runaway', [], { steps, scope: 'device' })]);
  harness.report('high-cpu', 'A').at(1).anomaly('A', 'cpuPercent');
  harness.at(2).report('disk-full', 'A', { severity: 'critical' });
  expect(harness.at(20).incidents).toMatchObject([{ severity: 'critical', foldedCount: 3 }]);
  harness.withdraw('high-cpu', 'A').anomaly('A', 'cpuPercent', { active: false });
  harness.at(100).withdraw('disk-full', 'A');
  expect(harness.at(900).pages).toEqual([
    '0 opened high-cpu',
    '2 updated runaway',
    '110 cleared runaway',
  ]);
});

test('a null rule hides an alarm, which other rules still see', () => {
  const steps = [{ alarm: 'device-restart', count: 2 }];
  const hidden = { name: 'routine', steps: [{ alarm: 'device-restart' }], hide: true };
  const harness = start([hidden, rule('unstable', [], { steps })]).report('device-restart', 'A');
  harness.at(5).withdraw('device-restart', 'A').at(9).report('device-restart', 'A');
  expect(harness.pages).toEqual(['9 opened unstable']);
});

test('a match ends by hand, or with its rule', () => {
  const harness = send(start([RESTARTED]), '1234@0');
  harness.command({
    action: 'resolve',
    incidentId: harness.open[0]!.id,
    by: '',
    text: '',
    verdictRight: null,
  });
  send(harness, '1234@5').restart({}).at(6).at(20);
  expect(harness.pages.map((page) => page.split(' ', 2).join(' '))).toEqual([
    '0 opened',
    '0 cleared',
    '5 opened',
    '16 cleared',
  ]);
});

test('matches exactly when some alarms in order fit the window', () => {
  const trap = fc.tuple(fc.constantFrom('1237', '1234', '1012'), fc.integer({ min: 1, max: 30 }));
  const property = fc.property(
    fc.array(trap, { minLength: 1, maxLength: 12, size: 'max' }),
    (gaps) => {
      let second = 0;
      const traps = gaps.map(([code, gap]) => {
        second += gap;
        return { code, second };
      });
      const times = (code: string) =>
        traps.filter((each) => each.code === code).map((each) => each.second);
      const end = times('1012').find((c) =>
        times('1237').some((a) => c - a <= 50 && times('1234').some((b) => a < b && b < c)),
      );
      const { pages } = send(
        start([DATABASE]),
        traps.map((each) => `${each.code}@${each.second}`).join(' '),
      );
      expect(pages[0]).toBe(end && `${end} opened database-down`);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test.each([
  ['steps: [{alarm: a, count: 2}], fault: {summary: s}', /within.*need a time/],
  ['steps: [{alarm: a}]', /either fault or hide/],
  ['steps: [{alarm: a}], hide: true, scope: host', /scope.*expected none, site/],
])('refuses %s', (written, message) => {
  const text = `sequences:\n  - {name: r, ${written}}`;
  expect(() => parseYaml(text, 'netverdict.yaml', alarmSettingsSchema)).toThrow(message);
});

describe('mining', () => {
  const options = {
    windowMs: 50_000,
    scope: 'device',
    minSupport: 0.2,
    minConfidence: 0.75,
    minOccurrences: 3,
    maxLength: 4,
  };
  const alarm = (kind: string, second: number, device = 'A') => ({
    site: 'hq',
    severity: 'major' as const,
    cause: { kind, device },
    timeMs: second * 1_000,
  });
  const history = [0, 1_000, 2_000, 3_000].flatMap((at) => [
    alarm('a', at),
    alarm('b', at + 5),
    alarm('c', at + 10),
    alarm('other', at + 7, 'B'),
  ]);

  test('proposes the longest sequence with its support and confidence', () => {
    const found = mineSequences([...history, alarm('a', 5_000), alarm('b', 5_005)], options);
    // Windows that hold any alarm: 4 x 60 s on A, 4 x 50 s on B, and 55 s for the last two.
    expect(found).toEqual([
      { kinds: ['a', 'b'], support: 225 / 495, confidence: 1, occurrences: 5 },
      { kinds: ['a', 'b', 'c'], support: 160 / 495, confidence: 0.8, occurrences: 4 },
    ]);
  });

  test('keeps to its thresholds and its window', () => {
    expect(mineSequences(history, { ...options, minSupport: 0.5 })).toEqual([]);
    expect(mineSequences(history, { ...options, windowMs: 4_000 })).toEqual([]);
    expect(mineSequences([], options)).toEqual([]);
  });
});
