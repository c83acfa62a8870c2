import type { StoredMessage } from '@netverdict/proto';
import type { Redis } from 'ioredis';
import { keys } from './keys.ts';

const MESSAGES_KEPT = 100;
const BYTES_KEPT = 4_096;

/** Keeps the start of a message that could not be processed, for whoever looks into it. */
export async function setAside(
  redis: Redis,
  message: StoredMessage,
  reason: string,
): Promise<void> {
  const { subject, sequence, storedMs, data } = message;
  const start = Buffer.from(data.subarray(0, BYTES_KEPT)).toString('base64');
  await redis
    .multi()
    .lpush(keys.setAside, JSON.stringify({ subject, sequence, storedMs, reason, start }))
    .ltrim(keys.setAside, 0, MESSAGES_KEPT - 1)
    .exec();
}
