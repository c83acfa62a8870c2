import { readFileSync } from 'node:fs';
import {
  type CounterBits,
  type Device,
  type MetricTable,
  packColumn,
  type SnmpPoll,
} from '@netverdict/proto';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Catalog } from '../../pipeline/catalog.ts';
import { known, type Sample } from '../../pipeline/sample.ts';
import { type SavedState, State } from '../../store/state.ts';
import { createSnmpSampler } from './sampler.ts';
import { SNMP_SAMPLE_VALUES } from './value-names.ts';

type Row = Record<string, number | bigint | null>;

function bitsOf(table: string, column: string): CounterBits {
  if (/^(speedBps|duplex|operStatus|discontinuity|ipForwarding)$/.test(column)) return 0;
  if (table === 'storage' || table === 'host' || column.startsWith('level')) return 0;
  return table === 'interface' && /(Octets|[a-z]cast)$/.test(column) ? 64 : 32;
}

function table(name: string, rows: Record<string, Row>): MetricTable {
  const names = [...new Set(Object.values(rows).flatMap(Object.keys))];
  const columns = names.map((column) => {
    const cells = Object.values(rows).map((row) => row[column] ?? null);
    const big = cells.map((cell) => (cell === null ? null : BigInt(cell)));
    return packColumn(column, bitsOf(name, column), big);
  });
  return { name, rows: Object.keys(rows), columns, partial: false };
}

const port = (row: Row) => table('interface', { eth0: row });
const zeros = (row: Row): Row => Object.fromEntries(Object.keys(row).map((name) => [name, 0]));

function start(intervalSeconds = 60, more: Partial<Device> = {}, saved?: SavedState) {
  const catalog = new Catalog({
    agents: [{ name: 'probe', site: 'hq', capture: [], flowExport: [] }],
    devices: [{ name: 'sw', site: 'hq', addresses: ['192.0.2.1'], labels: {}, ...more }],
    intervals: { pingMs: 1_000, flowsMs: 1_000, snmpMs: intervalSeconds * 1_000 },
  });
  const state = new State(saved);
  const sampler = createSnmpSampler({ catalog, state });
  function poll(seconds: number, tables: MetricTable[], extra: Partial<SnmpPoll> = {}): Sample[] {
    const uptimeTicks = 1_000_000 + seconds * 100;
    const snmp = { device: 'sw', status: 'ok' as const, uptimeTicks, tables, quirks: [], ...extra };
    const samples = sampler.sample({ type: 'snmp', agent: 'probe', timeMs: seconds * 1_000, snmp });
    for (const { resource, values } of samples) {
      expect(values).toEqual(known(values));
      const names = Object.keys(values).filter((name) => !/^(level|own)/.test(name));
      expect(SNMP_SAMPLE_VALUES[resource.type] ?? []).toEqual(expect.arrayContaining(names));
    }
    return samples.map((sample) => ({ ...sample, values: known(sample.values) }));
  }
  const first = (...args: Parameters<typeof poll>) => poll(...args)[0]?.values ?? {};
  return { poll, first, state };
}

function near(values: Record<string, number>) {
  const matchers = Object.entries(values).map(([name, value]) => [name, expect.closeTo(value, 3)]);
  return Object.fromEntries(matchers);
}

