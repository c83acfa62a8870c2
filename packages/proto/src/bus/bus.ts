export interface BusMessage {
  subject: string;
  data: Uint8Array;
}

export interface StoredMessage extends BusMessage {
  /** Position in the stream. */
  sequence: number;
  /** When the server stored it. */
  storedMs: number;
  /** How many more messages were waiting for this reader. */
  pending: number;
}

export interface StreamSpec {
  name: string;
  subjects: string[];
  maxAgeMs: number;
  maxBytes: number;
  replicas: number;
}

export interface StreamState {
  /** Differs from that of an earlier stream of the same name. */
  identity: string;
  /** The newest sequence that it ever gave out, even if that message has expired. */
  lastSequence: number;
}

/** PEM texts. Without `ca`, the system's authorities are trusted. */
export interface TlsMaterial {
  ca?: string;
  cert?: string;
  key?: string;
}

export type BusReply = Uint8Array | string | undefined;

export interface Subscription {
  stop(): void;
}

export interface FollowOptions {
  stream: string;
  subject: string;
  /** The last sequence already seen; 0 to read from the start. */
  after: number;
  /** Called about once a second while the server confirms that there is nothing to read. */
  onIdle?(): void;
}

/** Sending this message again cannot help. */
export class MessageTooLargeError extends Error {
  override readonly name = 'MessageTooLargeError';
}

/** All that Netverdict needs of NATS. */
export interface Bus {
  readonly connected: boolean;
  /** How often the connection was lost. When it has changed, a subscription may have missed messages. */
  readonly disconnects: number;
  /** At most once, to whoever listens now. */
  publish(subject: string, data: Uint8Array | string): void;
  /** Members of one `queue` share the messages. A value returned by `handle` is the reply. */
  subscribe(
    subject: string,
    handle: (message: BusMessage) => BusReply | Promise<BusReply>,
    queue?: string,
  ): Subscription;
  /** Rejects when nobody answers in time. */
  request(subject: string, data: string, timeoutMs: number): Promise<Uint8Array>;
  /** Resolves with the sequence once JetStream has stored it. A repeated `id` is stored once. */
  append(subject: string, data: Uint8Array | string, id: string): Promise<number>;
  /** Creates the stream, or brings its limits up to date. */
  ensureStream(spec: StreamSpec): Promise<void>;
  /** The newest sequence stored under `subject`, or 0. */
  lastSequence(stream: string, subject: string): Promise<number>;
  /** Undefined when there is no such stream. */
  describeStream(stream: string): Promise<StreamState | undefined>;
  /** Delivers stored messages in order and without gaps, then new ones as they come. */
  follow(options: FollowOptions, signal: AbortSignal): AsyncIterable<StoredMessage>;
  close(): Promise<void>;
}
