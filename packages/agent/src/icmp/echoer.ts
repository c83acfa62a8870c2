import { randomBytes } from 'node:crypto';
import { viewOf } from '../bytes.ts';
import { type Endpoint, type Family, hasAddress } from './endpoint.ts';
import {
  BATCH_SIZE,
  type DepartureReceiver,
  type ErrorReport,
  type IcmpSocket,
  type IncomingMessage,
  type OpenSocket,
  type OutgoingMessage,
  outgoingMessage,
} from './socket/icmp-socket.ts';
import {
  describeIcmpError,
  ECHO_REPLY,
  ECHO_REQUEST,
  SEQUENCE_OFFSET,
} from './wire/message-types.ts';

export interface EchoError extends ErrorReport {
  reason: string;
}

/** Hears of each echo at most once, by the tag that it was sent with. Silence is not reported. */
export interface EchoListener {
  onReply(tag: number, rttMs: number): void;
  onIcmpError(tag: number, error: EchoError, rttMs: number): void;
  /** `cause` is an errno name, or says why there is no socket. */
  onSendError(tag: number, cause: string): void;
}

const ECHO_BYTES = 64;
/** Offsets in an echo. The balance keeps the checksum, and so a load balancer's choice, fixed. */
const ECHO = { token: 8, serial: 12, balance: 16, end: 22 };
const MIN_CAPACITY = 256;
const MAX_CAPACITY = 2 ** 21;
const SERIAL_MASK = 2 ** 30 - 1;
const MIN_RTT_MS = 0.001;

interface StagedEcho extends OutgoingMessage {
  view: DataView;
  slot: number;
}

interface Channel {
  socket: IcmpSocket;
  staged: StagedEcho[];
  count: number;
  receiver(message: IncomingMessage): void;
}

/** Sends echo requests in batches and matches what comes back by address, serial and token. */
export class Echoer {
  readonly #open: OpenSocket;
  readonly #channels = new Map<Family, Channel>();
  readonly #token = randomBytes(4).readInt32BE();
  #nextSerial = 0;

  // A ring of the latest echoes, as columns. An ended echo has no listener.
  readonly #slotMask: number;
  readonly #listeners: (EchoListener | undefined)[];
  readonly #destinations: (Endpoint | undefined)[];
  readonly #tags: Int32Array;
  readonly #sentAtMs: Float64Array;

  /** An echo can be answered until `capacity` later ones have been sent. */
  constructor(open: OpenSocket, capacity: number) {
    const bounded = Math.min(Math.max(capacity, MIN_CAPACITY), MAX_CAPACITY);
    const slots = 2 ** Math.ceil(Math.log2(bounded));
    this.#open = open;
    this.#slotMask = slots - 1;
    this.#listeners = new Array(slots).fill(undefined);
    this.#destinations = new Array(slots).fill(undefined);
    this.#tags = new Int32Array(slots);
    this.#sentAtMs = new Float64Array(slots);
  }

  /** Opens the family's socket now, and throws if that cannot be done. */
  prepare(family: Family): void {
    this.#channel(family);
  }

  /** The echo leaves with the next full batch or the next `exchange`. */
  send(to: Endpoint, listener: EchoListener, tag: number, ttl = 0): void {
    let channel: Channel;
    try {
      channel = this.#channel(to.family);
    } catch (error) {
      listener.onSendError(tag, (error as Error).message);
      return;
    }
    const serial = this.#nextSerial;
    this.#nextSerial = (serial + 1) & SERIAL_MASK;
    const slot = serial & this.#slotMask;
    this.#listeners[slot] = listener;
    this.#destinations[slot] = to;
    this.#tags[slot] = tag;

    const echo = channel.staged[channel.count] ?? this.#addStaged(channel, to);
    echo.to = to;
    echo.ttl = ttl;
    echo.slot = slot;
    echo.view.setUint16(SEQUENCE_OFFSET, serial);
    echo.view.setInt32(ECHO.serial, serial);
    echo.view.setInt32(ECHO.balance, ~serial);
    echo.view.setUint16(ECHO.balance + 4, ~serial);
    if (++channel.count === BATCH_SIZE) this.#exchangeOn(channel);
  }

