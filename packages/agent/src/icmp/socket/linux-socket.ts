import { randomInt } from 'node:crypto';
import { performance } from 'node:perf_hooks';
import type { Family } from '../endpoint.ts';
import { writeChecksum } from '../wire/checksum.ts';
import { ECHO_REQUEST, IDENTIFIER_OFFSET, PROBE_REQUEST } from '../wire/message-types.ts';
import { acceptOnly, type HeaderMatch, readBufferState, type SocketKind } from './descriptor.ts';
import {
  BATCH_SIZE,
  type ErrorReport,
  ICMP_HEADER_BYTES,
  type IcmpSocket,
  type IncomingMessage,
  type OutgoingMessage,
  type Receiver,
  SEND_BUFFER_FULL,
} from './icmp-socket.ts';
import { wallClockOffsetMs } from './kernel-clock.ts';
import { libc } from './libc.ts';
import { MessageVector } from './message-vector.ts';

const MSG_ERRQUEUE = 0x2000;
/**
 * An ICMP error about an earlier message fails the next call on the socket, whatever its
 * destination. Only a failure that repeats belongs to the message at hand.
 */
const SEND_TRIES = 3;
/** More than the buffer holds, so that only a flood ends the reading early. */
const MAX_BATCHES_PER_RECEIVE = 512;
/** Routers older than RFC 4884 state no length and quote 128 bytes, IP header included. */
const LEGACY_QUOTED_BYTES = { 4: 108, 6: 88 };

/** Moves whole batches per system call and takes arrival times from the kernel. */
export class LinuxSocket implements IcmpSocket {
  readonly #fd: number;
  readonly #family: Family;
  readonly #isRaw: boolean;
  /** Used on raw sockets only: the kernel picks and checks that of a ping socket. */
  readonly #identifier = randomInt(1, 0x10000);
  readonly #outbox: MessageVector;
  readonly #inbox: MessageVector;
  readonly #peer: number[];
  readonly #incoming: IncomingMessage;
  #emptiedAtMs = performance.now();

