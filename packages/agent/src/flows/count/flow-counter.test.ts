import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { arp, BROADCAST, frameOf, mac, newCounter, udpFrame } from '../testing/frames.ts';
import { FUZZ } from '../testing/mutations.ts';
import { RowTable } from './row-table.ts';

const SOURCE_MAC_LOW_AT = 8;
const SOURCE_IP_AT = 26;
const DESTINATION_PORT_AT = 36;

function count(frames: Buffer[], counter = newCounter(), nowMs = 0) {
  for (const bytes of frames) counter.add(frameOf(bytes));
  return counter.closeWindow(nowMs);
}

describe('bounded tables', () => {
  it('keeps totals exact and finds heavy senders amid a million one-packet flows', () => {
    const counter = newCounter();
    const flood = udpFrame(mac(0), mac(1));
    const floodFrame = frameOf(flood);
    const early = frameOf(udpFrame(mac(2), mac(1), { from: '192.0.2.2' }));
    const late = frameOf(udpFrame(mac(3), BROADCAST, { from: '192.0.2.3', toPort: 137 }));
    for (let index = 0; index < 1_000_000; index++) {
      flood.writeUInt32BE(0x1000_0000 + index, SOURCE_MAC_LOW_AT);
      flood.writeUInt32BE(0x0a00_0000 + index, SOURCE_IP_AT);
      counter.add(floodFrame);
      if (index < 300) counter.add(early);
      if (index >= 500_000 && index % 1_000 === 0) counter.add(late);
    }
    const counts = counter.closeWindow(0);
    expect(counts).toMatchObject({ packets: 1_000_800, bytes: 60 * 1_000_800, broadcast: 500 });
    expect(counts.overflow).toBeGreaterThanOrEqual(990_000);
    expect(counts.overflow).toBeLessThanOrEqual(1_000_000);
    expect(counts.hosts.slice(0, 2)).toMatchObject([
      { mac: mac(3), ip: '192.0.2.3', broadcast: 500, services: [{ service: 'netbios-ns' }] },
      { mac: mac(2), ip: '192.0.2.2', packets: 300 },
    ]);
    expect(counts.entropy[0]).toMatchObject({ feature: 'srcIp', approximate: true });
    expect(counts.entropy[0].bits).toBeCloseTo(16, 0);
    expect(count([flood], counter)).toMatchObject({ packets: 1, overflow: 0 });
  });

  it('lists the top broadcaster even where many hosts send more', () => {
    const busy = Array.from({ length: 200 }, (_, index) =>
      udpFrame(mac(1 + (index % 40)), mac(99)),
    );
    const { hosts } = count([...busy, udpFrame(mac(77), BROADCAST)]);
    expect(hosts).toContainEqual(expect.objectContaining({ mac: mac(77), broadcast: 1 }));
  });

  it('holds what a Map holds, through growth and removal', () => {
    const steps = fc.array(fc.integer({ min: -1, max: 300 }), { maxLength: 600, size: 'max' });
    const property = fc.property(steps, (keys) => {
      const table = new RowTable(1, 1, 100);
      let model = new Map<number, number>();
      const removeSingles = () => {
        table.retain((row) => table.get(row, 0) > 1);
        model = new Map([...model].filter(([, sum]) => sum > 1));
      };
      const add = (key: number) => {
        const row = table.findOrAdd(Int32Array.of(key), 0);
        if (row >= 0) table.increase(row, 0, 1);
        if (model.has(key) || model.size < 100) model.set(key, (model.get(key) ?? 0) + 1);
      };
      for (const key of keys) (key < 0 ? removeSingles : add)(key);
      const sums = [...model.keys()].map((key) => table.get(table.find(Int32Array.of(key), 0), 0));
      expect([table.size, sums]).toEqual([model.size, [...model.values()]]);
    });
    fc.assert(property, { ...FUZZ, numRuns: 100 });
  });
});

describe('own addresses', () => {
  const forwarded = udpFrame(mac(1), mac(2), { from: '198.51.100.7', ttl: 63 });

  it('does not give a router the address of what it forwards or answers for', () => {
    const counts = count([forwarded, arp('reply', mac(1), '198.51.100.7', '192.0.2.9')]);
    expect(counts.hosts[0].ip).toBeUndefined();
    expect(counts.talkers[0]).toMatchObject({ ip: '198.51.100.7' });
    expect(counts.talkers[0].mac).toBeUndefined();
  });

  it('remembers for a while the address that a router announced', () => {
    const counter = newCounter();
    count([arp('request', mac(1), '192.0.2.254', '192.0.2.9')], counter);
    expect(count([forwarded], counter, 60_000).hosts[0].ip).toBe('192.0.2.254');
    expect(count([forwarded], counter, 3_600_000).hosts[0].ip).toBeUndefined();
  });

  it('names the MAC and the service, but no address, of a host that forges many', () => {
    const forged = Array.from({ length: 50 }, (_, index) =>
      udpFrame(mac(1), BROADCAST, { from: `203.0.113.${index}` }),
    );
    const [host] = count(forged).hosts;
    expect(host).toMatchObject({ mac: mac(1), services: [{ service: 'udp/9999', broadcast: 50 }] });
    expect(host.ip).toBeUndefined();
  });
});

describe('entropy', () => {
  const even = Array(1_024).fill(100);

  it.each([
    [0, 0, [7]],
    [1.75, 0.875, [4, 2, 1, 1]],
    [0.468996, 0.468996, [9, 1]],
    [10, 1, even],
    [8.721928, 0.87207, [...even, 25_600]],
  ])('is %d bits, %d of the most possible', (bits, normalized, packetCounts) => {
    const counter = newCounter();
    const bytes = udpFrame(mac(1), mac(2));
    const frame = frameOf(bytes);
    for (const [value, packets] of packetCounts.entries()) {
      bytes.writeUInt32BE(0x0a00_0000 + value, SOURCE_IP_AT);
      bytes.writeUInt16BE(value, DESTINATION_PORT_AT);
      for (let sent = 0; sent < packets; sent++) counter.add(frame);
    }
    const [srcIp, dstIp, srcPort, dstPort] = counter.closeWindow(0).entropy;
    for (const spread of [srcIp, dstPort]) {
      expect(spread.bits).toBeCloseTo(bits, 6);
      expect(spread.bits / (Math.log2(spread.distinct) || 1)).toBeCloseTo(normalized, 6);
    }
    expect([dstIp.bits, srcPort.bits]).toEqual([0, 0]);
    expect(counter.closeWindow(0).entropy).toEqual([]);
  });
});
