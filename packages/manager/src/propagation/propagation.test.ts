import { describe, expect, test } from 'vitest';
import { Harness } from '../alarms/testing/harness.ts';
import { type Ranking, scorePath } from './ranking.ts';

// The network and the five incidents of Amaral's thesis on the source and destination of
// anomalous traffic. Each alarm is `minutes:seconds place metric`.
const links: [string, string][] = [
  ['S1:1', 'FW:1'],
  ['FW:3', 'S2:3001'],
  ['S2:3011', 'Proxy:1'],
  ['S2:3015', 'Mail:1'],
  ['S2:3016', 'Web:1'],
  ['S2:4011', 'S3:1'],
  ['S2:5001', 'ATI:1'],
];
const CASE_1 = `50:06 S1:1 outBps, 51:34 Proxy tcpInPps, 52:44 Proxy tcpOutPps,
  53:34 Proxy ipInReceivesPps, 54:32 S2:4011 outBps, 54:49 S2:3001 inBps, 55:26 FW ipInReceivesPps`;
const CASE_2 = `25:24 S1:1 outBps, 26:40 S2:3016 outBps, 28:07 FW ipOutRequestsPps,
  28:50 S2:3001 inBps, 28:56 S2:3011 inBps, 29:03 S2:3011 outBps`;
const CASE_3 = `10:23 S1:1 inBps, 10:50 S2:4011 inBps, 11:23 FW ipInReceivesPps,
  11:40 S2:3001 outBps, 12:50 S2:3011 inBps, 12:52 Proxy ipOutRequestsPps, 12:52 Proxy tcpOutPps`;
const CASE_4 = `01:45 S1:1 outBps, 12:00 S2:3015 inBps, 15:30 S2:3001 inBps, 15:40 S2:3011 inBps,
  15:40 S2:3011 outBps, 19:20 S2:5001 outBps`;
const CASE_5 = '51:10 S2:3001 outBps, 51:12 S1:1 inBps, 51:20 S2:5001 inBps, 51:39 FW:3 inBps';

function weightsOf(written: string) {
  return written.split(', ').map((entry) => {
    const [from = '', to = '', weight] = entry.split(' ');
    return { from, to, weight: Number(weight) };
  });
}

function play(harness: Harness, alarms: string, offsetSeconds = 0, active = true) {
  for (const written of alarms.split(/,\s+/)) {
    const [time = '', place = '', metric = ''] = written.split(' ');
    const [minutes = 0, seconds = 0] = time.split(':').map(Number);
    if (active) harness.at(offsetSeconds + 60 * minutes + seconds).restart();
    harness.anomaly(place, metric, { active });
  }
  return harness.at(harness.nowMs / 1_000 + 20);
}

const start = (propagation = {}) => new Harness({ propagation }, { links });

function traced(harness: Harness) {
  expect(harness.open).toMatchObject([{ cause: { kind: 'anomalous-traffic' } }]);
  return harness.open[0]!.evidence[0]!.details as unknown as Ranking & Record<string, unknown>;
}

describe.each([true, false])('with bridging of gaps %s', (bridgeGaps) => {
  test.each([
    [1, CASE_1, 'S1', 'S3', 4],
    [2, CASE_2, 'S1', 'Web', 4],
    [5, CASE_5, 'ATI', 'S1', 3],
  ])('case %i has one source and one destination', (_, alarms, source, destination, linkCount) => {
    const details = traced(play(start({ bridgeGaps }), alarms));
    expect(details).toMatchObject({
      status: 'resolved',
      sources: [source],
      destinations: [destination],
      links: linkCount,
    });
    expect(details.paths[0]!.nodes.at(-1)).toBe(destination);
  });

  test.each([
    [
      3,
      CASE_3,
      'S3 S2 .78, Proxy S2 .51, S2 FW .58, FW S1 .81',
      ['S3 S2 FW S1 3.7187', 'Proxy S2 FW S1 4.5671'],
    ],
    [
      4,
      CASE_4,
      'S1 FW .89, FW S2 .58, S2 Proxy .51, Proxy S2 .49, S2 ATI .32, Mail S2 .58',
      ['S1 FW S2 Proxy S2 ATI 5.4921', 'Mail S2 Proxy S2 ATI 6.1525'],
    ],
  ])('case %i ranks two sources', (_, alarms, weights, expected) => {
    const { paths, status } = traced(
      play(start({ bridgeGaps, weights: weightsOf(weights) }), alarms),
    );
    expect(paths.map(({ nodes, score }) => `${nodes.join(' ')} ${score.toFixed(4)}`)).toEqual(
      expected,
    );
    expect(status).toBe('resolved');
  });
});