  /** A raw socket receives what fits `match`: by default, the replies to its own requests. */
  constructor(fd: number, family: Family, kind: SocketKind, match?: HeaderMatch) {
    this.#fd = fd;
    this.#family = family;
    this.#isRaw = kind === 'raw';
    this.#outbox = new MessageVector(family);
    this.#inbox = new MessageVector(family);
    this.#peer = family === 4 ? [0] : [0, 0, 0, 0];
    this.#incoming = {
      view: this.#inbox.view,
      start: 0,
      end: 0,
      peer: this.#peer,
      receivedAtMs: 0,
      error: undefined,
    };
    if (this.#isRaw) {
      acceptOnly(fd, family, match ?? { offset: IDENTIFIER_OFFSET, value: this.#identifier });
    }
  }

  send(messages: readonly OutgoingMessage[], count: number): void {
    for (let index = 0; index < count; index++) {
      this.#stage(index, messages[index] as OutgoingMessage);
    }
    let next = 0;
    let failures = 0;
    while (next < count) {
      const sent = this.#transmit(messages, next, count);
      if (sent > 0) {
        next += sent;
        failures = 0;
      } else if (++failures === SEND_TRIES) {
        next = this.#giveUp(messages, next, count);
        failures = 0;
      }
    }
  }

  receive(receiver: Receiver): void {
    const startedAtMs = performance.now();
    this.#readQueue(MSG_ERRQUEUE, receiver);
    this.#readQueue(0, receiver);
    this.#emptiedAtMs = startedAtMs;
  }

  droppedMessages(): number {
    return readBufferState(this.#fd).drops;
  }

  close(): void {
    libc().close(this.#fd);
  }

  #stage(index: number, message: OutgoingMessage): void {
    message.sendError = undefined;
    this.#outbox.write(index, message.to, message.bytes, message.ttl);
    if (!this.#isRaw) return;
    const { view } = this.#outbox;
    const start = this.#outbox.dataStart(index);
    const type = message.bytes[0];
    const isRequest = type === ECHO_REQUEST[this.#family] || type === PROBE_REQUEST[this.#family];
    if (isRequest) view.setUint16(start + IDENTIFIER_OFFSET, this.#identifier);
    if (this.#family === 4) writeChecksum(view, start, start + message.bytes.length);
  }

  /** The kernel takes about as long over each message, which dates each within the call. */
  #transmit(messages: readonly OutgoingMessage[], first: number, count: number): number {
    const beforeMs = performance.now();
    const sent = libc().sendmmsg(this.#fd, this.#outbox.pointerTo(first), count - first, 0);
    if (sent <= 0) return 0;
    const stepMs = (performance.now() - beforeMs) / sent;
    for (let index = 0; index < sent; index++) {
      (messages[first + index] as OutgoingMessage).sentAtMs = beforeMs + index * stepMs;
    }
    return sent;
  }

  /** Returns the index at which sending can go on. */
  #giveUp(messages: readonly OutgoingMessage[], failed: number, count: number): number {
    const errorName = libc().errorName();
    const isFull = errorName === 'EAGAIN' || readBufferState(this.#fd).sendBufferFull;
    const end = isFull ? count : failed + 1;
    for (const message of messages.slice(failed, end)) {
      message.sendError = isFull ? SEND_BUFFER_FULL : errorName;
    }
    return end;
  }

  #readQueue(flags: number, receiver: Receiver): void {
    for (let batch = 0; batch < MAX_BATCHES_PER_RECEIVE; batch++) {
      const count = libc().recvmmsg(this.#fd, this.#inbox.pointerTo(0), BATCH_SIZE, flags, null);
      if (count > 0) this.#deliverBatch(count, flags === MSG_ERRQUEUE, receiver);
      // Any other failure only announces an entry in the error queue.
      else if (libc().errorName() === 'EAGAIN') return;
    }
  }

  #deliverBatch(count: number, areErrors: boolean, receiver: Receiver): void {
    const incoming = this.#incoming;
    const offsetMs = wallClockOffsetMs();
    const nowMs = performance.now();
    for (let index = 0; index < count; index++) {
      incoming.start = this.#inbox.dataStart(index);
      incoming.end = incoming.start + this.#inbox.receivedBytes(index);
      incoming.error = areErrors ? this.#readError(index) : undefined;
      if (this.#isRaw && this.#family === 4 && !areErrors) {
        incoming.start += (incoming.view.getUint8(incoming.start) & 0x0f) * 4;
      }
      // A timestamp outside these bounds means that the wall clock was set meanwhile.
      const stampMs = this.#inbox.timestampMs(index) - offsetMs;
      const isPlausible = stampMs >= this.#emptiedAtMs - 1 && stampMs <= nowMs;
      incoming.receivedAtMs = isPlausible ? stampMs : nowMs;
      this.#inbox.readPeer(index, this.#peer);
      this.#inbox.makeRoom(index);
      const isWhole = incoming.end - incoming.start >= ICMP_HEADER_BYTES;
      if (isWhole && (!areErrors || incoming.error !== undefined)) receiver(incoming);
    }
  }

  /** Undefined for errors about other programs' messages, which a raw socket also gets. */
  #readError(index: number): ErrorReport | undefined {
    const { view, start, end } = this.#incoming;
    if (this.#isRaw && view.getUint16(start + IDENTIFIER_OFFSET) !== this.#identifier) {
      return undefined;
    }
    const queued = this.#inbox.queuedError(index);
    if (queued === undefined) return undefined;
    const quotedBytes = queued.quotedLength || LEGACY_QUOTED_BYTES[this.#family];
    const extension = this.#inbox.bytes.slice(start + quotedBytes, end);
    return { type: queued.type, code: queued.code, from: queued.from, extension };
  }
}
