import { METHOD_NAMES } from '@netverdict/detectors';
import { DEFAULT_INTERVALS } from '@netverdict/proto';
import { describe, expect, test } from 'vitest';
import { Catalog } from '../pipeline/catalog.ts';
import type { Finding } from '../pipeline/finding.ts';
import type { Judge } from '../pipeline/parts.ts';
import { type Resource, resourceKey, type Sample } from '../pipeline/sample.ts';
import { decodeStored, encodeStored } from '../store/encoding.ts';
import { type SavedState, State } from '../store/state.ts';
import { createAnomalyJudge } from './judge.ts';
import { detectorSettingsSchema } from './settings.ts';
import { type DetectorStatus, STATUS_MAP } from './status.ts';

const PORT = { type: 'interface', site: 'hq', device: 'r1', interface: 'eth0' };
const DEVICE = { type: 'device', site: 'hq', device: 'r1' };

/** A judge whose state goes through the store's encoding at every restart. */
class Bench {
  readonly findings: Finding[] = [];
  readonly #stored = new Map<string, Map<string, Buffer>>();
  #state = new State();
  #judge!: Judge;
  timeMs = Date.UTC(2026, 0, 5);
  intervalMs = 60_000;

  constructor(settings: object = {}) {
    this.restart(settings);
  }

