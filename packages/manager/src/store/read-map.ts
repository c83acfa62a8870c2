import type { Redis } from 'ioredis';
import { decodeStored } from './encoding.ts';

/** A field of detector state has 19 kB, and all shards may load at once. */
const FIELDS_PER_STEP = 100;

/** Reads a state map in steps, so that a large one does not hold Redis up. */
export async function readMap<Saved>(redis: Redis, key: string): Promise<Map<string, Saved>> {
  const map = new Map<string, Saved>();
  let cursor = '0';
  do {
    const [next, items] = await redis.hscanBuffer(key, cursor, 'COUNT', FIELDS_PER_STEP);
    for (let index = 0; index < items.length; index += 2) {
      map.set(String(items[index]), decodeStored(items[index + 1] as Buffer));
    }
    cursor = next.toString();
  } while (cursor !== '0');
  return map;
}
