import snmp from 'net-snmp';
import type { UserCredential } from '../credentials.ts';
import { type EngineStamp, Tag } from '../wire/ber.ts';

/** usmStatsNotInTimeWindows.0 */
const NOT_IN_TIME_WINDOWS = Buffer.from('2b060106030f01010200', 'hex');
const VERSION_3 = 3;
const USER_SECURITY_MODEL = 3;
const MAX_MESSAGE_BYTES = 65_507;
const SIGNED_FLAG = Buffer.of(1);

/** The published types lack it. */
interface Authentication {
  getParametersLength(protocol: number): number;
  calculateDigest(message: Buffer, protocol: number, password: string, engineId: Buffer): Buffer;
}

function element(tag: number, ...parts: Buffer[]): Buffer {
  const content = Buffer.concat(parts);
  const { length } = content;
  const lengthBytes = length < 0x80 ? [length] : [0x82, length >> 8, length & 0xff];
  return Buffer.concat([Buffer.of(tag, ...lengthBytes), content]);
}

function integer(value: number, tag: number = Tag.integer): Buffer {
  let size = 1;
  while (value >= 2 ** (8 * size - 1) || value < -(2 ** (8 * size - 1))) size++;
  const bytes = Buffer.alloc(size);
  bytes.writeIntBE(value, 0, size);
  return element(tag, bytes);
}

const octets = (...parts: Buffer[]): Buffer => element(Tag.octetString, ...parts);
const sequence = (...parts: Buffer[]): Buffer => element(Tag.sequence, ...parts);

/**
 * Tells the sender of an inform the right time. It must be signed to be believed, and the library
 * writes only reports that are not.
 */
export function timeReport(
  { user, auth }: UserCredential,
  messageId: number,
  { engineId, boots, seconds }: EngineStamp,
): Buffer | undefined {
  if (!auth) return undefined;
  const engine = Buffer.from(engineId, 'hex');
  const header = sequence(
    integer(messageId),
    integer(MAX_MESSAGE_BYTES),
    octets(SIGNED_FLAG),
    integer(USER_SECURITY_MODEL),
  );
  const counter = sequence(element(Tag.oid, NOT_IN_TIME_WINDOWS), integer(1, Tag.counter32));
  const report = element(Tag.report, integer(0), integer(0), integer(0), sequence(counter));
  const scoped = sequence(octets(engine), octets(), report);
  const sender = [octets(engine), integer(boots), integer(seconds), octets(Buffer.from(user))];
  const signedWith = (digest: Buffer): Buffer => {
    const security = octets(sequence(...sender, octets(digest), octets()));
    return sequence(integer(VERSION_3), header, security, scoped);
  };

  const library = (snmp as unknown as { Authentication: Authentication }).Authentication;
  const protocol = snmp.AuthProtocols[auth.protocol];
  const unsigned = signedWith(Buffer.alloc(library.getParametersLength(protocol)));
  return signedWith(library.calculateDigest(unsigned, protocol, auth.password.reveal(), engine));
}
