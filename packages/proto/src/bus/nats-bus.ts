import { setTimeout as sleep } from 'node:timers/promises';
import {
  connect,
  ErrorCode,
  Events,
  type JetStreamClient,
  type JetStreamManager,
  type NatsConnection,
  type NatsError,
} from 'nats';
import { pause } from '../pause.ts';
import { API_ERRORS, apiCode } from './api-errors.ts';
import {
  type Bus,
  type BusMessage,
  type BusReply,
  type FollowOptions,
  MessageTooLargeError,
  type StoredMessage,
  type StreamSpec,
  type StreamState,
  type Subscription,
  type TlsMaterial,
} from './bus.ts';
import { ensureStream } from './ensure-stream.ts';
import { serverOptions } from './server-options.ts';
import { readStream } from './stream-reader.ts';

export * from './leaf-keys.ts';

const JETSTREAM_TIMEOUT_MS = 3_000;
const REDIAL_MS = 500;
const REREAD_MS = 100;
const PING_INTERVAL_MS = 5_000;
/** An inbox, or what the server puts in its place when a request comes from another account. */
const REPLY_SUBJECT = /^(_INBOX|_R_)\./;

export interface BusLog {
  info(message: string): void;
  warn(message: string): void;
}

export interface BusOptions {
  /** `nats://[user:password@]host:port`, or several with commas between. */
  url: string;
  /** Shown in the server's list of connections. */
  name: string;
  /** With this or a `tls://` URL, a server without TLS is refused. */
  tls?: TlsMaterial;
  log: BusLog;
}

/** Dials once. After that the connection is restored without limit whenever it is lost. */
export async function connectBus(options: BusOptions): Promise<Bus> {
  const server = serverOptions(options.url, options.tls);
  try {
    const connection = await connect({
      ...server,
      name: options.name,
      timeout: JETSTREAM_TIMEOUT_MS,
      maxReconnectAttempts: -1,
      reconnectTimeWait: REDIAL_MS,
      pingInterval: PING_INTERVAL_MS,
      ignoreAuthErrorAbort: true,
      noAsyncTraces: true,
    });
    return new NatsBus(connection, server.inboxPrefix, options.log);
  } catch (cause) {
    const { message } = cause as Error;
    const isCode = /^[A-Z_]+$/.test(message);
    const reason = isCode ? message.toLowerCase().replaceAll('_', ' ') : message;
    throw new Error(`cannot connect to NATS at ${server.servers}: ${reason}`, { cause });
  }
}

class NatsBus implements Bus {
  disconnects = 0;

  readonly #connection: NatsConnection;
  readonly #jetStream: JetStreamClient;
  readonly #inboxPrefix: string;
  readonly #log: BusLog;
  readonly #readFailures = new Map<string, string>();
  #connected = true;

  constructor(connection: NatsConnection, inboxPrefix: string, log: BusLog) {
    this.#inboxPrefix = inboxPrefix;
    this.#connection = connection;
    this.#jetStream = connection.jetstream({ timeout: JETSTREAM_TIMEOUT_MS });
    this.#log = log;
    void this.#watchStatus();
  }

  get connected(): boolean {
    return this.#connected && !this.#connection.isClosed();
  }

  publish(subject: string, data: Uint8Array | string): void {
    if (this.connected) this.#connection.publish(subject, data);
  }

