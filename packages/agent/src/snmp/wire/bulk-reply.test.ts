import fc from 'fast-check';
import { expect, test } from 'vitest';
import { credentialsSchema } from '../credentials-schema.ts';
import { counter32, decode, encode, Pdu, text } from '../testing/messages.ts';
import { readBulkReply } from './bulk-reply.ts';
import { createLibrarySession, standInSocket } from './library.ts';
import { bigintOf } from './values.ts';

const { lab } = credentialsSchema.parse({ lab: { community: 'public' } });
const COLUMNS = ['1.3.6.1.2.1.2.2.1.10', '1.3.6.1.2.1.31.1.1.1.6'];
const ROW = [`${COLUMNS[0]}.1`, counter32(7)];

/** What the library and the short cut make of the same reply. */
function readBothWays(changes, { longLengths = false, damage = (bytes) => bytes } = {}) {
  let request;
  let library;
  const { dgramModule, deliver } = standInSocket((bytes) => {
    request = bytes;
  });
  const session = createLibrarySession(lab, { timeout: 1_000, dgramModule });
  session.on('error', () => {});
  session.getBulk(COLUMNS, 0, 10, (_, lists) => {
    library ??= lists;
  });
  const message = { ...decode(request), type: Pdu.response, fields: [0, 0], ...changes };
  const reply = damage(encode(message, longLengths));
  const shortCut = readBulkReply(reply, request, COLUMNS.length);
  if (shortCut) deliver(reply);
  session.cancelRequests(new Error('done'));
  const plain = (lists) => lists?.map((list) => list.map((v) => [v.oid, v.type, bigintOf(v)]));
  return { shortCut: plain(shortCut), library: plain(library) };
}

const arcs = fc.array(fc.nat(2 ** 28 - 1), { minLength: 1, maxLength: 3 });
const oid = fc.tuple(fc.constantFrom(...COLUMNS), arcs).map((parts) => parts.flat().join('.'));
const content = (maxLength) => fc.uint8Array({ minLength: 1, maxLength }).map(Buffer.from);
const number = fc.oneof(
  fc.tuple(fc.constantFrom(2, 65, 66, 67), content(6)),
  fc.tuple(fc.constant(70), content(9)),
);
const bindings = fc.array(fc.tuple(oid, number), { maxLength: 12 });

test('numbers are read just as the library reads them', () => {
  const property = fc.property(bindings, fc.boolean(), (list, longLengths) => {
    const { shortCut, library } = readBothWays({ bindings: list }, { longLengths });
    expect(shortCut?.flat()).toHaveLength(list.length);
    expect(shortCut).toEqual(library);
  });
  fc.assert(property, { seed: 1 });
});

test('a damaged reply is left alone, or else read as the library reads it', () => {
  const property = fc.property(bindings, fc.nat(), fc.nat(255), (list, place, byte) => {
    const damage = (bytes) => bytes.fill(byte, place % bytes.length, (place % bytes.length) + 1);
    const { shortCut, library } = readBothWays({ bindings: list }, { damage });
    expect(shortCut).toEqual(library);
  });
  fc.assert(property, { seed: 1, numRuns: 1_000 });
});

test.each([
  ['another request id', { id: 1 }],
  ['another community', { community: 'private' }],
  ['another version', { version: 0 }],
  ['an error', { fields: [1, 0] }],
  ['another kind of message', { type: Pdu.trap }],
  ['text', { bindings: [ROW, [`${COLUMNS[1]}.1`, text('eth0')]] }],
])('a reply with %s is left to the library', (_, changes) => {
  expect(readBothWays({ bindings: [ROW], ...changes }).shortCut).toBeUndefined();
});
