import type { Endpoint, Family } from '../endpoint.ts';

/** The most messages in one `send`. */
export const BATCH_SIZE = 64;
export const ICMP_HEADER_BYTES = 8;
/** A send error of our own: the socket has no room, whatever the destination. */
export const SEND_BUFFER_FULL = 'SEND_BUFFER_FULL';

export interface OutgoingMessage {
  to: Endpoint;
  /** Up to 1,500 bytes. The socket fills in the checksum and a request's identifier. */
  bytes: Uint8Array;
  /** 0 for the system's default. */
  ttl: number;
  /** An estimate set by `send`, on the clock of `performance.now()`. */
  sentAtMs: number;
  /** Set by `send` if the message did not leave: an errno name or `SEND_BUFFER_FULL`. */
  sendError: string | undefined;
}

/** An ICMP error about a message of ours. */
export interface ErrorReport {
  type: number;
  code: number;
  /** The node that reported it. */
  from: string;
  /** What follows the quoted datagram (RFC 4884); empty if nothing does. */
  extension: Uint8Array;
}

/** Valid only until the receiver returns: the socket reuses it. */
export interface IncomingMessage {
  /** Holds the ICMP message from `start` to `end`. With `error`, that is our own, as quoted. */
  view: DataView;
  start: number;
  end: number;
  /** The sender's address words. With `error`, those of our message's destination. */
  peer: readonly number[];
  /** When it reached the machine, on the clock of `performance.now()`. */
  receivedAtMs: number;
  error: ErrorReport | undefined;
}

export type Receiver = (message: IncomingMessage) => void;

/** Hears when a frame of ours really left. The frame, and so the message, ends at `end`. */
export type DepartureReceiver = (view: DataView, start: number, end: number, atMs: number) => void;

/** Nothing here blocks or calls back later: the owner asks for what has arrived. */
export interface IcmpSocket {
  /** Sends the first `count` messages and notes on each how it went. */
  send(messages: readonly OutgoingMessage[], count: number): void;
  receive(receiver: Receiver, onDeparture?: DepartureReceiver): void;
  /** Messages that arrived but found no room, since the socket was opened. */
  droppedMessages(): number;
  close(): void;
}

/** Throws an error that tells the operator what to grant. */
export type OpenSocket = (family: Family) => IcmpSocket;

export function outgoingMessage(to: Endpoint, bytes: Uint8Array, ttl = 0): OutgoingMessage {
  return { to, bytes, ttl, sentAtMs: 0, sendError: undefined };
}

/** The ICMP message, in memory of its own. */
export function copyMessage({ view, start, end }: IncomingMessage): Buffer {
  return Buffer.from(new Uint8Array(view.buffer, view.byteOffset + start, end - start));
}
