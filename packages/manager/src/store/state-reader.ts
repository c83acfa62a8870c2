import { shardOf } from '@netverdict/proto';
import type { Redis } from 'ioredis';
import type { StateReader } from '../api/route-context.ts';
import { DECIDE, NOTIFY, SHARDS, shardName } from '../cluster/partition-names.ts';
import { decodeStored } from './encoding.ts';
import { keys } from './keys.ts';
import { readMap } from './read-map.ts';

export class RedisStateReader implements StateReader {
  readonly #redis: Redis;

  constructor(redis: Redis) {
    this.#redis = redis;
  }

  decided<Saved>(map: string): Promise<Map<string, Saved>> {
    return readMap(this.#redis, keys.map(DECIDE, map));
  }

  async decidedEntry<Saved>(map: string, key: string): Promise<Saved | undefined> {
    const bytes = await this.#redis.hgetBuffer(keys.map(DECIDE, map), key);
    return bytes === null ? undefined : decodeStored<Saved>(bytes);
  }

  notified<Saved>(map: string): Promise<Map<string, Saved>> {
    return readMap(this.#redis, keys.map(NOTIFY, map));
  }

  async evaluated<Saved>(map: string, deviceOrSegment?: string): Promise<Map<string, Saved>> {
    const shards = deviceOrSegment === undefined ? SHARDS : [shardName(shardOf(deviceOrSegment))];
    const parts = await Promise.all(
      shards.map((shard) => readMap<Saved>(this.#redis, keys.map(shard, map))),
    );
    return new Map(parts.flatMap((part) => [...part]));
  }
}