describe('the twelve parameters', () => {
  test.each([
    ['full', 3, 48.8281],
    ['half', 2, 61.849],
  ])('utilisation on %s duplex', (_, duplex, expected) => {
    const { first } = start();
    const line = { speedBps: 2_048_000, duplex };
    first(0, [port({ ...line, inOctets: 0, outOctets: 0 })]);
    const one = first(60, [port({ ...line, inOctets: 9e6, outOctets: 3e6 })]);
    const two = first(120, [port({ ...line, inOctets: 10e6, outOctets: 9e6 })]);
    expect((one.utilizationPercent! + two.utilizationPercent!) / 2).toBeCloseTo(expected, 3);
    expect((one.inBps! + two.inBps!) / 16).toBeCloseTo(83_333.3333, 3);
    expect(one).toMatchObject({ inOctetSharePercent: 75, halfDuplex: Number(duplex === 2) });
  });

  test('packet shares, non-unicast, loss and errors', () => {
    const { first } = start();
    const input = { inUnicast32: 9_000, inNonUnicast32: 700, inErrors: 200, inDiscards: 60 };
    const output = { outUnicast: 5_700, outMulticast: 100, outBroadcast: 200, outDiscards: 90 };
    const counts = { ...input, ...output, inUnknownProtocols: 40, outErrors: 30 };
    first(0, [port(zeros(counts))]);
    expect(first(60, [port(counts)])).toMatchObject(
      near({
        inPacketSharePercent: 62.5,
        inNonUnicastPercent: 7.2165,
        outNonUnicastPercent: 5,
        nonUnicastPercent: 6.3694,
        inLossPercent: 3,
        outLossPercent: 2,
        lossPercent: 2.625,
        inErrorPercent: 2,
        outDiscardPercent: 1.5,
      }),
    );
  });

  test.each([1, 2])('the IP parameters with ipForwarding %i', (ipForwarding) => {
    const { first } = start(120);
    const ip = {
      ipInReceives: 100_000,
      ipOutRequests: 2_000,
      ipForwarded: 98_000,
      ipInHeaderErrors: 100,
      ipInAddressErrors: 200,
      ipReassemblyFails: 110,
      ipInDiscards: 150,
      ipInUnknownProtocols: 40,
      ipOutDiscards: 50,
      ipOutNoRoutes: 400,
      ipFragmentFails: 50,
      ipRoutingDiscards: 4,
    };
    const tables = (row: Row, messages: number) => [
      table('ip', { '': { ...row, ipForwarding } }),
      table('snmp', { '': { snmpIn: messages, snmpOut: messages } }),
    ];
    first(0, tables(zeros(ip), 0));
    const values = first(120, tables(ip, 153));
    expect(values).toMatchObject(
      near({
        ipInReceivesPps: 833.3333,
        ipOutRequestsPps: 16.6667,
        ipInSharePercent: 98.0392,
        ipInLossPercent: 0.6,
        ipOutLossPercent: 0.5,
        resourceLoadPercent: 0.2,
        managementPercent: 0.3,
      }),
    );
    expect([values.forwardingPercent, values.routingFailurePercent]).toEqual(
      ipForwarding === 1 ? [expect.closeTo(98), expect.closeTo(0.4)] : [undefined, undefined],
    );
  });

  test('IPv6 is added to IPv4', () => {
    const { first } = start();
    const tables = (count: number) =>
      ['ip', 'ipv6'].map((name) => table(name, { '': { ipInReceives: count } }));
    first(0, tables(0));
    expect(first(60, tables(600)).ipInReceivesPps).toBe(20);
  });
});

