import { connectRedis } from '@netverdict/manager';
import { connectBus, InputError, streams, type TlsMaterial } from '@netverdict/proto';
import { pino } from 'pino';
import { checkClockOffset } from './clock.ts';
import { type Finding, messageOf, ok, problem, warning } from './finding.ts';

type Redis = Awaited<ReturnType<typeof connectRedis>>;

const MEND_CONNECTION = 'check that it runs, and the address, password and --tls-* files';

function unreachable(check: string, error: unknown): Finding {
  if (error instanceof InputError) throw error;
  return problem(check, messageOf(error), MEND_CONNECTION);
}

/** An agent's account may not ask about streams, so only a manager's does. */
export async function checkNats(
  url: string,
  tls: TlsMaterial,
  isManager: boolean,
): Promise<Finding> {
  let connected = false;
  try {
    const bus = await connectBus({ url, tls, name: 'doctor', log: pino({ enabled: false }) });
    connected = true;
    try {
      if (isManager) await bus.describeStream(streams.observations);
    } finally {
      await bus.close();
    }
    return ok('NATS', isManager ? 'connected, and JetStream answers' : 'connected');
  } catch (error) {
    if (!connected) return unreachable('NATS', error);
    const mend = "start nats-server with --jetstream, and use a manager's account";
    return problem('NATS', `JetStream does not answer: ${messageOf(error)}`, mend);
  }
}

async function checkDurability(redis: Redis): Promise<Finding> {
  const info = await redis.info();
  const setting = (name: string): string | undefined =>
    new RegExp(`^${name}:(\\S+)`, 'm').exec(info)?.[1];
  if (setting('role') !== 'master') {
    return problem('Redis', 'this is a replica', 'name the primary, or its sentinels');
  }
  // The `volatile-` policies count too, since history is stored with a time to live.
  if (setting('maxmemory') !== '0' && setting('maxmemory_policy') !== 'noeviction') {
    const mend = 'set "maxmemory-policy noeviction" in redis.conf';
    return problem('Redis', 'it discards keys when its memory is full', mend);
  }
  if (setting('cluster_enabled') === '1') {
    return problem('Redis', 'Redis Cluster is not supported', 'use one primary, with Sentinels');
  }
  if (setting('aof_enabled') !== '1') {
    const mend = 'set "appendonly yes" and "appendfsync always" in redis.conf';
    return warning('Redis', 'a crash would lose the latest incidents', mend);
  }
  return ok('Redis', `${setting('redis_version')}, with an append-only file`);
}

async function measureOffsetMs(redis: Redis): Promise<number> {
  const askedMs = Date.now();
  const [seconds, microseconds] = await redis.time();
  const theirsMs = Number(seconds) * 1_000 + Number(microseconds) / 1_000;
  // Their reading was taken at some moment between the question and the answer.
  return Math.min(Math.max(theirsMs, askedMs), Date.now()) - theirsMs;
}

export async function checkRedis(url: string, tls: TlsMaterial): Promise<Finding[]> {
  let redis: Redis | undefined;
  try {
    redis = await connectRedis(url, pino({ enabled: false }), tls);
    return [await checkDurability(redis), checkClockOffset(await measureOffsetMs(redis))];
  } catch (error) {
    return [unreachable('Redis', error)];
  } finally {
    redis?.disconnect();
  }
}
