import { connectRedis, type Status } from '@netverdict/manager';
import {
  ANY,
  decodeObservation,
  type Incident,
  inboxOf,
  senderOf,
  streams,
  subjects,
} from '@netverdict/proto';
import type { Redis } from 'ioredis';
import { connect, type JetStreamManager, type NatsConnection, type StreamInfo } from 'nats';
import { pino } from 'pino';
import type { Lease } from '../../packages/manager/src/cluster/leases.ts';
import { shardName } from '../../packages/manager/src/cluster/partition-names.ts';
import { keys } from '../../packages/manager/src/store/keys.ts';
import { HOST, type Installation } from '../deploy/servers.ts';
import { cleanUpLater, eventually } from '../kit/index.ts';
import type { StoredObservation } from './checker.ts';

const REPLY_TIMEOUT_MS = 2_000;
const READS_AT_ONCE = 100;

/** Looks at the servers and the API from outside, and changes nothing. */
export class Witness {
  /** The id of each observation that an agent was seen to send, stored or not. */
  readonly sent = new Set<string>();
  readonly #jetStream: JetStreamManager;
  readonly #redis: Redis;
  readonly #urls: string[];

  private constructor(
    nats: NatsConnection,
    jetStream: JetStreamManager,
    redis: Redis,
    urls: string[],
  ) {
    this.#jetStream = jetStream;
    this.#redis = redis;
    this.#urls = urls;
    nats.subscribe(subjects.observations(ANY, ANY), {
      callback: (_error, { headers }): void =>
        void this.sent.add(headers?.get('Nats-Msg-Id') ?? ''),
    });
  }

  static async start(
    installation: Installation,
    natsPorts: number[],
    redisUrl: string,
    urls: string[],
  ): Promise<Witness> {
    const tls = { ca: installation.tls.ca, host: HOST };
    const nats = await connect({
      servers: natsPorts.map((port) => `${HOST}:${port}`),
      ...installation.login('manager'),
      tls,
      inboxPrefix: inboxOf('manager'),
      maxReconnectAttempts: -1,
    });
    cleanUpLater(() => nats.close());
    const redis = await connectRedis(redisUrl, pino({ level: 'silent' }), installation.tls);
    cleanUpLater(() => redis.disconnect());
    const jetStream = await nats.jetstreamManager({ timeout: REPLY_TIMEOUT_MS, checkAPI: false });
    return new Witness(nats, jetStream, redis, urls);
  }

  /** Asks whichever manager answers. */
  async #get<Reply>(path: string): Promise<Reply> {
    const replies = this.#urls.map(async (url) => {
      const signal = AbortSignal.timeout(REPLY_TIMEOUT_MS);
      const reply = await fetch(`${url}/api/v1${path}`, { signal });
      if (!reply.ok) throw new Error(await reply.text());
      return (await reply.json()) as Reply;
    });
    return Promise.any(replies);
  }

  status(): Promise<Status> {
    return this.#get('/status');
  }

  async incidents(): Promise<Incident[]> {
    const all = new Map<string, Incident>();
    for (const state of ['open', 'cleared']) {
      const { incidents } = await this.#get<{ incidents: Incident[] }>(`/incidents?state=${state}`);
      for (const incident of incidents) all.set(incident.id, incident);
    }
    return [...all.values()];
  }

  async leases(): Promise<Map<string, Lease>> {
    const stored = Object.entries(await this.#redis.hgetall(keys.leases));
    return new Map(stored.map(([partition, text]) => [partition, JSON.parse(text)]));
  }

  /** The primary's port, and how many replicas follow it. */
  async redisPrimary(): Promise<{ port: number; replicas: number }> {
    const info = await this.#redis.info();
    if (!info.includes('role:master')) throw new Error('not connected to the primary');
    const replicas = info.split('state=online').length - 1;
    return { port: Number(/^tcp_port:(\d+)/m.exec(info)?.[1]), replicas };
  }

  stream(name: string): Promise<StreamInfo> {
    return this.#jetStream.streams.info(name);
  }

  async storedObservations(): Promise<StoredObservation[]> {
    const { state } = await eventually(() => this.stream(streams.observations));
    const stored: StoredObservation[] = [];
    while (stored.length < state.last_seq) {
      const length = Math.min(READS_AT_ONCE, state.last_seq - stored.length);
      const reads = Array.from({ length }, (_, index) => this.#read(stored.length + index + 1));
      stored.push(...(await Promise.all(reads)));
    }
    return stored;
  }

  async #read(sequence: number): Promise<StoredObservation> {
    const { subject, header, data, time } = await eventually(() =>
      this.#jetStream.streams.getMessage(streams.observations, { seq: sequence }),
    );
    return {
      sequence,
      id: header.get('Nats-Msg-Id'),
      partition: shardName(Number(subject.split('.')[3])),
      agent: senderOf(subject),
      storedMs: time.getTime(),
      isHeartbeat: decodeObservation(data).type === 'heartbeat',
    };
  }
}
