import { type Endpoint, endpointFromBytes, type Family } from '../endpoint.ts';
import { ICMP_PROTOCOL, NONBLOCK_AND_CLOEXEC } from './descriptor.ts';
import { BATCH_SIZE } from './icmp-socket.ts';
import { libc } from './libc.ts';
import { MessageVector } from './message-vector.ts';
import { attachFilter, LOAD } from './packet-filter.ts';

const AF_PACKET = 17;
const SOCK_DGRAM = 2;
/** EtherTypes in network byte order. */
const ETHER_TYPE = { 4: 0x0008, 6: 0xdd86 };
/** Where a filter reads whom a frame was for; 0 is this host. */
const PACKET_TYPE_OFFSET = 0xfffff004;
const IP_HEADER = {
  4: { ttl: 8, protocol: 9, source: 12, addressBytes: 4, size: 20 },
  6: { ttl: 7, protocol: 6, source: 8, addressBytes: 16, size: 40 },
};

export interface ExpiringMessage {
  from: Endpoint;
  to: Endpoint;
  bytes: Buffer;
}

/** Undefined unless the packet holds all that its header promises. */
export function unwrapPacket(family: Family, packet: Buffer): ExpiringMessage | undefined {
  const { source, addressBytes, size } = IP_HEADER[family];
  if (packet.length < size) return undefined;
  const start = family === 4 ? (packet.readUInt8() & 0x0f) * 4 : size;
  const end = family === 4 ? packet.readUInt16BE(2) : size + packet.readUInt16BE(4);
  if (start < size || end < start || end > packet.length) return undefined;
  const addressAt = (at: number): Endpoint =>
    endpointFromBytes(packet.subarray(at, at + addressBytes));
  const bytes = packet.subarray(start, end);
  return { from: addressAt(source), to: addressAt(source + addressBytes), bytes };
}

/** Sees the ICMP messages of one type and code that reach this machine with their last TTL. */
export class ExpiryTap {
  readonly #fd: number;
  readonly #family: Family;
  readonly #inbox: MessageVector;

  constructor(family: Family, typeAndCode: number) {
    this.#family = family;
    this.#inbox = new MessageVector(family);
    this.#fd = libc().socket(AF_PACKET, SOCK_DGRAM | NONBLOCK_AND_CLOEXEC, ETHER_TYPE[family]);
    if (this.#fd < 0) throw new Error(`cannot open a packet socket: ${libc().errorName()}`);
    const header = IP_HEADER[family];
    attachFilter(this.#fd, [
      { load: LOAD.byte, offset: header.ttl, value: 1 },
      { load: LOAD.byte, offset: header.protocol, value: ICMP_PROTOCOL[family] },
      { load: LOAD.byte, offset: PACKET_TYPE_OFFSET, value: 0 },
      family === 4
        ? { load: LOAD.halfAfterIpv4, offset: 0, value: typeAndCode }
        : { load: LOAD.half, offset: header.size, value: typeAndCode },
    ]);
  }

  /** At most one batch. */
  receive(): ExpiringMessage[] {
    const inbox = this.#inbox;
    const count = libc().recvmmsg(this.#fd, inbox.pointerTo(0), BATCH_SIZE, 0, null);
    const messages: ExpiringMessage[] = [];
    for (let index = 0; index < count; index++) {
      const start = inbox.dataStart(index);
      const packet = Buffer.from(inbox.bytes.subarray(start, start + inbox.receivedBytes(index)));
      inbox.makeRoom(index);
      const message = unwrapPacket(this.#family, packet);
      if (message !== undefined) messages.push(message);
    }
    return messages;
  }

  close(): void {
    libc().close(this.#fd);
  }
}