  /** Sends what is waiting and tells the listeners of all that has arrived. */
  exchange(): void {
    for (const channel of this.#channels.values()) this.#exchangeOn(channel);
  }

  /** While this figure stands still, silence is the network's and not our own. */
  droppedMessages(): number {
    let dropped = 0;
    for (const { socket } of this.#channels.values()) dropped += socket.droppedMessages();
    return dropped;
  }

  close(): void {
    for (const { socket } of this.#channels.values()) socket.close();
    this.#channels.clear();
  }

  #channel(family: Family): Channel {
    let channel = this.#channels.get(family);
    if (channel === undefined) {
      const receiver = (message: IncomingMessage): void => this.#match(family, message);
      channel = { socket: this.#open(family), staged: [], count: 0, receiver };
      this.#channels.set(family, channel);
    }
    return channel;
  }

  #addStaged(channel: Channel, to: Endpoint): StagedEcho {
    const bytes = new Uint8Array(ECHO_BYTES);
    const echo = Object.assign(outgoingMessage(to, bytes), { view: viewOf(bytes), slot: 0 });
    echo.view.setUint8(0, ECHO_REQUEST[to.family]);
    echo.view.setInt32(ECHO.token, this.#token);
    channel.staged.push(echo);
    return echo;
  }

  #exchangeOn(channel: Channel): void {
    const { socket, staged, count } = channel;
    channel.count = 0;
    if (count > 0) socket.send(staged, count);
    for (let index = 0; index < count; index++) {
      const { slot, sentAtMs, sendError } = staged[index] as StagedEcho;
      this.#sentAtMs[slot] = sentAtMs;
      if (sendError !== undefined) this.#end(slot)?.onSendError(this.#tags[slot] ?? 0, sendError);
    }
    socket.receive(channel.receiver, this.#onDeparture);
  }

  readonly #onDeparture: DepartureReceiver = (view, frameStart, end, atMs): void => {
    const start = end - ECHO_BYTES;
    const slot = start < frameStart ? -1 : this.#slotOf(view, start, end);
    if (slot >= 0) this.#sentAtMs[slot] = atMs;
  };

  #match(family: Family, message: IncomingMessage): void {
    const slot = this.#slotOf(message.view, message.start, message.end);
    const destination = slot < 0 ? undefined : this.#destinations[slot];
    if (destination === undefined || !hasAddress(destination, message.peer)) return;
    const tag = this.#tags[slot] ?? 0;
    const rttMs = Math.max(message.receivedAtMs - (this.#sentAtMs[slot] ?? 0), MIN_RTT_MS);
    const { error } = message;
    if (error === undefined) {
      const isReply = message.view.getUint8(message.start) === ECHO_REPLY[family];
      if (isReply) this.#end(slot)?.onReply(tag, rttMs);
      return;
    }
    const reason = describeIcmpError(family, error.type, error.code);
    if (reason !== undefined) this.#end(slot)?.onIcmpError(tag, { ...error, reason }, rttMs);
  }

  /** -1 unless the message is about an echo that is still in the ring. */
  #slotOf(view: DataView, start: number, end: number): number {
    const latest = this.#nextSerial - 1;
    // Some routers quote, and some small devices return, no more than the header.
    let age = (latest - view.getUint16(start + SEQUENCE_OFFSET)) & 0xffff;
    if (end - start >= ECHO.end) {
      if (view.getInt32(start + ECHO.token) !== this.#token) return -1;
      age = (latest - view.getInt32(start + ECHO.serial)) & SERIAL_MASK;
    }
    return age > this.#slotMask ? -1 : (latest - age) & this.#slotMask;
  }

  #end(slot: number): EchoListener | undefined {
    const listener = this.#listeners[slot];
    this.#listeners[slot] = undefined;
    return listener;
  }
}
