import { type Endpoint, endpointFromBytes, type Family } from '../endpoint.ts';
import { BATCH_SIZE } from './icmp-socket.ts';
import {
  AF_INET,
  AF_INET6,
  IP_RECVERR,
  IPV6_RECVERR,
  libc,
  SO_TIMESTAMPNS,
  SOL_IP,
  SOL_IPV6,
  SOL_SOCKET,
} from './libc.ts';

/** Offsets in `struct mmsghdr`. */
const HEADER = {
  name: 0,
  nameLength: 8,
  iovec: 16,
  iovecCount: 24,
  control: 32,
  controlLength: 40,
  received: 56,
  size: 64,
};
/** Offsets in the memory that one header points to. An odd size spreads slots over the cache. */
const SLOT = { iovec: 0, name: 16, control: 48, data: 176, size: 1728 };
const NAME_BYTES = SLOT.control - SLOT.name;
const CONTROL_BYTES = SLOT.data - SLOT.control;
const DATA_BYTES = SLOT.size - SLOT.data;
/** Offsets in `struct cmsghdr`. */
const CONTROL = { length: 0, level: 8, type: 12, data: 16 };
/** Offsets in `struct sock_extended_err`, which the reporter's socket address follows. */
const EXTENDED_ERROR = { origin: 4, type: 5, code: 6, quotedLength: 12, reporter: 16 };
const ICMP_ORIGIN = { 4: 2, 6: 3 };
const TIMESTAMP_ORIGIN = 4;
/** Where the address is in `sockaddr_in` and `sockaddr_in6`. */
const ADDRESS_OFFSET = { 4: 4, 6: 8 };
const SCOPE_OFFSET = 24;
const IP_TTL = 2;
const IPV6_HOPLIMIT = 52;

export interface QueuedError {
  type: number;
  code: number;
  from: string;
  /** Bytes of our message before the RFC 4884 extension; 0 if the reporter gave no length. */
  quotedLength: number;
}

function slotStart(index: number): number {
  return BATCH_SIZE * HEADER.size + index * SLOT.size;
}

/** The argument of `sendmmsg` or `recvmmsg`, laid out once and then read and written in place. */
export class MessageVector {
  readonly bytes: Uint8Array = new Uint8Array(slotStart(BATCH_SIZE));
  readonly view: DataView = new DataView(this.bytes.buffer);
  readonly #base = libc().addressOf(this.bytes);
  readonly #family: Family;

  constructor(family: Family) {
    this.#family = family;
    for (let index = 0; index < BATCH_SIZE; index++) {
      const header = index * HEADER.size;
      const slot = slotStart(index);
      this.#point(header + HEADER.name, slot + SLOT.name);
      this.#point(header + HEADER.iovec, slot + SLOT.iovec);
      this.#point(header + HEADER.control, slot + SLOT.control);
      this.#point(slot + SLOT.iovec, slot + SLOT.data);
      this.view.setUint32(header + HEADER.iovecCount, 1, true);
      this.#setDataLength(index, DATA_BYTES);
      this.makeRoom(index);
    }
  }

  pointerTo(index: number): bigint {
    return index === 0 ? this.#base : this.#base + BigInt(index * HEADER.size);
  }

  dataStart(index: number): number {
    return slotStart(index) + SLOT.data;
  }

