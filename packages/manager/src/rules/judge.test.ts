import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createForwardingSampler } from './forwarding-sampler.ts';
import { Bench, benchContext, DEVICE, PORT, rulesFrom } from './testing/bench.ts';

const HOUR_MS = 3_600_000;
const repeat = <Value>(value: Value, count: number): Value[] => Array(count).fill(value);

function benchFor(body: string, intervalMs = 60_000) {
  const conclude = 'conclude: { kind: mine, summary: s, advice: a }';
  const text = `rules: [{ name: mine, on: device, reads: [x], ${body}, ${conclude} }]`;
  return Object.assign(new Bench(rulesFrom(text)), { intervalMs });
}

/** The positions in the series at which the rule holds. Null is a sample without the value. */
function holdsAt(bench: Bench, series: (number | null)[]): number[] {
  const states = bench.series(
    DEVICE,
    series.map((x): Record<string, number> => (x === null ? {} : { x })),
  );
  return states.flatMap((state, position) => (state === '-' ? [] : position));
}

describe('persistence', () => {
  it('counts hits in a row, which an unknown sample neither breaks nor extends', () => {
    const bench = benchFor('when: x > 0, for: 3, clearFor: 2');
    expect(holdsAt(bench, [1, 1, 0, 1, null, 1, 1, 0, null, 0])).toEqual([6, 7, 8]);
  });

  it('counts hits in a window, where a missed sample is no hit', () => {
    const bench = benchFor('when: x > 0, for: 2 of 3');
    expect(holdsAt(bench, [1, null, null, 1, 0, 1])).toEqual([5]);
  });

  it('lets a rule sleep until its precondition has held, and remembers that', () => {
    const bench = benchFor('after: x == 1, when: x == 2, for: 1, clearFor: 1');
    bench.restartsAlways = true;
    expect(holdsAt(bench, [2, 2, 1, 2, 0, 2])).toEqual([3, 5]);
  });

  it('carries a list of whole numbers to the diagnosis', () => {
    expect(holdsAt(benchFor('let: { bad: "[2, 3]" }, when: x in bad, for: 1'), [1, 2])).toEqual([
      1,
    ]);
  });

  it('stretches the window for a device that caches its counters', () => {
    const bench = benchFor('when: x > 0, for: 3 of 4');
    const fresh = { x: 1, seconds: 180 };
    expect(bench.series(DEVICE, [fresh, {}, {}, fresh, {}, {}, fresh]).at(-1)).toBe('warning');
  });

  it('is the same whether or not the manager restarts between samples', () => {
    const rules = benchFor('when: x > 5, until: x < 3, for: 2 of 4, clearFor: 2').ruleSet;
    const isSame = (series: (number | null)[]) => {
      const restarting = Object.assign(new Bench(rules), { restartsAlways: true });
      expect(holdsAt(restarting, series)).toEqual(holdsAt(new Bench(rules), series));
    };
    fc.assert(
      fc.property(fc.array(fc.option(fc.nat(9)), { minLength: 10, maxLength: 25 }), isSame),
      { seed: 1, numRuns: 40 },
    );
  });

  it('writes no state for quiet samples', () => {
    const bench = new Bench();
    const quiet = {
      operStatus: 1,
      adminStatus: 1,
      utilizationPercent: 20,
      inPps: 900,
      inErrorsPps: 0,
    };
    bench.series(PORT, [quiet]);
    bench.save();
    bench.series(PORT, repeat(quiet, 20));
    expect([bench.save(), bench.findings]).toEqual([[], []]);
  });
});