  restart(settings: object = {}, names = ['r1', 'r2']) {
    this.#state = new State(this.saved());
    const devices = names.map((name) => ({
      name,
      site: 'hq',
      addresses: [],
      labels: { role: name },
    }));
    const catalog = new Catalog({ agents: [], devices, intervals: DEFAULT_INTERVALS });
    const context = { catalog, state: this.#state };
    this.#judge = createAnomalyJudge(context, detectorSettingsSchema.parse(settings));
  }

  saved(): SavedState {
    const changes = [...this.#state.takeChanges('hot'), ...this.#state.takeChanges('cold')];
    for (const { map, key, saved } of changes) {
      const entries = this.#stored.get(map) ?? new Map();
      this.#stored.set(map, entries);
      if (saved === undefined) entries.delete(key);
      else entries.set(key, encodeStored(saved));
    }
    const decoded = (entries: Map<string, Buffer>) =>
      new Map([...entries].map(([key, bytes]) => [key, decodeStored(bytes)]));
    return new Map([...this.#stored].map(([map, entries]) => [map, decoded(entries)]));
  }

  detectors(resource: Resource) {
    const status = this.saved().get(STATUS_MAP)?.get(resourceKey(resource));
    return (status as DetectorStatus | undefined)?.detectors;
  }

  sample(resource: Resource, values: Sample['values']): Sample {
    const { timeMs, intervalMs } = this;
    return { resource, key: resourceKey(resource), agent: 'a', timeMs, intervalMs, values };
  }

  judge(resource: Resource, values: Sample['values']) {
    const sample = this.sample(resource, values);
    this.#judge.judge(sample, (symptom) => {
      if (symptom.type === 'finding') this.findings.push(symptom.finding);
    });
    return sample;
  }

  /** Steady traffic with a ripple of 2%. */
  feed(count: number, inBps: number, how: 'judge' | 'relearn' = 'judge') {
    for (let index = 0; index < count; index++) {
      this.timeMs += this.intervalMs;
      const values = { inBps: inBps * (1 + 0.02 * Math.sin(this.timeMs)), operStatus: 1 };
      if (how === 'judge') this.judge(PORT, values);
      else this.#judge.relearn(this.sample(PORT, values));
    }
  }

  get changes() {
    return this.findings.map(({ name, active }) => `${name} ${active ? 'raised' : 'cleared'}`);
  }
}

describe('with the built-in watches', () => {
  test('a flood is one finding with its range and last samples, and clears', () => {
    const bench = new Bench();
    bench.feed(200, 10e6);
    bench.feed(8, 90e6);
    bench.feed(8, 10e6);
    expect(bench.changes).toEqual(['inBps raised', 'inBps cleared']);
    expect(bench.findings[0]).toMatchObject({
      origin: 'detector',
      severity: 'warning',
      summary: expect.stringMatching(/^r1 eth0: inBps is [\d.]+M, expected [\d.]+M to [\d.]+M/),
      anomaly: { metric: 'inBps', direction: 'high', hint: 'surge' },
      details: { recent: { length: 5 } },
    });
  });

  test('a judged sample carries its expected range', () => {
    const bench = new Bench();
    bench.feed(200, 10e6);
    bench.timeMs += 60_000;
    const { details } = bench.judge(PORT, { inBps: 10e6 });
    expect(details).toEqual({
      expected: { inBps: [expect.closeTo(9e6, -6), expect.closeTo(11e6, -6)] },
    });
  });

  test('nothing is raised during the warm-up, or below the floor', () => {
    const fast = new Bench();
    fast.intervalMs = 2_000;
    fast.feed(400, 10e6);
    fast.feed(8, 90e6);
    expect(fast.detectors(PORT)).toMatchObject([{ ready: false }, { ready: false }]);
    const idle = new Bench();
    idle.feed(200, 2_000);
    idle.feed(8, 600_000);
    expect(idle.detectors(PORT)).toMatchObject([{ ready: true }, { ready: false }]);
    expect([...fast.changes, ...idle.changes]).toEqual([]);
  });

  test('a restart keeps what was learned and what was announced', () => {
    const bench = new Bench({ history: 5 });
    bench.feed(100, 10e6);
    bench.restart({ history: 5 });
    bench.feed(100, 10e6, 'relearn');
    bench.feed(2, 90e6);
    bench.restart({ history: 5 });
    bench.feed(2, 90e6);
    bench.feed(8, 10e6);
    expect(bench.changes).toEqual(['inBps raised', 'inBps cleared']);
  });

  test.each([
    ['its port goes down', {}, 2],
    ['it is switched off', { watch: [{ method: 'off', devices: ['r1'] }] }, 1],
  ])('an anomaly clears when %s', (_, settings, operStatus) => {
    const bench = new Bench();
    bench.feed(200, 10e6);
    bench.feed(2, 90e6);
    bench.restart(settings);
    bench.judge(PORT, { operStatus, inBps: 90e6 });
    expect(bench.changes).toEqual(['inBps raised', 'inBps cleared']);
  });

  test('checkpoints and restarts change nothing in what is expected', () => {
    const [steady, troubled] = [new Bench(), new Bench()];
    for (let step = 1; step <= 60; step++) {
      const [wanted, got] = [steady, troubled].map((bench) => {
        bench.feed(7, 10e6);
        bench.timeMs += bench.intervalMs;
        return bench.judge(PORT, { inBps: 10e6 + step / 3 }).details;
      });
      expect(got).toEqual(wanted);
      if (step > 20) expect(got).toHaveProperty('expected.inBps');
      if (step % 11 === 0) troubled.restart();
      else troubled.saved();
    }
  });

  test('what was stored ahead of the checkpoint survives reading the stream again', () => {
    const bench = new Bench();
    bench.feed(200, 10e6);
    bench.restart();
    bench.timeMs -= 100 * bench.intervalMs;
    bench.feed(100, 10e6, 'relearn');
    bench.feed(2, 90e6);
    expect(bench.changes).toEqual(['inBps raised']);
  });

  test('a clock that is set back does not blind it for good', () => {
    const bench = new Bench();
    bench.feed(10, 10e6);
    bench.timeMs -= 365 * 86_400_000;
    bench.feed(200, 10e6);
    bench.feed(2, 90e6);
    expect(bench.changes).toEqual(['inBps raised']);
  });

  test('a device that leaves the inventory is forgotten', () => {
    const bench = new Bench();
    bench.feed(10, 10e6);
    bench.restart({}, ['r2']);
    expect([...bench.saved().values()].map(({ size }) => size)).toEqual([0, 0, 0]);
  });
});

describe('watches', () => {
  test('the first entry that matches takes a series', () => {
    const watch = [
      { method: 'ewma', metrics: ['inBps'], labels: { role: 'r2' } },
      { method: 'off', metrics: ['outBps'], sites: ['hq'], interfaces: ['eth0'] },
    ];
    const bench = new Bench({ watch });
    const methodsOf = (resource: Resource) => {
      bench.judge(resource, { inBps: 1 });
      return bench.detectors(resource)?.map(({ name, method }) => `${name} ${method}`);
    };
    expect(methodsOf(PORT)).toEqual(['inBps novelty']);
    expect(methodsOf({ ...PORT, device: 'r2', interface: 'eth1' })).toEqual([
      'inBps ewma',
      'outBps novelty',
    ]);
    expect(methodsOf({ ...DEVICE, type: 'storage' })).toBeUndefined();
  });

  test('a method that replaces another learns from the kept samples, silently', () => {
    const bench = new Bench();
    bench.feed(100, 10e6);
    bench.feed(10, 90e6);
    bench.feed(100, 10e6);
    bench.restart({
      watch: [{ method: 'predictor', metrics: ['inBps'], parameters: { consecutive: 1 } }],
    });
    bench.feed(1, 900e6);
    expect(bench.findings).toMatchObject([{ active: true, details: { method: 'predictor' } }]);
  });

  test('objectives can use the totals of a device, which count each packet once', () => {
    const objectives = { imbalanceBps: 'totalInBps - totalOutBps' };
    const bench = new Bench({ builtIn: false, objectives, watch: [{ metrics: ['imbalanceBps'] }] });
    for (let poll = 0; poll <= 200; poll++) {
      bench.timeMs += 60_000;
      bench.judge(PORT, { ifType: 6, inBps: 50e6, outBps: 1e6 });
      bench.judge({ ...PORT, interface: 'eth1' }, { inBps: 1e6, outBps: poll < 200 ? 50e6 : 0 });
      bench.judge({ ...PORT, interface: 'vlan7' }, { ifType: 135, inBps: 7e6, outBps: 0 });
      bench.judge(DEVICE, { uptimeSeconds: poll });
    }
    expect(bench.findings).toMatchObject([{ resource: DEVICE, details: { value: 50e6 } }]);
  });

  test.each(METHOD_NAMES)('%s raises an anomaly after a restart', (method) => {
    const metrics = method === 'mixture' ? ['totalInBps'] : ['totalInBps', 'ipInReceivesPps'];
    const parameters = method === 'predictor' ? { forecaster: 'range' } : {};
    const watch = [{ method, metrics, parameters, floor: 20 }];
    const settings = { builtIn: false, history: 5, watch };
    const bench = new Bench(settings);
    bench.intervalMs = 3_600_000;
    let seed = 1;
    const noisy = (level: number) => {
      seed = (48_271 * seed) % 2_147_483_647;
      return level + (30 * seed) / 2_147_483_647;
    };
    for (let hour = 0; hour < 870; hour++) {
      if (hour === 840) bench.restart(settings);
      const level = hour < 840 ? 1_000 : 2_000 + 200 * (hour - 840);
      bench.timeMs += bench.intervalMs;
      bench.judge(PORT, { inBps: noisy(level) });
      bench.judge(DEVICE, { ipInReceivesPps: noisy(level) });
    }
    const late = bench.findings.filter(({ timeMs }) => bench.timeMs - timeMs < 30 * 3_600_000);
    expect(late.find(({ active }) => active)).toMatchObject({ details: { method } });
  });

  test.each([
    [{ watch: [{ method: 'magic' }] }, /one of novelty, holt-winters/],
    [{ watch: [{ method: 'ewma' }] }, /metrics/],
    [{ watch: [{ metrics: ['a'], parameters: { alpha: 1 } }] }, /alpha/],
    [{ watch: [{ method: 'entropy', parameters: { window: 3 } }] }, /cannot exceed window/],
    [{ watch: [{ method: 'mixture', metrics: ['a', 'b', 'c'] }] }, /<=2/],
    [{ objectives: { load: 'inBps +' } }, /load/],
  ])('%j is refused', (settings, message) => {
    expect(detectorSettingsSchema.safeParse(settings).error?.message).toMatch(message);
  });
});