describe('counters', () => {
  test('a 32-bit wrap is counted, and marked uncertain on a fast line', () => {
    for (const [speedBps, uncertain] of [[1e8], [1e9, 1]]) {
      const { first } = start();
      first(0, [port({ speedBps: speedBps!, inOctets32: 4_294_967_000 })]);
      const values = first(60, [port({ speedBps: speedBps!, inOctets32: 704 })]);
      expect([values.inBps, values.uncertain]).toEqual([8_000 / 60, uncertain]);
    }
  });

  test('no digit is lost beyond 2^53', () => {
    const property = fc.property(
      fc.bigInt(0n, 2n ** 64n - 2n ** 41n),
      fc.bigInt(20n, 2n ** 40n),
      (from, rise) => {
        const { first } = start(8);
        first(0, [port({ inOctets: from })]);
        expect(first(8, [port({ inOctets: from + rise })]).inBps).toBe(Number(rise));
      },
    );
    fc.assert(property, { seed: 1 });
  });

  test('a restart gives no rate, and the next poll does', () => {
    const { poll, first } = start();
    first(0, [port({ inOctets32: 3e9 })]);
    const [during, device] = poll(60, [port({ inOctets32: 500 })], { uptimeTicks: 2_000 });
    expect([during?.values.inBps, device?.values.restarted]).toEqual([undefined, 1]);
    expect(first(120, [port({ inOctets32: 6_500 })], { uptimeTicks: 8_000 }).inBps).toBe(800);
  });

  test.each<[string, Row, Row]>([
    ['a 64-bit counter falls', { inOctets: 9e9, inErrors: 5 }, { inOctets: 100, inErrors: 7 }],
    ['an error counter falls', { inOctets: 0, inErrors: 5_000 }, { inOctets: 100, inErrors: 0 }],
    [
      'the discontinuity time changes',
      { inOctets: 0, discontinuity: 0 },
      { inOctets: 900, discontinuity: 7 },
    ],
    [
      'a wrap would exceed the line',
      { inOctets32: 3e9, speedBps: 1e7 },
      { inOctets32: 500, speedBps: 1e7 },
    ],
    ['a value is missing', { inOctets: null }, { inOctets: 5e9 }],
  ])('there is no rate when %s', (_, before, after) => {
    const { first } = start();
    first(0, [port(before)]);
    const names = Object.keys(first(60, [port(after)]));
    expect(names.filter((name) => name !== 'speedBps')).toEqual([]);
  });

  test('a 64-bit counter that is stuck gives way to the 32-bit one', () => {
    const { first } = start();
    first(0, [port({ inOctets: 0, inOctets32: 0 })]);
    expect(first(60, [port({ inOctets: 0, inOctets32: 600 })]).inBps).toBe(80);
  });

  test('a gap is divided by its length, unless it could hide a wrap', () => {
    const { poll, first } = start();
    first(0, [port({ speedBps: 1e8, inOctets: 0, outOctets32: 0 })]);
    expect(poll(60, [], { status: 'timeout' })).toEqual([]);
    const values = first(660, [port({ speedBps: 1e8, inOctets: 660_000, outOctets32: 660_000 })]);
    expect([values.inBps, values.outBps, values.seconds]).toEqual([8_000, undefined, 660]);
  });

  test('renumbered ports keep their own counters', () => {
    const { poll } = start();
    poll(0, [table('interface', { a: { inOctets: 0 }, b: { inOctets: 9e9 } })]);
    const samples = poll(60, [
      table('interface', { b: { inOctets: 9e9 + 60 }, a: { inOctets: 600 } }),
    ]);
    const rates = samples
      .slice(0, 2)
      .map(({ resource, values }) => [resource.interface, values.inBps]);
    expect(Object.fromEntries(rates)).toEqual({ a: 80, b: 8 });
  });

  test('polls that repeat, come late or hold only status leave the baseline alone', () => {
    const { poll, first } = start();
    first(100, [port({ inOctets: 1_000 })]);
    expect([poll(100, [port({ inOctets: 1 })]), poll(40, [port({ inOctets: 1 })])]).toEqual([
      [],
      [],
    ]);
    expect(first(130, [port({ operStatus: 2 })])).toEqual({ operStatus: 2 });
    expect(first(160, [port({ inOctets: 1_600 })]).inBps).toBe(80);
  });

  test('a new owner carries on from the saved state', () => {
    const before = start();
    before.first(0, [port({ inOctets: 0 })]);
    const [{ map, key, saved }] = before.state.takeChanges('cold') as [never];
    const after = start(60, {}, new Map([[map, new Map([[key, structuredClone(saved)]])]]));
    expect(after.first(60, [port({ inOctets: 600 })]).inBps).toBe(80);
  });
});

describe('uptime', () => {
  test.each([
    ['runs on', 5_000_000, 5_180_000, 0],
    ['wraps after 497 days', 4_294_900_000, 112_704, 0],
    ['falls', 5_180_000, 60_000, 1],
    ['rises by too little', 10_000, 150_000, 1],
    ['is missing', 5_000_000, undefined, undefined],
  ])('that %s', (_, before, after, restarted) => {
    const { poll } = start(1_800);
    poll(0, [port({ inOctets: 0 })], { uptimeTicks: before });
    const [link, device] = poll(1_800, [port({ inOctets: 1_800 })], { uptimeTicks: after });
    expect([device?.values.restarted, link?.values.inBps]).toEqual([
      restarted,
      restarted ? undefined : 8,
    ]);
  });
});

describe('cached counters', () => {
  function ratesAt(pollSeconds: number, octetsAt: (seconds: number) => number, polls: number) {
    const { first } = start(pollSeconds);
    return Array.from({ length: polls }, (_, poll) => poll * pollSeconds).map(
      (seconds) => first(seconds, [port({ inOctets: octetsAt(seconds) })]).inBps,
    );
  }
  const cached = (every: number) => (seconds: number) =>
    Math.floor(seconds / every) * every * 1_000;

  test('refreshed every 15 s and polled every 5 s, they give a steady rate', () => {
    const rates = ratesAt(5, cached(15), 30).filter((rate) => rate !== undefined);
    expect(rates).toEqual(Array(8).fill(8_000));
  });

  test('refreshed out of step with the polls, they give no spike', () => {
    const rates = ratesAt(2, cached(3), 100)
      .slice(12)
      .filter((rate) => rate !== undefined);
    expect(rates.length).toBeGreaterThan(50);
    for (const rate of rates) expect(Math.abs(rate / 8_000 - 1)).toBeLessThan(0.1);
  });

  test.each([
    ['busy ports that all stand still are cached', 1e6, undefined],
    ['quiet ports that move only now and then are not', 300, 8_000],
  ])('beside a live management port, %s', (_, step, expected) => {
    const { first } = start(5);
    const rates = [0, 1, 1].map((steps, poll) => {
      const others = { inOctets: steps * step };
      const rows = { live: { inOctets: poll * 5_000 }, a: others, b: others, c: others, d: others };
      return first(poll * 5, [table('interface', rows)]).inBps;
    });
    expect(rates).toEqual([undefined, 8_000, expected]);
  });

  test('a device that really falls idle is shown as idle, and then as busy again', () => {
    const rates = ratesAt(
      5,
      (seconds) => 1_000 * (Math.min(seconds, 20) + Math.max(0, seconds - 120)),
      26,
    );
    expect(rates.slice(20)).toEqual([0, 0, 0, 0, 0, 8_000]);
  });
});

