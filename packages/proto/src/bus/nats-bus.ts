import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  type ConnectionOptions,
  connect,
  ErrorCode,
  Events,
  type JetStreamClient,
  type JetStreamManager,
  type NatsConnection,
  type NatsError,
  nanos,
} from 'nats';
import { InputError } from '../input.ts';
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

const JETSTREAM_TIMEOUT_MS = 3_000;
const REDIAL_MS = 500;
const PING_INTERVAL_MS = 5_000;
const DUPLICATE_WINDOW_MS = 600_000;
const STREAM_NOT_FOUND = 10059;
const NO_MESSAGE_FOUND = 10037;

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

function serverOptions({ url, tls = {} }: BusOptions): ConnectionOptions {
  const servers = url.split(',').map((part) => {
    const text = part.includes('://') ? part.trim() : `nats://${part.trim()}`;
    if (!/^(nats|tls):/.test(text) || !URL.canParse(text)) {
      throw new InputError('the NATS URL must look like nats://user:password@host:4222');
    }
    return new URL(text);
  });
  const user = decodeURIComponent(servers[0]?.username ?? '');
  const pass = decodeURIComponent(servers[0]?.password ?? '');
  return {
    servers: servers.map((server) => server.host),
    ...(pass ? { user, pass } : { token: user || undefined }),
    ...(servers[0]?.protocol === 'tls:' || tls.ca || tls.cert ? { tls } : {}),
  };
}

function apiCode(error: unknown): number | undefined {
  return (error as NatsError).api_error?.err_code;
}

/** Dials once. After that the connection is restored without limit whenever it is lost. */
export async function connectBus(options: BusOptions): Promise<Bus> {
  const server = serverOptions(options);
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
    return new NatsBus(connection, options.log);
  } catch (cause) {
    const reason = (cause as Error).message.toLowerCase().replaceAll('_', ' ');
    throw new Error(`cannot connect to NATS at ${server.servers}: ${reason}`, { cause });
  }
}

class NatsBus implements Bus {
  readonly #connection: NatsConnection;
  readonly #jetStream: JetStreamClient;
  readonly #log: BusLog;
  #connected = true;

  constructor(connection: NatsConnection, log: BusLog) {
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
          if (reply !== undefined && message.reply?.startsWith('_INBOX.')) message.respond(reply);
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
    const { streams } = await this.#manager();
    const limits = {
      subjects: spec.subjects,
      max_age: nanos(spec.maxAgeMs),
      max_bytes: spec.maxBytes,
      num_replicas: spec.replicas,
      duplicate_window: nanos(Math.min(DUPLICATE_WINDOW_MS, spec.maxAgeMs)),
    };
    try {
      await streams.update(spec.name, limits);
    } catch (error) {
      if (apiCode(error) !== STREAM_NOT_FOUND) throw error;
      await streams.add({ name: spec.name, description: randomUUID(), ...limits });
    }
  }

  async lastSequence(stream: string, subject: string): Promise<number> {
    const { streams } = await this.#manager();
    try {
      return (await streams.getMessage(stream, { last_by_subj: subject })).seq;
    } catch (error) {
      if (apiCode(error) === NO_MESSAGE_FOUND) return 0;
      throw error;
    }
  }

  async describeStream(stream: string): Promise<StreamState | undefined> {
    const { streams } = await this.#manager();
    try {
      const { config, state } = await streams.info(stream);
      return { identity: config.description ?? '', lastSequence: state.last_seq };
    } catch (error) {
      if (apiCode(error) === STREAM_NOT_FOUND) return undefined;
      throw error;
    }
  }

  async *follow(options: FollowOptions, signal: AbortSignal): AsyncIterable<StoredMessage> {
    const position = { ...options };
    while (!signal.aborted && !this.#connection.isClosed()) {
      try {
        for await (const message of this.#consume(position, signal)) {
          if (message.sequence <= position.after) continue;
          position.after = message.sequence;
          yield message;
        }
      } catch (error) {
        if (this.connected)
          this.#log.warn(`reading ${options.stream}: ${(error as Error).message}`);
        await sleep(REDIAL_MS);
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

  async *#consume(options: FollowOptions, signal: AbortSignal): AsyncIterable<StoredMessage> {
    const consumer = await this.#jetStream.consumers.get(options.stream, {
      filterSubjects: options.subject,
      opt_start_seq: options.after + 1,
      inactive_threshold: 30_000,
    });
    const messages = await consumer.consume({
      max_messages: 200,
      expires: 5_000,
      idle_heartbeat: 1_000,
    });
    const stop = (): void => messages.stop();
    signal.addEventListener('abort', stop);
    try {
      if (signal.aborted) return;
      for await (const { subject, data, info } of messages) {
        if (signal.aborted) return;
        const storedMs = Math.floor(info.timestampNanos / 1e6);
        yield { subject, data, storedMs, sequence: info.streamSequence, pending: info.pending };
      }
    } finally {
      signal.removeEventListener('abort', stop);
      stop();
    }
  }

  #manager(): Promise<JetStreamManager> {
    return this.#connection.jetstreamManager({ timeout: JETSTREAM_TIMEOUT_MS, checkAPI: false });
  }

  async #watchStatus(): Promise<void> {
    for await (const status of this.#connection.status()) {
      if (status.type === Events.Disconnect) {
        this.#connected = false;
        this.#log.warn('lost the connection to NATS; dialling again');
      } else if (status.type === Events.Reconnect) {
        this.#connected = true;
        this.#log.info('connected to NATS again');
      } else if (status.type === Events.Error) {
        this.#log.warn(`NATS refused something: ${status.data}`);
      }
    }
  }
}
