import { randomInt } from 'node:crypto';
import { performance } from 'node:perf_hooks';
import type { Family } from '../endpoint.ts';
import { writeChecksum } from '../wire/checksum.ts';
import { ECHO_REQUEST, IDENTIFIER_OFFSET, PROBE_REQUEST } from '../wire/message-types.ts';
import { acceptOnly, type HeaderMatch, readBufferState, type SocketKind } from './descriptor.ts';
import {
  BATCH_SIZE,
  type DepartureReceiver,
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
const CLOCK_SLACK_MS = 1;
/** Routers older than RFC 4884 state no length and quote 128 bytes, IP header included. */
const LEGACY_QUOTED_BYTES = { 4: 108, 6: 88 };

/** Moves whole batches per system call and takes the times of departure and arrival from the kernel. */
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

  receive(receiver: Receiver, onDeparture?: DepartureReceiver): void {
    const startedAtMs = performance.now();
    this.#readQueue(MSG_ERRQUEUE, (index, atMs) => {
      if (!this.#inbox.isDeparture(index)) this.#deliverError(index, atMs, receiver);
      else if (!Number.isNaN(atMs)) {
        const start = this.#inbox.dataStart(index);
        onDeparture?.(this.#inbox.view, start, start + this.#inbox.receivedBytes(index), atMs);
      }
    });
    this.#readQueue(0, (index, atMs) => this.#deliver(index, atMs, undefined, receiver));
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

  /** Estimates each departure, for kernels that stamp none: each message takes about as long. */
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

  /** `atMs` is NaN where the kernel's timestamp is missing or the wall clock was set since. */
  #readQueue(flags: number, read: (index: number, atMs: number) => void): void {
    for (let batch = 0; batch < MAX_BATCHES_PER_RECEIVE; batch++) {
      const count = libc().recvmmsg(this.#fd, this.#inbox.pointerTo(0), BATCH_SIZE, flags, null);
      // Any other failure only announces an entry in the error queue.
      if (count < 0 && libc().errorName() === 'EAGAIN') return;
      const offsetMs = wallClockOffsetMs();
      const earliestMs = this.#emptiedAtMs - CLOCK_SLACK_MS;
      const latestMs = performance.now() + CLOCK_SLACK_MS;
      for (let index = 0; index < count; index++) {
        const stampMs = this.#inbox.timestampMs(index) - offsetMs;
        read(index, stampMs >= earliestMs && stampMs <= latestMs ? stampMs : Number.NaN);
        this.#inbox.makeRoom(index);
      }
    }
  }

  #deliver(index: number, atMs: number, error: ErrorReport | undefined, receiver: Receiver): void {
    const incoming = this.#incoming;
    const start = this.#inbox.dataStart(index);
    const hasIpHeader = this.#isRaw && this.#family === 4 && error === undefined;
    incoming.start = hasIpHeader ? start + (incoming.view.getUint8(start) & 0x0f) * 4 : start;
    incoming.end = start + this.#inbox.receivedBytes(index);
    incoming.error = error;
    incoming.receivedAtMs = Number.isNaN(atMs) ? performance.now() : atMs;
    this.#inbox.readPeer(index, this.#peer);
    if (incoming.end - incoming.start >= ICMP_HEADER_BYTES) receiver(incoming);
  }

  #deliverError(index: number, atMs: number, receiver: Receiver): void {
    const inbox = this.#inbox;
    const start = inbox.dataStart(index);
    // A raw socket also gets the errors about other programs' messages.
    if (this.#isRaw && inbox.view.getUint16(start + IDENTIFIER_OFFSET) !== this.#identifier) return;
    const queued = inbox.queuedError(index);
    if (queued === undefined) return;
    const { quotedLength, ...report } = queued;
    const quotedEnd = start + (quotedLength || LEGACY_QUOTED_BYTES[this.#family]);
    const extension = inbox.bytes.slice(quotedEnd, start + inbox.receivedBytes(index));
    this.#deliver(index, atMs, { ...report, extension }, receiver);
  }
}
