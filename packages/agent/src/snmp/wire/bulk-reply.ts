/**
 * A short cut for nearly all that a poller receives: a faultless version 2c reply to a GETBULK,
 * holding only numbers. Anything else is left to `net-snmp`, which takes several times as long.
 */
import { Cursor, Tag } from './ber.ts';
import type { Varbind } from './library.ts';

const VERSION_2C = 1;
const MORE_BYTES = 0x80;
/** Numbers of this many bytes are exact as doubles. */
const MAX_NUMBER_BYTES = 6;
const MAX_COUNTER_BYTES = 9;
/** Arcs of this many bytes stay below 2^31. */
const MAX_ARC_BYTES = 4;

/** The part of an OID before its last arc, with a closing dot, and where its bytes lie. */
interface Stem {
  text: string;
  start: number;
  length: number;
}

/** What a reply must repeat of its request. */
interface Header {
  community: Buffer;
  pduTag: number;
  requestId: number;
}

function readNumber({ bytes, start, end }: Cursor, isSigned: boolean): number {
  const first = bytes[start] as number;
  let value = isSigned && first >= 0x80 ? first - 0x100 : first;
  for (let at = start + 1; at < end; at++) value = value * 0x100 + (bytes[at] as number);
  return value;
}

/** Undefined for all but a number of a sound length. */
function readValue(cursor: Cursor): number | Buffer | undefined {
  const { tag, start, end } = cursor;
  if (end === start) return undefined;
  if (end - start > MAX_NUMBER_BYTES) {
    const isLarge = tag === Tag.counter64 && end - start <= MAX_COUNTER_BYTES;
    return isLarge ? cursor.bytes.subarray(start, end) : undefined;
  }
  if (tag === Tag.counter64) return readNumber(cursor, false);
  if (tag === Tag.integer) return readNumber(cursor, true);
  const isUnsigned = tag === Tag.counter32 || tag === Tag.gauge32 || tag === Tag.timeTicks;
  return isUnsigned ? readNumber(cursor, true) >>> 0 : undefined;
}

function nextIs(cursor: Cursor, tag: number): boolean {
  return cursor.next() && cursor.tag === tag;
}

function nextInteger(cursor: Cursor): number | undefined {
  return nextIs(cursor, Tag.integer) ? (readValue(cursor) as number | undefined) : undefined;
}

/** Goes from a constructed element to just before its first part. */
function descend(cursor: Cursor): void {
  cursor.end = cursor.start;
}

function readHeader(cursor: Cursor): Header | undefined {
  if (!nextIs(cursor, Tag.sequence)) return undefined;
  descend(cursor);
  if (nextInteger(cursor) !== VERSION_2C) return undefined;
  if (!nextIs(cursor, Tag.octetString)) return undefined;
  const community = cursor.bytes.subarray(cursor.start, cursor.end);
  if (!cursor.next()) return undefined;
  const pduTag = cursor.tag;
  descend(cursor);
  const requestId = nextInteger(cursor);
  return requestId === undefined ? undefined : { community, pduTag, requestId };
}

function readArc(bytes: Buffer, start: number, end: number): number {
  let arc = 0;
  for (let at = start; at < end; at++) arc = (arc << 7) | ((bytes[at] as number) & ~MORE_BYTES);
  return arc >>> 0;
}

function readStem(bytes: Buffer, start: number, end: number): Stem {
  const arcs: number[] = [];
  for (let from = start, at = start; at < end; at++) {
    if ((bytes[at] as number) & MORE_BYTES) continue;
    arcs.push(readArc(bytes, from, at + 1));
    from = at + 1;
  }
  const [first = 0, ...rest] = arcs;
  const text = [Math.floor(first / 40), first % 40, ...rest, ''].join('.');
  return { text, start, length: end - start };
}

function hasStem(bytes: Buffer, start: number, end: number, stem: Stem): boolean {
  if (end - start !== stem.length) return false;
  for (let at = 0; at < stem.length; at++) {
    if (bytes[start + at] !== bytes[stem.start + at]) return false;
  }
  return true;
}

/** The cursor is on a varbind. Rows of one column share their stem, so it is read once. */
function readVarbind(cursor: Cursor, stems: Stem[], column: number): Varbind | undefined {
  const { bytes, end: varbindEnd } = cursor;
  if (!cursor.first()) return undefined;
  const { tag, start, end } = cursor;
  if (tag !== Tag.oid || (bytes[end - 1] as number) & MORE_BYTES) return undefined;
  let leafStart = end - 1;
  while (leafStart > start && (bytes[leafStart - 1] as number) & MORE_BYTES) leafStart--;
  if (leafStart <= start || end - leafStart > MAX_ARC_BYTES) return undefined;

  let stem = stems[column];
  if (stem === undefined || !hasStem(bytes, start, leafStart, stem)) {
    stem = readStem(bytes, start, leafStart);
    stems[column] = stem;
  }
  const value = cursor.next() && cursor.end === varbindEnd ? readValue(cursor) : undefined;
  if (value === undefined) return undefined;
  const leaf = String(readArc(bytes, leafStart, end));
  return { oid: stem.text + leaf, type: cursor.tag, value, stem: stem.text, leaf };
}

/** One list for each of the request's `columns`, or undefined where the short cut does not apply. */
export function readBulkReply(
  reply: Buffer,
  request: Buffer,
  columns: number,
): Varbind[][] | undefined {
  const cursor = new Cursor(reply);
  const [got, asked] = [readHeader(cursor), readHeader(new Cursor(request))];
  if (!got || !asked || got.pduTag !== Tag.response) return undefined;
  if (got.requestId !== asked.requestId || !got.community.equals(asked.community)) return undefined;
  const [errorStatus, errorIndex] = [nextInteger(cursor), nextInteger(cursor)];
  if (errorStatus !== 0 || errorIndex === undefined) return undefined;
  if (!nextIs(cursor, Tag.sequence) || cursor.end !== reply.length) return undefined;

  const lists: Varbind[][] = [];
  const stems: Stem[] = [];
  descend(cursor);
  for (let count = 0; cursor.end < reply.length; count++) {
    const varbind = nextIs(cursor, Tag.sequence) && readVarbind(cursor, stems, count % columns);
    if (!varbind) return undefined;
    if (count < columns) lists.push([]);
    lists[count % columns]?.push(varbind);
  }
  return lists;
}
