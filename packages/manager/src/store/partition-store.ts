import type { Redis } from 'ioredis';
import { decodeStored, encodeStored } from './encoding.ts';
import { FencedWrites } from './fenced-writes.ts';
import { keys } from './keys.ts';
import { readMap } from './read-map.ts';
import { DurableState, type SavedState, type StateChange } from './state.ts';

const REPLICA_WAIT_MS = 100;

/** A message that a step produced. */
export interface Outgoing {
  subject: string;
  data: Uint8Array;
  /** With an id it is stored in JetStream exactly once; without, it is sent at most once. */
  id?: string;
}

export interface Progress {
  /** The identity of the stream that the positions refer to. */
  stream: string;
  /** The last stream sequence whose effect is in hot state. */
  position: number;
  /** The same for cold state; never beyond `position`. */
  checkpoint: number;
  /** How many messages were processed up to `position`, and how many were set aside. */
  processed: number;
  setAside: number;
}

export interface Commit {
  progress: Progress;
  changes: StateChange[];
  outgoing: Outgoing[];
}

export interface Loaded {
  progress: Progress;
  state: SavedState;
  unpublished: Outgoing[];
}

export async function readProgress(redis: Redis, partition: string): Promise<Progress> {
  const stored = await redis.hgetall(keys.progress(partition));
  return {
    stream: stored.stream ?? '',
    position: Number(stored.position ?? 0),
    checkpoint: Number(stored.checkpoint ?? 0),
    processed: Number(stored.processed ?? 0),
    setAside: Number(stored.setAside ?? 0),
  };
}

/** One partition's place in Redis, writable for as long as `token` is its newest lease. */
export class PartitionStore {
  readonly #redis: Redis;
  readonly #partition: string;
  readonly #token: string;

  constructor(redis: Redis, partition: string, token: string) {
    this.#redis = redis;
    this.#partition = partition;
    this.#token = token;
  }

  async load(): Promise<Loaded> {
    const progress = await readProgress(this.#redis, this.#partition);
    const state: SavedState = new DurableState();
    for (const name of await this.#redis.smembers(keys.mapNames(this.#partition))) {
      state.set(name, await readMap(this.#redis, keys.map(this.#partition, name)));
    }
    const outbox = await this.#redis.lrangeBuffer(keys.outbox(this.#partition), 0, -1);
    return { progress, state, unpublished: outbox.map((bytes) => decodeStored<Outgoing>(bytes)) };
  }

  /** Stores state, position and outgoing messages in one step. Encodes before it returns. */
  commit({ progress, changes, outgoing }: Commit): Promise<void> {
    const partition = this.#partition;
    const writes = new FencedWrites();
    const hashes = new Map<string, string>();
    for (const { map, key, saved, expiresAtMs } of changes) {
      if (expiresAtMs !== undefined) {
        writes.push(keys.history(key), saved as Buffer, expiresAtMs);
        continue;
      }
      const hash = hashes.get(map) ?? keys.map(partition, map);
      hashes.set(map, hash);
      if (saved === undefined) writes.add('HDEL', hash, key);
      else writes.add('HSET', hash, key, encodeStored(saved));
    }
    for (const map of hashes.keys()) writes.add('SADD', keys.mapNames(partition), map);
    for (const message of outgoing.filter(({ id }) => id !== undefined)) {
      writes.add('RPUSH', keys.outbox(partition), encodeStored(message));
    }
    const position = Object.entries(progress).flatMap(([field, value]) => [field, String(value)]);
    writes.add('HSET', keys.progress(partition), ...position);
    return writes.send(this.#redis, partition, this.#token);
  }

  /**
   * Gives a replica a moment to catch up, so that a failover does not undo a step whose messages
   * have already gone out. A replica that is slow or gone does not stop the work.
   */
  async waitForReplica(): Promise<void> {
    const replication = await this.#redis.info('replication');
    if (replication.includes('state=online')) await this.#redis.wait(1, REPLICA_WAIT_MS);
  }

  /** Call when all that was committed has been published. */
  clearOutbox(): Promise<void> {
    const writes = new FencedWrites();
    writes.add('LTRIM', keys.outbox(this.#partition), '1', '0');
    return writes.send(this.#redis, this.#partition, this.#token);
  }
}