describe('the alerts of Nunes and Tarouco', () => {
  const VALUES = [50, 85, 90, 70, 85, 70, 85, 15, 10, 85];
  const raisedAt = (body: string) => {
    const bench = benchFor(`when: x >= 80, until: x <= 20, for: 1, clearFor: 1${body}`, HOUR_MS);
    const startMs = bench.nowMs + HOUR_MS;
    expect(holdsAt(bench, VALUES)).toEqual([1, 2, 3, 4, 5, 6, 9]);
    const raised = bench.findings.flatMap(({ details }) => details?.raisedMs ?? []);
    return [...new Set(raised)].map((timeMs) => (Number(timeMs) - startMs) / HOUR_MS);
  };

  it('rise once until they have fallen', () => expect(raisedAt('')).toEqual([1, 9]));
  it('rise again after the wait', () => expect(raisedAt(', rearm: 3h')).toEqual([1, 6, 9]));

  it("find the hours of the paper's router that leave a sliding window", () => {
    const packets = [
      20671, 16711, 15076, 11451, 12281, 7805, 11718, 20488, 32862, 67765, 104142, 101876, 79598,
      98111, 110952, 134867, 116927, 80231, 58956, 37589, 24142, 23208, 26082,
    ];
    const learn = 'learn: { value: x, window: 6, minimum: 6, every: 1, sigmas: 2, adoptAfter: 0s }';
    const hours = (when: string) =>
      holdsAt(benchFor(`${learn}, when: ${when}, for: 1, clearFor: 1`, HOUR_MS), packets).map(
        (at) => at + 1,
      );
    expect(hours('x >= learned.upper')).toEqual([8, 9, 10, 11, 16]);
    expect(hours('x <= learned.lower')).toEqual([19, 20]);
  });

  it('learn each hour of the day apart', () => {
    const bench = benchFor(
      'learn: { value: x, byHour: true }, when: x > learned.upper, for: 1, clearFor: 1',
      HOUR_MS,
    );
    const day = Array.from({ length: 24 }, (_, hour) => (hour >= 9 && hour < 17 ? 1_000 : 10));
    expect(holdsAt(bench, [...repeat(day, 8).flat(), ...day.with(2, 1_000)])).toEqual([8 * 24 + 2]);
  });

  it('do not learn a fault as normal until it has lasted', () => {
    const learn = 'learn: { value: x, window: 4, minimum: 4, every: 1, adoptAfter: 10m }';
    const bench = benchFor(`${learn}, when: x > learned.upper, for: 1, clearFor: 1`);
    expect(holdsAt(bench, [...repeat(10, 4), ...repeat(99, 20)])).toEqual([
      4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14,
    ]);
  });
});

describe('the server faults of Jung, Park, Lee and Kim', () => {
  const cpu = (series: number[]) => {
    const bench = Object.assign(new Bench(), {
      intervalMs: 300_000,
      answers: { 'top-process': [] },
    });
    return bench.series(
      DEVICE,
      series.map((cpuPercent) => ({ cpuPercent })),
    );
  };

  it('start the count again after one sample below the limit', () => {
    expect(cpu([...repeat(95, 10), 50, ...repeat(95, 10)])).toEqual(repeat('-', 21));
    expect(cpu([...repeat(95, 11), 50])).toEqual([...repeat('-', 10), 'warning', '-']);
  });

  it("follow a disk's high-water mark", () => {
    const bench = new Bench(rulesFrom('overrides: [{ profile: classic }]'));
    bench.answers = { 'large-directory': [] };
    const disk = { ...DEVICE, type: 'storage', name: '/' };
    const states = bench.series(
      disk,
      [85, 90, 90, 92, 91, 93, 89, 91].map((usedPercent) => ({ usedPercent })),
    );
    expect(bench.reports.map(({ mark }) => mark)).toEqual([90, 92, 93, 91]);
    expect(states[6]).toBe('-');
  });
});

describe('a MAC address that moves', () => {
  function verdictsFor(ports: string) {
    const bench = new Bench();
    const sampler = createForwardingSampler(benchContext());
    for (const port of ports) {
      bench.pass(60_000);
      const forwarding = [{ mac: '02:00:00:00:00:10', interface: port }];
      const facts = {
        ports: [],
        addresses: [],
        neighbors: [],
        arp: [],
        forwarding,
        incomplete: [],
      };
      const snmp = { device: 'sw', status: 'ok' as const, tables: [], quirks: [], facts };
      const [sample] = sampler.sample({ type: 'snmp', agent: 'a1', timeMs: bench.nowMs, snmp });
      bench.sample(sample!.resource, sample!.values, sample!.details);
    }
    return bench.reports.map(({ summary }) => summary);
  }

  it('flaps when it goes back and forth', () => {
    expect(verdictsFor('abaabab')).toEqual([
      '02:00:00:00:00:10 keeps moving between ports a and b of sw',
    ]);
  });

  it('does not when its owner walks about', () => {
    expect([verdictsFor('aabbbaabb'), verdictsFor('abcdabcd')]).toEqual([[], []]);
  });
});