test.each([
  [[0.71, 0.28], 2, 0.8544],
  [[0.11, 0.28], 2, 0.9774],
  [[0.71, 0.28], 1.1, 5.6491],
  [[0.11, 0.28], 1.1, 8.4384],
])('the score of %j at q = %d', (weights, q, score) => {
  expect(scorePath(weights, q)).toBeCloseTo(score, 3);
});

test('equal weights are ambiguous, until episodes have taught them', () => {
  const harness = play(start(), CASE_3);
  expect(traced(harness)).toMatchObject({ status: 'ambiguous', untrained: true });
  expect(traced(harness).paths[1]!.score).toBeCloseTo(5.8202, 4);
  expect(harness.open[0]!.alternatives).toHaveLength(1);
  play(harness, CASE_3, 0, false);
  const fromS3 = '0:00 S2:4011 inBps, 0:01 S2:3001 outBps';
  for (const hour of [1, 2, 3]) play(play(harness, fromS3, 3_600 * hour), fromS3, 0, false);
  play(harness, CASE_3, 4 * 3_600);
  expect(traced(harness).status).toBe('resolved');
  expect(harness.open[0]).toMatchObject({
    cause: { device: 'S3' },
    affected: ['FW', 'Proxy', 'S1', 'S2'],
  });
});

test('a lost alarm in the middle is bridged, and said to be inferred', () => {
  const details = traced(play(start(), CASE_1.replace('54:49 S2:3001 inBps, ', '')));
  expect(details).toMatchObject({ status: 'inferred', sources: ['S1'], destinations: ['S3'] });
  expect(details.edges).toContainEqual(
    expect.objectContaining({ from: 'FW', to: 'S2', inferred: true, weight: 0.1 }),
  );
});

test.each([
  [100, { status: 'inferred', sources: ['Web'], destinations: ['S3'] }],
  [900, { status: 'undetermined', paths: [] }],
])('with replies of %i bit/s against 1,000', (replyBps, expected) => {
  const harness = start().anomaly('S2:3016', 'inBps').anomaly('S2:4011', 'outBps');
  harness.anomaly('S2:3016', 'outBps', { values: { outBps: replyBps } });
  harness.anomaly('S2:4011', 'inBps', { values: { inBps: replyBps } });
  expect(traced(harness.at(30))).toMatchObject(expected);
});

test('traffic from outside is named by the port that it enters through', () => {
  const harness = start({ notify: true }).anomaly('S1:wan', 'inBps').anomaly('S1:1', 'outBps');
  expect(harness.open).toMatchObject([
    {
      cause: { device: 'S1', interface: 'wan' },
      affected: ['FW'],
      summary: 'Unusually much traffic flows from beyond S1 wan to FW',
    },
  ]);
  expect(harness.pages).toEqual(['0 opened anomalous-traffic']);
});

test('one port, or too little traffic, is only an anomaly', () => {
  const harness = start().anomaly('S1:1', 'outBps');
  harness.anomaly('FW:1', 'inBps', { anomaly: { metric: 'inBps', direction: 'low' } });
  expect(harness.at(30).open.map(({ cause }) => cause.kind)).toEqual(['anomaly', 'anomaly']);
});

test('a path is evidence for congestion along it', () => {
  const harness = play(start(), CASE_5).report('congestion', 'FW:1').at(4_000);
  expect(harness.open).toMatchObject([
    { cause: { kind: 'congestion' }, evidence: [{ type: 'propagation' }] },
  ]);
});
