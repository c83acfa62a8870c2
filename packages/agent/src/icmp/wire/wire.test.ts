import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { viewOf } from '../../bytes.ts';
import { unwrapPacket } from '../socket/expiry-tap.ts';
import { writeChecksum } from './checksum.ts';
import { decodeInterfaceInformation, encodeExtension } from './extensions.ts';
import {
  decodeLinkState,
  encodeLinkStateRequest,
  findBottleneck,
  stampLinkState,
} from './link-state.ts';
import { decodeProbeReply, encodeProbeRequest } from './probe.ts';

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const FUZZ = { seed: 2017, numRuns: 3000 };

function withChecksum(bytes) {
  if (bytes.length >= 4) writeChecksum(viewOf(bytes));
  return bytes;
}

/** A valid sample with a few bytes changed and its end cut, so that fuzzing gets past the header. */
function mutationsOf(sample) {
  const edits = fc.array(fc.tuple(fc.nat(sample.length - 1), fc.nat(255)), { maxLength: 6 });
  const length = fc.oneof(fc.constant(sample.length), fc.nat(sample.length));
  return fc.tuple(edits, length).map(([changes, end]) => {
    const bytes = Buffer.from(sample);
    for (const [at, value] of changes) bytes[at] = value;
    return bytes.subarray(0, end);
  });
}

describe('link state', () => {
  const TAIL = '00000000 70696e67';
  const B = '01016200 02046574 68300000 0304000f 42400000 040200fa';
  const R2 = '01027232 02046574 68310000 03040001 86a00000 04021f40';
  const R1 = '01027231 02046574 68300000 0304000f 42400000 040203e8';
  const b = { device: 'b', port: 'eth0', speedBps: 1e9, loadPercent: 2.5 };
  const r2 = { device: 'r2', port: 'eth1', speedBps: 1e8, loadPercent: 80 };
  const r1 = { device: 'r1', port: 'eth0', speedBps: 1e9, loadPercent: 10 };
  const request = encodeLinkStateRequest(4, 0x1234, 1, Buffer.from('ping'));
  const fullReply = hex(`00011220 12340001 ${R1} ${R2} ${B} ${TAIL}`);

  test('a reply grows hop by hop, byte for byte', () => {
    expect(request).toEqual(hex(`080106f9 12340001 ${TAIL}`));
    const leavingB = stampLinkState(4, request, b);
    expect(leavingB).toEqual(hex(`000191ff 12340001 ${B} ${TAIL}`));
    const afterR2 = stampLinkState(4, leavingB, r2);
    expect(afterR2).toEqual(hex(`0001a239 12340001 ${R2} ${B} ${TAIL}`));
    expect(stampLinkState(4, afterR2, r1)).toEqual(fullReply);
  });

  test('a reply gives its records and their bottleneck', () => {
    const { records, data } = decodeLinkState(4, fullReply);
    expect([records, data.toString()]).toEqual([[r1, r2, b], 'ping']);
    expect(findBottleneck([{ device: 'x' }, ...records])).toEqual(r2);
  });

  test('an unmodified host gives no records', () => {
    expect(decodeLinkState(4, hex(`00010ef9 12340001 ${TAIL}`)).records).toEqual([]);
  });

  test('a frame holds 61 records', () => {
    let message = request;
    for (let hop = 0; hop < 70; hop++) message = stampLinkState(4, message, r1);
    expect(decodeLinkState(4, message).records).toHaveLength(61);
  });

  test('unknown fields are skipped, and long names are cut between characters', () => {
    const unknown = withChecksum(hex(`00010000 12340001 0901ff00 ${B} ${TAIL}`));
    expect(decodeLinkState(4, unknown).records).toEqual([b]);
    const long = stampLinkState(4, request, { device: '€'.repeat(40) });
    expect(decodeLinkState(4, long).records).toEqual([{ device: '€'.repeat(21) }]);
  });

  test.each([
    ['a bad checksum', hex(`00011221 12340001 ${R1} ${R2} ${B} ${TAIL}`)],
    ['a length past the end', withChecksum(hex(`00010000 12340001 01306200 ${TAIL}`))],
    ['no terminator', withChecksum(hex(`00010000 12340001 ${B}`))],
    ['a short bandwidth', withChecksum(hex(`00010000 12340001 01016200 03020001 ${TAIL}`))],
    ['a short load', withChecksum(hex(`00010000 12340001 01016200 04010100 ${TAIL}`))],
  ])('%s is rejected', (_, message) => {
    expect(decodeLinkState(4, message)).toBeUndefined();
  });

  test('fuzzing yields nothing or records within their limits', () => {
    fc.assert(
      fc.property(mutationsOf(fullReply), (bytes) =>
        (decodeLinkState(4, withChecksum(bytes))?.records ?? []).every(
          ({ device, loadPercent = 0 }) => device.length <= 64 && loadPercent <= 100,
        ),
      ),
      FUZZ,
    );
  });
});

