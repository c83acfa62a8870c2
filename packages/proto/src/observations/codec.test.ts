import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { shardOf, splitByShard } from '../shards.ts';
import { DecodeError, decodeObservation, encodeObservation } from './codec.ts';
import { packColumn, unpackColumn } from './metric-table.ts';

const poll = (columns) => ({
  type: 'snmp',
  timeMs: 1_700_000_000_000,
  snmp: {
    device: 'přepínač 1',
    status: 'ok',
    quirks: [],
    tables: [{ name: 'interface', rows: ['a', 'b', 'c'], columns, partial: false }],
  },
});

describe('observation codec', () => {
  it('keeps every digit, and tells unknown from zero', () => {
    const counters = [2n ** 64n - 1n, null, 0n];
    const sent = poll([packColumn('in', 64, counters), packColumn('level', 0, [-5n, 0n, null])]);
    const { snmp } = decodeObservation(encodeObservation(sent));
    expect(snmp.tables[0].columns.map(unpackColumn)).toEqual([counters, [-5n, 0n, null]]);
    expect(snmp.device).toBe('přepínač 1');
    expect(snmp).not.toHaveProperty('uptimeTicks');
    expect(snmp).not.toHaveProperty('facts');
  });

  it('refuses a later format', () => {
    const bytes = Buffer.concat([encodeObservation(poll([])), Buffer.of(0x08, 2)]);
    expect(() => decodeObservation(bytes)).toThrow('format version 2');
  });

  it('reads a damaged batch or refuses it with a DecodeError', () => {
    const whole = encodeObservation(poll([packColumn('in', 32, [1n, 2n, 3n])]));
    const position = fc.nat(whole.length - 1);
    const property = fc.property(position, position, fc.nat(255), (cut, at, byte) => {
      const bytes = Buffer.from(whole).fill(byte, at, at + 1);
      try {
        expect(decodeObservation(bytes.subarray(0, whole.length - (cut % 3))).type).toBeTypeOf(
          'string',
        );
      } catch (error) {
        expect(error).toBeInstanceOf(DecodeError);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 2_000 });
  });
});

describe('splitByShard', () => {
  it("sends each row of a sweep to its device's shard", () => {
    const devices = Array.from({ length: 200 }, (_, row) => `host-${row}`);
    const rows = devices.map((_, row) => row);
    const errors = [{ device: 'host-7', reason: 'host unreachable' }];
    const ping = { devices, sent: rows, received: rows, rttMs: rows, jitterMs: rows, errors };
    const parts = splitByShard('agent', { type: 'ping', timeMs: 1, ping });
    expect(parts).toHaveLength(16);
    expect(parts.flatMap(([, part]) => part.ping.devices).sort()).toEqual(devices.toSorted());
    for (const [shard, part] of parts) {
      expect(new Set(part.ping.devices.map(shardOf))).toEqual(new Set([shard]));
      expect(part.ping.sent.map((row) => `host-${row}`)).toEqual(part.ping.devices);
      expect(part.ping.errors).toEqual(shard === shardOf('host-7') ? errors : []);
    }
  });
});
