import { describe, expect, it } from 'vitest';
import { Bench, DEVICE, PORT, rulesFrom, SEGMENT } from '../rules/testing/bench.ts';

const MAC = '00:a0:c9:2d:58:2d';
const ANSWERS = {
  'top-host': [{ mac: MAC, ip: '192.0.2.10', rate: 100, share: 99 }],
  'host-service': [{ service: 'udp/9999', packetShare: 100, byteShare: 100 }],
};
const FLOOD = {
  broadcastPps: 101,
  multicastPps: 0,
  seconds: 1,
  repeatedPps: 0,
  repeatedSources: 0,
};
const FLOODER = { topHosts: [{ mac: MAC, broadcast: 100 }], addressConflicts: [] };
const QUIET = { ...FLOOD, broadcastPps: 1 };
const NOBODY = { topHosts: [], addressConflicts: [] };

function flooded(answers: Bench['answers'] = ANSWERS, restartsAlways = false) {
  const bench = Object.assign(new Bench(), { intervalMs: 1_000, answers, restartsAlways });
  bench.series(SEGMENT, Array(3).fill(FLOOD), FLOODER);
  return bench;
}

describe('a broadcast storm', () => {
  it.each([false, true])('is reported once, whole, and withdrawn (restarts: %s)', (restarts) => {
    const bench = flooded(ANSWERS, restarts);
    bench.series(SEGMENT, Array(100).fill(FLOOD), FLOODER);
    expect(bench.reports).toHaveLength(1);
    const [{ cause, summary, evidence }] = bench.reports as [(typeof bench.reports)[0]];
    expect(cause).toEqual({
      kind: 'broadcast-storm',
      segment: 'users',
      host: { mac: MAC, ip: '192.0.2.10', vendor: 'Intel Corporation' },
      service: 'udp/9999',
    });
    expect(summary).toBe(
      `Broadcast storm on segment users at 101 packets/s from 192.0.2.10 (${MAC}, Intel Corporation), mostly udp/9999`,
    );
    expect(evidence.map(({ type }) => type)).toEqual(['rule', 'kqml', 'kqml', 'rule']);
    expect(evidence[0]?.details).toMatchObject({
      rule: 'broadcast-sender',
      source: 'built-in/broadcasts.yaml',
    });
    expect(evidence[0]?.text).toContain('senderPps >= limit.pps (100 against 70)');
    expect(bench.series(SEGMENT, Array(3).fill(QUIET), NOBODY)).toEqual(['major', 'major', '-']);
    const told = bench.questions.filter(({ performative }) => performative);
    expect(told.map(({ performative }) => performative)).toEqual(['tell', 'untell']);
  });

  it('is one verdict when two agents capture it', () => {
    const bench = flooded();
    bench.series({ ...SEGMENT, name: 'a2' }, Array(3).fill(FLOOD), FLOODER);
    expect(bench.open.size).toBe(1);
  });

  it('gets a partial verdict when the agent is silent, completed when it answers', () => {
    const bench = flooded({});
    expect(bench.series(SEGMENT, Array(4).fill(FLOOD), FLOODER)).toEqual(['-', '-', '-', 'major']);
    expect(bench.reports[0]?.cause).toEqual({ kind: 'broadcast-storm', segment: 'users' });
    expect(bench.reports[0]?.evidence[1]?.text).toContain('no answer within 4 s');
    bench.answers = ANSWERS;
    bench.series(SEGMENT, Array(3).fill(FLOOD), FLOODER);
    expect([...bench.open.values()].map(({ cause }) => cause.service)).toEqual(['udp/9999']);
  });

  it('keeps its sender when a later question finds nobody', () => {
    const bench = flooded();
    bench.answers = { 'top-host': [] };
    bench.series(SEGMENT, Array(40).fill(FLOOD), FLOODER);
    expect(bench.questions.filter(({ predicate }) => predicate === 'top-host')).toHaveLength(2);
    expect(bench.reports).toHaveLength(1);
  });

  it('turns stale, not healthy, when samples stop', () => {
    const bench = flooded();
    bench.pass(60_000);
    expect([...bench.open.values()]).toMatchObject([{ stale: true }]);
    bench.series(SEGMENT, [FLOOD], FLOODER);
    expect([...bench.open.values()]).toMatchObject([{ stale: false }]);
  });
});

const CHAINED = `
rules:
  - { name: hot, on: device, when: memoryPercent > 90, for: 1 }
diagnoses:
  - { name: first, on: hot, steps: [{ assert: starved }] }
  - name: second
    on: starved
    steps:
      - conclude: { kind: starved, summary: "\${device} at \${fact.memoryPercent}%", advice: Add memory. }
`;

describe('changed rules', () => {
  it('chain through asserted facts, which end with their cause', () => {
    const bench = new Bench(rulesFrom(CHAINED));
    const memory = [95, 10, 10, 10].map((memoryPercent) => ({ memoryPercent }));
    expect(bench.series(DEVICE, memory)).toEqual(['warning', 'warning', 'warning', '-']);
    expect(bench.reports[0]?.summary).toBe('sw at 95%');
  });

  it('withdraw the verdicts of a rule that is removed, and keep the others', () => {
    const bench = new Bench(rulesFrom(CHAINED));
    bench.series(PORT, Array(3).fill({ inPps: 900, inErrorsPps: 9, seconds: 60 }));
    bench.series(DEVICE, [{ memoryPercent: 95 }]);
    expect(bench.open.size).toBe(2);
    bench.restart(rulesFrom());
    bench.pass(1_000);
    expect([...bench.open.values()].map(({ cause }) => cause.kind)).toEqual(['physical-errors']);
  });

  it('withdraw the verdicts of a rule that is switched off for the device', () => {
    const bench = new Bench(rulesFrom(CHAINED));
    bench.series(DEVICE, [{ memoryPercent: 95 }]);
    bench.restart(
      rulesFrom(CHAINED, { overrides: [{ rule: 'hot', device: 'sw', enabled: false }] }),
    );
    expect(bench.series(DEVICE, [{ memoryPercent: 95 }])).toEqual(['-']);
  });
});