test("an unknown speed gives no utilisation, and the operator's speed wins", () => {
  const { poll } = start(60, { speeds: { wan: 8_000 } });
  const rows = (inOctets: number) => ({
    wan: { speedBps: 1e9, inOctets },
    tunnel: { speedBps: 0, inOctets },
  });
  poll(0, [table('interface', rows(0))]);
  const [wan, tunnel] = poll(60, [table('interface', rows(30_000))]);
  expect(wan?.values).toMatchObject({ speedBps: 8_000, inUtilizationPercent: 50 });
  expect(tunnel?.values).toEqual({ inBps: 4_000, seconds: 60 });
});

test('RMON segments and hosts', () => {
  const { poll } = start(600);
  const errors = { crcErrors: 100, undersize: 30, oversize: 20, jabbers: 5, fragments: 35 };
  const segment = {
    packets: 9_500,
    octets: 74_810_000,
    collisions: 500,
    broadcast: 1_800,
    ...errors,
  };
  const host = {
    outPackets: 6_000,
    outOctets: 75_000,
    outBroadcast: 3_000,
    outMulticast: 600,
    outErrors: 60,
  };
  const tables = (counts: (row: Row) => Row) => [
    port({ speedBps: 1e7 }),
    table('rmon-segment', { eth0: counts(segment) }),
    table('rmon-host', { '02:00:00:00:00:0a eth0': counts(host) }),
  ];
  poll(0, tables(zeros));
  expect(
    poll(
      600,
      tables((row) => row),
    ).slice(1, 3),
  ).toMatchObject([
    {
      resource: { type: 'rmon-segment', interface: 'eth0' },
      values: near({
        utilizationPercent: 10,
        collisionPercent: 5,
        errorPercent: 2,
        broadcastPps: 3,
      }),
    },
    {
      resource: { type: 'rmon-host', interface: 'eth0', name: '02:00:00:00:00:0a' },
      values: near({ outPps: 10, outBps: 1_000, broadcastPercent: 50, unicastPercent: 39 }),
    },
  ]);
});

test("the operator's own objects become levels and rates", () => {
  const { poll } = start();
  const tables = (count: number) => [
    table('custom:level', { '': { 'level/10': -235 } }),
    table('custom:own', { inlet: { 'own/0.125': count } }),
  ];
  poll(0, tables(0));
  expect(poll(60, tables(600))).toMatchObject([
    { resource: { type: 'device' }, values: { level: -23.5 } },
    { resource: { type: 'custom', name: 'inlet' }, values: { own: 80 } },
  ]);
});

test('any polls give only finite values, and no negative rate', () => {
  const names = [
    'inOctets',
    'inOctets32',
    'inErrors',
    'outUnicast',
    'outDiscards',
    'packets',
    'ipInReceives',
  ];
  const row = fc.dictionary(fc.constantFrom(...names), fc.option(fc.bigInt(0n, 2n ** 32n - 1n)));
  const anyTable = fc
    .tuple(
      fc.constantFrom('interface', 'rmon-segment', 'ip', '__proto__'),
      fc.dictionary(fc.constantFrom('', 'a', 'b'), row),
    )
    .map(([name, rows]) => table(name, rows));
  const polls = fc.array(fc.tuple(fc.nat(600), fc.array(anyTable, { maxLength: 3 })));
  const property = fc.property(polls, (sequence) => {
    const { poll } = start();
    const values = sequence.flatMap(([seconds, tables]) => poll(seconds, tables));
    expect(
      values.flatMap((sample) => Object.values(sample.values)).filter((value) => value < 0),
    ).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('the manual names every value', () => {
  const manual = readFileSync(new URL('../../../../../docs/metrics.md', import.meta.url), 'utf8');
  const missing = Object.values(SNMP_SAMPLE_VALUES)
    .flat()
    .filter((name) => !manual.includes(`\`${name}\``));
  expect(missing).toEqual([]);
});
