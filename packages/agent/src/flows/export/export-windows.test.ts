import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { viewOf } from '../../bytes.ts';
import { BROADCAST, ip, join, mac, u8, u16, u32, udpFrame } from '../testing/frames.ts';
import { FUZZ, mutationsOf } from '../testing/mutations.ts';
import { ExportWindows } from './export-windows.ts';
import { MAX_TEMPLATES } from './template-decoder.ts';

const ADDRESSES = join(ip('192.0.2.1'), ip('198.51.100.255'));

function netflowV5({ sequence = 0, sampling = 0, durationMs = 0, prefixLength = 0 } = {}) {
  const header = join(u16(5, 1), u32(0, 0, 0, sequence), u16(0, sampling));
  const counters = u32(0, 0, 100, 6_400, 0, durationMs);
  return join(
    header,
    ADDRESSES,
    counters,
    u16(40_000, 53, 0),
    u8(17, 0, 0, 0, 0, 0, 0, prefixLength, 0, 0),
  );
}

const set = (id: number, ...parts: Buffer[]) => join(u16(id, 4 + join(...parts).length), ...parts);
const netflowV9 = (...sets: Buffer[]) => join(u16(9, sets.length), u32(0, 0, 0, 1), ...sets);
const ipfix = (...sets: Buffer[]) =>
  join(u16(10, 16 + join(...sets).length), u32(0, 0, 1), ...sets);
const template = (id = 256) => u16(id, 5, 8, 4, 12, 4, 2, 4, 1, 2, 48, 1);
const flow = (sampler = 1) => join(ADDRESSES, u32(10), u16(640), u8(sampler));
const item = (format: number, ...parts: Buffer[]) =>
  join(u32(format, join(...parts).length), ...parts);

const V9_SAMPLED = netflowV9(
  set(0, template()),
  set(1, u16(257, 4, 8, 1, 4, 48, 1, 50, 2, 0)),
  set(257, u32(0), u8(1), u16(100), u32(0), u8(2), u16(1_000), u16(0)),
  set(256, flow(1), flow(2)),
);
const IPFIX_SAMPLED = ipfix(
  set(2, template()),
  set(3, u16(257, 3, 1, 143, 4, 305, 4, 306, 4)),
  set(257, u32(7, 1, 49)),
  set(256, flow()),
);
const IPFIX_BIFLOW = ipfix(
  set(
    2,
    u16(256, 6, 82, 0xffff, 27, 16, 28, 16, 0x8002, 4),
    u32(9),
    u16(2, 8, 0x8002, 4),
    u32(29_305),
  ),
  set(
    256,
    u8(255),
    u16(3),
    Buffer.from('eth'),
    ip('2001:db8::1'),
    ip('2001:db8::2'),
    u32(999, 0, 5, 3),
  ),
);
const SFLOW = join(
  u32(5, 1, 0, 0, 0, 0, 3),
  item(1, u32(0, 0, 512, 0, 0, 0, 0, 1), item(1, u32(1, 64, 4, 60), udpFrame(mac(1), BROADCAST))),
  item(2, u32(0, 0, 0)),
  item(
    3,
    u32(0, 0, 0, 8, 0, 0, 0, 0, 0, 0, 1),
    item(3, u32(1_000, 6), ADDRESSES, u32(40_000, 22, 0, 0)),
  ),
);

function collector(defaultSamplingRate = 1) {
  const windows = new ExportWindows({ maxRows: 100, top: 5, windowMs: 1_000, defaultSamplingRate });
  return {
    receive: (bytes: Buffer, exporter = '192.0.2.254') => windows.receive(viewOf(bytes), exporter),
    tick: (elapsedMs = 1_000) => windows.tick(0, elapsedMs),
  };
}

function windowOf(bytes: Buffer, defaultSamplingRate = 1) {
  const { receive, tick } = collector(defaultSamplingRate);
  receive(bytes);
  return tick()!;
}

