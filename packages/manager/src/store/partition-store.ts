import type { Redis } from 'ioredis';
import { decodeStored, encodeStored } from './encoding.ts';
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

/** Another manager has taken the partition, so nothing was written. */
export class FencedError extends Error {
  override readonly name = 'FencedError';
}

/**
 * KEYS: leases, then the keys written to. ARGV: partition, token, then four values per write:
 * command, position in KEYS, field or member, value (empty for none). PUSH appends to a list,
 * and takes the time at which a new list expires.
 */
const FENCED_WRITE = `
local lease = redis.call('HGET', KEYS[1], ARGV[1])
if not lease or cjson.decode(lease).token ~= ARGV[2] then return 0 end
for i = 3, #ARGV, 4 do
  local command, key = ARGV[i], KEYS[tonumber(ARGV[i + 1])]
  if command == 'PUSH' then
    if redis.call('RPUSH', key, ARGV[i + 2]) == 1 then redis.call('PEXPIREAT', key, ARGV[i + 3]) end
  elseif ARGV[i + 3] == '' and command ~= 'HSET' then
    redis.call(command, key, ARGV[i + 2])
  else
    redis.call(command, key, ARGV[i + 2], ARGV[i + 3])
  end
end
return 1`;

type Write = [command: string, key: string, first: string | Buffer, second?: string | Buffer];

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
    const writes: Write[] = [];
    const maps = new Set<string>();
    for (const { map, key, saved, expiresAtMs } of changes) {
      if (expiresAtMs !== undefined) {
        writes.push(['PUSH', keys.history(key), saved as Buffer, String(expiresAtMs)]);
        continue;
      }
      maps.add(map);
      const hash = keys.map(partition, map);
      writes.push(
        saved === undefined ? ['HDEL', hash, key] : ['HSET', hash, key, encodeStored(saved)],
      );
    }
    for (const map of maps) writes.push(['SADD', keys.mapNames(partition), map]);
    for (const message of outgoing.filter(({ id }) => id !== undefined)) {
      writes.push(['RPUSH', keys.outbox(partition), encodeStored(message)]);
    }
    for (const [field, value] of Object.entries(progress)) {
      writes.push(['HSET', keys.progress(partition), field, String(value)]);
    }
    return this.#write(writes);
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
    return this.#write([['LTRIM', keys.outbox(this.#partition), '1', '0']]);
  }

  async #write(writes: Write[]): Promise<void> {
    const touched = [keys.leases, ...new Set(writes.map(([, key]) => key))];
    const positions = new Map(touched.map((key, index) => [key, index + 1]));
    const values = writes.flatMap(([command, key, first, second = '']) => [
      command,
      positions.get(key) as number,
      first,
      second,
    ]);
    const header = [FENCED_WRITE, touched.length, ...touched, this.#partition, this.#token];
    const accepted = await this.#redis.call('EVAL', [...header, ...values]);
    if (accepted !== 1) throw new FencedError('another manager has taken over');
  }
}
