import { FORMAT_VERSION, type TlsMaterial } from '@netverdict/proto';
import { Redis } from 'ioredis';
import type { Logger } from 'pino';
import { keys } from './keys.ts';
import { parseRedisUrl } from './redis-url.ts';

const COMMAND_TIMEOUT_MS = 5_000;
const CONNECT_TIMEOUT_MS = 2_000;
const REDIAL_MS = 250;
/** Tells ioredis to dial again and fail the command. */
const RECONNECT = 1;

async function checkFormatVersion(redis: Redis): Promise<void> {
  await redis.setnx(keys.formatVersion, FORMAT_VERSION);
  const stored = Number(await redis.get(keys.formatVersion));
  if (stored !== FORMAT_VERSION) {
    throw new Error(`it holds data of format ${stored}, and this release reads ${FORMAT_VERSION}`);
  }
}

/** Commands fail at once while the server is away, so that nothing queues up behind it. */
export async function connectRedis(url: string, log: Logger, tls?: TlsMaterial): Promise<Redis> {
  const { options, label } = parseRedisUrl(url, tls);
  let started = false;
  const redis = new Redis({
    ...options,
    connectTimeout: CONNECT_TIMEOUT_MS,
    sentinelCommandTimeout: CONNECT_TIMEOUT_MS,
    sentinelRetryStrategy: (): number | null => (started ? REDIAL_MS : null),
    // How long a frozen primary may delay the move to the one that the Sentinels announce.
    disconnectTimeout: REDIAL_MS,
    lazyConnect: true,
    enableOfflineQueue: false,
    autoResendUnfulfilledCommands: false,
    maxRetriesPerRequest: 0,
    commandTimeout: COMMAND_TIMEOUT_MS,
    socketTimeout: COMMAND_TIMEOUT_MS,
    retryStrategy: (): number => REDIAL_MS,
    reconnectOnError: (error): false | 1 => error.message.includes('READONLY') && RECONNECT,
  });
  let lastError: string | undefined;
  redis.on('error', (error: Error) => {
    if (started && error.message !== lastError) log.warn(`Redis: ${error.message}`);
    lastError = error.message;
  });
  redis.on('ready', () => {
    if (started) log.info('connected to Redis again');
    lastError = undefined;
  });
  try {
    await redis.connect();
    await checkFormatVersion(redis);
  } catch (error) {
    redis.disconnect();
    const reason = lastError ?? (error as Error).message;
    throw new Error(`cannot use Redis at ${label}: ${reason}`);
  }
  started = true;
  return redis;
}