describe('interface information', () => {
  const payload = hex('00000007 00010000 c0000201 0c67652d 302f302f 31000000 000005dc');
  const extension = encodeExtension(2, 0x0f, payload);
  const incoming = { role: 'incoming', ifIndex: 7, address: '192.0.2.1', name: 'ge-0/0/1' };

  test('all four parts are read', () => {
    expect(decodeInterfaceInformation(extension)).toEqual([{ ...incoming, mtu: 1500 }]);
  });

  test('an MPLS object is skipped, and roles and IPv6 are read', () => {
    const objects = '00080101 00010101 00180284 00020000 20010db8 00000000 00000000 00000001';
    expect(decodeInterfaceInformation(hex(`20000000 ${objects}`))).toEqual([
      { role: 'outgoing', address: '2001:db8::1' },
    ]);
  });

  test.each([
    ['a bad checksum', '20000001 00080208 00000007'],
    ['another version', '10000000 00080208 00000007'],
    ['an empty object', '20000000 00000208 00000007'],
    ['a missing part', '20000000 00080209 00000007'],
  ])('%s yields nothing', (_, text) => {
    expect(decodeInterfaceInformation(hex(text))).toEqual([]);
  });

  test('fuzzing yields at most one object for each word', () => {
    fc.assert(
      fc.property(
        mutationsOf(extension),
        (bytes) => decodeInterfaceInformation(withChecksum(bytes)).length <= bytes.length / 4,
      ),
      FUZZ,
    );
  });
});

describe('PROBE', () => {
  test.each([
    ['eth10', '000c0301 65746831 30000000'],
    ['7', '00080302 00000007'],
    ['192.0.2.1', '000c0303 00010400 c0000201'],
  ])('asks for %s', (selector, object) => {
    expect(encodeProbeRequest(4, 9, selector)).toEqual(
      Buffer.concat([hex('2a000000 00000901'), withChecksum(hex(`20000000 ${object}`))]),
    );
  });

  test('fuzzing never takes another type for a reply', () => {
    fc.assert(
      fc.property(
        mutationsOf(hex('2b000000 00000906')),
        (bytes) => decodeProbeReply(4, bytes) === undefined || bytes[0] === 43,
      ),
      FUZZ,
    );
  });
});

test('fuzzed IP headers never yield more than the packet holds', () => {
  const packet = hex(`45000030 00000000 01010000 c0000201 c0000202 ${'08010000'.repeat(7)}`);
  expect(unwrapPacket(4, packet)).toMatchObject({ from: { ip: '192.0.2.1' } });
  fc.assert(
    fc.property(
      mutationsOf(packet),
      fc.constantFrom(4, 6),
      (bytes, family) => (unwrapPacket(family, bytes)?.bytes.length ?? -20) <= bytes.length - 20,
    ),
    FUZZ,
  );
});