  write(index: number, to: Endpoint, data: Uint8Array, ttl: number): void {
    const name = slotStart(index) + SLOT.name;
    this.view.setUint16(name, this.#family === 4 ? AF_INET : AF_INET6, true);
    const address = name + ADDRESS_OFFSET[this.#family];
    for (let word = 0; word < to.words.length; word++) {
      this.view.setInt32(address + word * 4, to.words[word] ?? 0);
    }
    const scope = to.zone === undefined ? 0 : Number(to.zone) || libc().interfaceIndex(to.zone);
    this.view.setUint32(name + SCOPE_OFFSET, scope, true);
    this.bytes.set(data, this.dataStart(index));
    this.#setDataLength(index, data.length);
    this.#setTtl(index, ttl);
  }

  /** Restores the lengths that receiving a message overwrote. */
  makeRoom(index: number): void {
    this.view.setUint32(index * HEADER.size + HEADER.nameLength, NAME_BYTES, true);
    this.view.setUint32(index * HEADER.size + HEADER.controlLength, CONTROL_BYTES, true);
  }

  receivedBytes(index: number): number {
    return this.view.getUint32(index * HEADER.size + HEADER.received, true);
  }

  readPeer(index: number, words: number[]): void {
    const address = slotStart(index) + SLOT.name + ADDRESS_OFFSET[this.#family];
    for (let word = 0; word < words.length; word++) {
      words[word] = this.view.getInt32(address + word * 4);
    }
  }

  /** Unix time of arrival or departure; NaN if the kernel gave none. */
  timestampMs(index: number): number {
    const at = this.#findControl(index, SOL_SOCKET, SO_TIMESTAMPNS);
    if (at < 0) return Number.NaN;
    return this.view.getUint32(at, true) * 1e3 + this.view.getUint32(at + 8, true) / 1e6;
  }

  /** Whether the entry of the error queue is a frame of ours with its time of departure. */
  isDeparture(index: number): boolean {
    const at = this.#findExtendedError(index);
    return at >= 0 && this.bytes[at + EXTENDED_ERROR.origin] === TIMESTAMP_ORIGIN;
  }

  /** Undefined unless the entry of the error queue came from an ICMP message. */
  queuedError(index: number): QueuedError | undefined {
    const at = this.#findExtendedError(index);
    if (at < 0) return undefined;
    if (this.bytes[at + EXTENDED_ERROR.origin] !== ICMP_ORIGIN[this.#family]) return undefined;
    const reporter = at + EXTENDED_ERROR.reporter + ADDRESS_OFFSET[this.#family];
    const addressEnd = reporter + (this.#family === 4 ? 4 : 16);
    return {
      type: this.view.getUint8(at + EXTENDED_ERROR.type),
      code: this.view.getUint8(at + EXTENDED_ERROR.code),
      from: endpointFromBytes(this.bytes.subarray(reporter, addressEnd)).ip,
      quotedLength: this.view.getUint16(at + EXTENDED_ERROR.quotedLength, true),
    };
  }

  #findExtendedError(index: number): number {
    return this.#family === 4
      ? this.#findControl(index, SOL_IP, IP_RECVERR)
      : this.#findControl(index, SOL_IPV6, IPV6_RECVERR);
  }

  #findControl(index: number, level: number, type: number): number {
    let at = slotStart(index) + SLOT.control;
    const end = at + this.view.getUint32(index * HEADER.size + HEADER.controlLength, true);
    while (at + CONTROL.data <= end) {
      const found =
        this.view.getInt32(at + CONTROL.level, true) === level &&
        this.view.getInt32(at + CONTROL.type, true) === type;
      if (found) return at + CONTROL.data;
      at += (Math.max(this.view.getUint32(at + CONTROL.length, true), CONTROL.data) + 7) & ~7;
    }
    return -1;
  }

  #setTtl(index: number, ttl: number): void {
    const length = ttl === 0 ? 0 : CONTROL.data + 4;
    this.view.setUint32(index * HEADER.size + HEADER.controlLength, length, true);
    if (ttl === 0) return;
    const control = slotStart(index) + SLOT.control;
    this.view.setUint32(control + CONTROL.length, length, true);
    this.view.setInt32(control + CONTROL.level, this.#family === 4 ? SOL_IP : SOL_IPV6, true);
    this.view.setInt32(control + CONTROL.type, this.#family === 4 ? IP_TTL : IPV6_HOPLIMIT, true);
    this.view.setInt32(control + CONTROL.data, ttl, true);
  }

  #setDataLength(index: number, length: number): void {
    this.view.setUint32(slotStart(index) + SLOT.iovec + 8, length, true);
  }

  #point(field: number, target: number): void {
    this.view.setBigUint64(field, this.#base + BigInt(target), true);
  }
}