describe('decoding', () => {
  it.each([
    ['the v5 header', netflowV5({ sampling: 0x4000 | 10 }), 1_000],
    ['v9 options, per sampler', V9_SAMPLED, 11_000],
    ['IPFIX options', IPFIX_SAMPLED, 500],
    ['the configuration, where the exporter is silent', netflowV5(), 700],
  ])('scales by the rate in %s', (_, bytes, packets) => {
    expect(windowOf(bytes, 7).counts).toMatchObject({ packets, bytes: 64 * packets });
  });

  it('reads variable lengths, skips enterprise fields and counts both ways of a biflow', () => {
    expect(windowOf(IPFIX_BIFLOW).counts.talkers).toMatchObject([
      { ip: '2001:db8::1', packets: 5 },
      { ip: '2001:db8::2', packets: 3 },
    ]);
  });

  it('names the sender of sampled broadcasts', () => {
    expect(windowOf(SFLOW)).toMatchObject({
      source: 'sflow',
      counts: {
        hosts: [{ mac: mac(1), ip: '192.0.2.1', broadcast: 512 }, { bytes: 8_000 }],
        topServices: [{ service: 'udp/9999' }, { service: 'ssh' }],
      },
    });
  });

  it('knows a directed broadcast by the prefix length', () => {
    expect(windowOf(netflowV5({ prefixLength: 24 })).counts.broadcast).toBe(100);
    expect(windowOf(netflowV5({ prefixLength: 22 })).counts.broadcast).toBe(0);
  });

  it('keeps templates per exporter, within a bound, until they are withdrawn', () => {
    const { receive } = collector();
    const unread = (id: number, exporter?: string) =>
      receive(ipfix(set(id, flow())), exporter)?.setsWithoutTemplate;
    receive(ipfix(set(2, template())));
    expect([unread(256), unread(256, '192.0.2.253')]).toEqual([0, 1]);
    for (let id = 257; id <= 256 + MAX_TEMPLATES; id++) receive(ipfix(set(2, template(id))));
    expect([unread(256), unread(257)]).toEqual([1, 0]);
    receive(ipfix(set(2, u16(257, 0))));
    expect(unread(257)).toBe(1);
  });

  it('refuses a template whose records would take no bytes', () => {
    const datagram = collector().receive(ipfix(set(2, u16(256, 1, 2, 0)), set(256, flow())));
    expect(datagram).toMatchObject({ flowRecords: 0, setsWithoutTemplate: 1 });
  });

  it('survives mangled datagrams', () => {
    const { receive, tick } = collector();
    const samples = [netflowV5(), V9_SAMPLED, IPFIX_SAMPLED, IPFIX_BIFLOW, SFLOW];
    const property = fc.property(mutationsOf(samples), (bytes) => {
      expect(receive(bytes)?.flowRecords ?? 0).toBeLessThanOrEqual(bytes.length);
      const counts = tick()?.counts;
      const figures = [counts?.packets ?? 0, counts?.bytes ?? 0];
      expect(figures.every((figure) => figure >= 0 && figure < 2 ** 64)).toBe(true);
    });
    fc.assert(property, { ...FUZZ, numRuns: 5_000 });
  });
});

describe('windows', () => {
  it('spreads a long flow over as many windows as it lasted, losing nothing', () => {
    const { receive, tick } = collector();
    receive(netflowV5({ durationMs: 3_000 }));
    const counts = [tick(), tick(), tick(), tick()].map((report) => report?.counts);
    expect(counts.map((each) => each?.packets)).toEqual([34, 33, 33, undefined]);
    expect(counts.map((each) => each?.bytes)).toEqual([2_176, 2_112, 2_112, undefined]);
  });

  it('takes silence as unknown, and a burst after it as covering that time', () => {
    const { receive, tick } = collector();
    expect([tick(), tick(40_000)]).toEqual([undefined, undefined]);
    receive(netflowV5());
    expect(tick()?.durationMs).toBe(42_000);
  });

  it('takes an exporter that sends only templates as seeing no traffic', () => {
    const { receive, tick } = collector();
    receive(netflowV9(set(0, template())));
    expect(tick()).toBeUndefined();
    expect(tick(30_000)?.counts.packets).toBe(0);
  });

  it('reports lost datagrams as drops, but not a restart', () => {
    const { receive, tick } = collector();
    for (const sequence of [0, 1, 2, 3, 4, 5, 6, 7, 8, 11]) receive(netflowV5({ sequence }));
    expect(tick()?.dropped).toBe(200);
    receive(netflowV5({ sequence: 0 }));
    expect(tick()?.dropped).toBe(0);
  });
});
