/**
 * Checks of raw datagrams, made before `net-snmp` sees them. The library reads a cut-off message
 * as a shorter one, gives up on a whole reply for one odd value, and believes a version 3 reply
 * that is not authenticated at all.
 */

export const Tag = {
  integer: 2,
  octetString: 4,
  null: 5,
  oid: 6,
  sequence: 0x30,
  ipAddress: 64,
  counter32: 65,
  gauge32: 66,
  timeTicks: 67,
  opaque: 68,
  counter64: 70,
  noSuchObject: 128,
  noSuchInstance: 129,
  endOfMibView: 130,
  response: 0xa2,
  report: 0xa8,
} as const;

const CONSTRUCTED = 0x20;
const MAX_DEPTH = 6;
const MAX_LENGTH_BYTES = 8;
const MAX_NUMBER_BYTES = 6;
const AUTH_FLAG = 1;
const PRIVACY_FLAG = 2;

/** Steps through the elements of a message. After `enter`, `start` to `end` is the content. */
export class Cursor {
  readonly bytes: Buffer;
  tag = 0;
  start = 0;
  end = 0;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
  }

  /** False when no whole element lies between `offset` and `limit`. */
  enter(offset: number, limit: number): boolean {
    if (offset + 2 > limit) return false;
    let length = this.bytes[offset + 1] as number;
    let start = offset + 2;
    if (length >= 0x80) {
      const lengthBytes = length - 0x80;
      if (lengthBytes === 0 || lengthBytes > MAX_LENGTH_BYTES) return false;
      if (start + lengthBytes > limit) return false;
      for (length = 0; start < offset + 2 + lengthBytes; start++) {
        length = length * 256 + (this.bytes[start] as number);
      }
    }
    this.tag = this.bytes[offset] as number;
    this.start = start;
    this.end = start + length;
    return this.end <= limit;
  }

  first(): boolean {
    return this.enter(this.start, this.end);
  }

  next(): boolean {
    return this.enter(this.end, this.bytes.length);
  }
}

function libraryReads(tag: number, headerBytes: number, length: number): boolean {
  switch (tag) {
    case Tag.oid:
      return length > 0;
    case Tag.integer:
    case Tag.counter32:
    case Tag.gauge32:
    case Tag.timeTicks:
      return length > 0 && length <= MAX_NUMBER_BYTES;
    case Tag.ipAddress:
      return length === 4;
    case Tag.null:
    case Tag.noSuchObject:
    case Tag.noSuchInstance:
    case Tag.endOfMibView:
      return headerBytes === 2 && length === 0;
    default:
      return tag === Tag.counter64 || tag === Tag.octetString || tag === Tag.opaque;
  }
}

function checkElements(cursor: Cursor, limit: number, depth: number, mend: boolean): boolean {
  for (let offset = cursor.start; offset < limit; ) {
    if (!cursor.enter(offset, limit)) return false;
    const { tag, start, end } = cursor;
    if (tag & CONSTRUCTED) {
      if (depth === MAX_DEPTH || !checkElements(cursor, end, depth + 1, mend)) return false;
    } else if (mend && !libraryReads(tag, start - offset, end - start)) {
      cursor.bytes[offset] = Tag.opaque;
    }
    offset = end;
  }
  return true;
}

/** The clock of the authoritative engine, as a version 3 message gives it (RFC 3414, 2.2). */
export interface EngineStamp {
  /** In hexadecimal. */
  engineId: string;
  boots: number;
  seconds: number;
}

export interface Envelope {
  isVersion3: boolean;
  /** 0 is no authentication, 1 authentication, 2 authentication and privacy. */
  securityLevel: number;
  isReport: boolean;
  /** Present in a signed message. Nothing here has checked the signature. */
  signed?: { messageId: number; stamp: EngineStamp };
}

const COMMUNITY_ENVELOPE: Envelope = { isVersion3: false, securityLevel: 0, isReport: false };

function integerAt({ bytes, start, end }: Cursor): number | undefined {
  const length = end - start;
  return length > 0 && length <= MAX_NUMBER_BYTES ? bytes.readIntBE(start, length) : undefined;
}

/** The cursor is on the security parameters. */
function readStamp(cursor: Cursor): EngineStamp | undefined {
  if (!(cursor.first() && cursor.first())) return undefined;
  const engineId = cursor.bytes.toString('hex', cursor.start, cursor.end);
  const boots = cursor.next() ? integerAt(cursor) : undefined;
  const seconds = cursor.next() ? integerAt(cursor) : undefined;
  return boots === undefined || seconds === undefined ? undefined : { engineId, boots, seconds };
}

function readUserEnvelope(cursor: Cursor): Envelope | undefined {
  if (!cursor.next()) return undefined;
  const headerEnd = cursor.end;
  const messageId = cursor.first() ? integerAt(cursor) : undefined;
  if (messageId === undefined || !(cursor.next() && cursor.next())) return undefined;
  const flags = cursor.bytes[cursor.start] ?? 0;
  const securityLevel = flags & AUTH_FLAG ? 1 + Number((flags & PRIVACY_FLAG) !== 0) : 0;
  cursor.end = headerEnd;
  if (!cursor.next()) return undefined;
  if (securityLevel > 0) {
    const stamp = readStamp(cursor);
    const envelope = { isVersion3: true, securityLevel, isReport: false };
    return stamp && { ...envelope, signed: { messageId, stamp } };
  }
  const atPdu = cursor.next() && cursor.first() && cursor.next() && cursor.next();
  return atPdu
    ? { isVersion3: true, securityLevel, isReport: cursor.tag === Tag.report }
    : undefined;
}

/**
 * Undefined unless every length in the message adds up. In a version 1 or 2c message, a value that
 * the library cannot read is relabelled as Opaque in place, so that the others are kept.
 */
export function inspectMessage(bytes: Buffer): Envelope | undefined {
  const cursor = new Cursor(bytes);
  if (!cursor.enter(0, bytes.length) || cursor.tag !== Tag.sequence) return undefined;
  const { start, end } = cursor;
  if (!cursor.first()) return undefined;
  const isVersion3 = bytes[cursor.end - 1] === 3;
  const envelope = isVersion3 ? readUserEnvelope(cursor) : COMMUNITY_ENVELOPE;
  cursor.start = start;
  return checkElements(cursor, end, 1, !isVersion3) ? envelope : undefined;
}
