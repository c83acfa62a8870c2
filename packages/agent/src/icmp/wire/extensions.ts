// Multi-part ICMP messages (RFC 4884) and the interface objects in them (RFC 5837).
import { viewOf } from '../../bytes.ts';
import { endpointFromBytes } from '../endpoint.ts';
import { CHECKSUM_OFFSET, internetChecksum, writeChecksum } from './checksum.ts';

const VERSION = 2;
const HEADER_BYTES = 4;
const INTERFACE_INFORMATION_CLASS = 2;
const ROLES = ['incoming', 'incoming-member', 'outgoing', 'next-hop'] as const;
const HAS = { ifIndex: 0x08, address: 0x04, name: 0x02, mtu: 0x01 };
const MAX_NAME_OBJECT_BYTES = 64;
/** By IANA address family number. */
const ADDRESS_BYTES: Record<number, number> = { 1: 4, 2: 16 };

/** What a router says of one of its interfaces. The name is untrusted text. */
export interface InterfaceInformation {
  role: (typeof ROLES)[number];
  ifIndex?: number;
  address?: string;
  name?: string;
  mtu?: number;
}

/** An extension that holds one object, its payload padded to whole words. */
export function encodeExtension(objectClass: number, type: number, payload: Uint8Array): Buffer {
  const objectBytes = HEADER_BYTES + ((payload.length + 3) & ~3);
  const extension = Buffer.alloc(HEADER_BYTES + objectBytes);
  extension[0] = VERSION << 4;
  extension.writeUInt16BE(objectBytes, HEADER_BYTES);
  extension.set([objectClass, type, ...payload], HEADER_BYTES + 2);
  writeChecksum(viewOf(extension));
  return extension;
}

/** Throws `RangeError` where the payload is shorter or stranger than its type promises. */
function readInterface(type: number, payload: Buffer): InterfaceInformation {
  let at = 0;
  const take = (byteCount: number | undefined): Buffer => {
    if (byteCount === undefined || at + byteCount > payload.length) throw new RangeError();
    at += byteCount;
    return payload.subarray(at - byteCount, at);
  };
  const information: InterfaceInformation = { role: ROLES[type >> 6] ?? 'incoming' };
  if (type & HAS.ifIndex) information.ifIndex = take(4).readUInt32BE();
  if (type & HAS.address) {
    const addressBytes = ADDRESS_BYTES[take(4).readUInt16BE()];
    information.address = endpointFromBytes(take(addressBytes)).ip;
  }
  if (type & HAS.name) {
    const objectBytes = take(1).readUInt8();
    if (objectBytes === 0 || objectBytes > MAX_NAME_OBJECT_BYTES) throw new RangeError();
    const padded = take(objectBytes - 1).toString();
    information.name = padded.replace(/\0+$/, '');
  }
  if (type & HAS.mtu) information.mtu = take(4).readUInt32BE();
  return information;
}

/** Objects of other classes are skipped. A malformed extension yields nothing. */
export function decodeInterfaceInformation(bytes: Uint8Array): InterfaceInformation[] {
  const extension = Buffer.from(bytes);
  if (extension.length < HEADER_BYTES || extension.readUInt8() >> 4 !== VERSION) return [];
  const hasChecksum = extension.readUInt16BE(CHECKSUM_OFFSET) !== 0;
  if (hasChecksum && internetChecksum(viewOf(extension)) !== 0) return [];
  const found: InterfaceInformation[] = [];
  for (let at = HEADER_BYTES; at + HEADER_BYTES <= extension.length; ) {
    const end = at + extension.readUInt16BE(at);
    if (end < at + HEADER_BYTES || end > extension.length) return [];
    if (extension[at + 2] === INTERFACE_INFORMATION_CLASS) {
      const payload = extension.subarray(at + HEADER_BYTES, end);
      try {
        found.push(readInterface(extension.readUInt8(at + 3), payload));
      } catch {
        return [];
      }
    }
    at = end;
  }
  return found;
}
