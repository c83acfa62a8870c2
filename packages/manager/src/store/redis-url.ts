import { InputError, type TlsMaterial } from '@netverdict/proto';
import type { RedisOptions } from 'ioredis';

const REDIS_PORT = 6379;
const SENTINEL_PORT = 26379;
const REDIS_URL = /^(rediss?)(\+sentinel)?:\/\/(?:(.*)@)?([^/@?]+)(?:\/([^/?]*))?$/;

const EXPECTED =
  'the Redis URL must look like redis://:password@host:6379 or ' +
  'redis+sentinel://:password@host1:26379,host2:26379/primary-name (rediss for TLS)';

export interface RedisTarget {
  options: RedisOptions;
  /** For messages; it holds no password. */
  label: string;
}

function readUrl(url: string, tlsMaterial: TlsMaterial | undefined): RedisTarget {
  const [, scheme, viaSentinel, login = '', label = '', path = ''] = REDIS_URL.exec(url) ?? [];
  if (label === '') throw new Error('no server');
  const servers = label.split(',').map((server) => new URL(`redis://${login}@${server}`));
  const addresses = servers.map(({ hostname, port }) => ({
    host: hostname.replace(/^\[(.*)\]$/, '$1'),
    port: Number(port || (viaSentinel ? SENTINEL_PORT : REDIS_PORT)),
  }));
  const username = decodeURIComponent(servers[0]?.username ?? '') || undefined;
  const password = decodeURIComponent(servers[0]?.password ?? '') || undefined;
  const tls = scheme === 'rediss' ? { ...tlsMaterial } : undefined;
  if (!viaSentinel) {
    if (addresses.length > 1 || !/^\d*$/.test(path)) throw new Error('not a single server');
    return { label, options: { ...addresses[0], username, password, tls, db: Number(path) } };
  }
  if (path === '') throw new Error('no name of a primary');
  const sentinel = {
    sentinels: addresses,
    name: decodeURIComponent(path),
    sentinelUsername: username,
    sentinelPassword: password,
    sentinelTLS: tls,
    enableTLSForSentinelMode: tls !== undefined,
    failoverDetector: true,
  };
  return { label, options: { ...sentinel, username, password, tls } };
}

/** Sentinels take the same password as the servers they watch. */
export function parseRedisUrl(url: string, tls?: TlsMaterial): RedisTarget {
  try {
    return readUrl(url, tls);
  } catch {
    // The cause would repeat the URL, password and all.
    throw new InputError(EXPECTED);
  }
}