  subscribe(
    subject: string,
    handle: (message: BusMessage) => BusReply | Promise<BusReply>,
    queue?: string,
  ): Subscription {
    const subscription = this.#connection.subscribe(subject, {
      queue,
      callback: async (failure, message) => {
        try {
          if (failure) throw failure;
          const reply = await handle({ subject: message.subject, data: message.data });
          // Otherwise a sender could have the reply published anywhere, with this side's rights.
          if (reply !== undefined && REPLY_SUBJECT.test(message.reply ?? ''))
            message.respond(reply);
        } catch (error) {
          this.#log.warn(`a message on ${subject} failed: ${(error as Error).message}`);
        }
      },
    });
    return { stop: (): void => subscription.unsubscribe() };
  }

  async request(subject: string, data: string, timeoutMs: number): Promise<Uint8Array> {
    return (await this.#connection.request(subject, data, { timeout: timeoutMs })).data;
  }

  async append(subject: string, data: Uint8Array | string, id: string): Promise<number> {
    if (!this.connected) throw new Error('not connected to NATS');
    try {
      return (await this.#jetStream.publish(subject, data, { msgID: id })).seq;
    } catch (error) {
      if ((error as NatsError).code !== ErrorCode.MaxPayloadExceeded) throw error;
      throw new MessageTooLargeError(`${data.length} bytes exceed the NATS server's max_payload`);
    }
  }

  async ensureStream(spec: StreamSpec): Promise<void> {
    await ensureStream(await this.#manager(), spec);
  }

  async lastSequence(stream: string, subject: string): Promise<number> {
    const { streams } = await this.#manager();
    try {
      return (await streams.getMessage(stream, { last_by_subj: subject })).seq;
    } catch (error) {
      if (apiCode(error) === API_ERRORS.noMessageFound) return 0;
      throw error;
    }
  }

  async describeStream(stream: string): Promise<StreamState | undefined> {
    const { streams } = await this.#manager();
    try {
      const { config, state } = await streams.info(stream);
      return { identity: config.description ?? '', lastSequence: state.last_seq };
    } catch (error) {
      if (apiCode(error) === API_ERRORS.streamNotFound) return undefined;
      throw error;
    }
  }

  async *follow(options: FollowOptions, signal: AbortSignal): AsyncIterable<StoredMessage> {
    const position = { ...options };
    const reader = {
      connection: this.#connection,
      manager: await this.#manager(),
      inboxPrefix: this.#inboxPrefix,
    };
    while (!signal.aborted && !this.#connection.isClosed()) {
      try {
        for await (const message of readStream(reader, position, signal)) {
          if (message.sequence <= position.after) continue;
          position.after = message.sequence;
          this.#readFailures.delete(options.stream);
          yield message;
        }
        await pause(REREAD_MS, signal);
      } catch (error) {
        this.#warnOfReading(options.stream, error as Error);
        await pause(REDIAL_MS, signal);
      }
    }
  }

  async close(): Promise<void> {
    if (this.connected) {
      const deadline = sleep(REDIAL_MS, undefined, { ref: false });
      await Promise.race([this.#connection.flush().catch(() => undefined), deadline]);
    }
    await this.#connection.close();
  }

  /** One cause hits all readers of a stream, again and again, and is worth one line. */
  #warnOfReading(stream: string, { message }: Error): void {
    if (!this.connected || this.#readFailures.get(stream) === message) return;
    this.#readFailures.set(stream, message);
    this.#log.warn(`reading ${stream}: ${message}`);
  }

  #manager(): Promise<JetStreamManager> {
    return this.#connection.jetstreamManager({ timeout: JETSTREAM_TIMEOUT_MS, checkAPI: false });
  }

  async #watchStatus(): Promise<void> {
    let lastRefusal: string | undefined;
    for await (const status of this.#connection.status()) {
      if (status.type === Events.Disconnect) {
        this.#connected = false;
        this.disconnects++;
        this.#log.warn('lost the connection to NATS; dialling again');
      } else if (status.type === Events.Reconnect) {
        this.#connected = true;
        this.#log.info('connected to NATS again');
      } else if (status.type === Events.Error) {
        const { operation, subject } = status.permissionContext ?? {};
        const refusal = subject
          ? `this NATS login is not allowed a ${operation} on ${subject}`
          : `NATS refused something: ${status.data}`;
        if (refusal !== lastRefusal) this.#log.warn(refusal);
        lastRefusal = refusal;
      }
    }
  }
}
