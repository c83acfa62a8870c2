import type { Redis } from 'ioredis';
import { keys } from '../store/keys.ts';

export const LEASE_MS = 5_000;

/** The right to run one partition. Times are by Redis's clock. */
export interface Lease {
  owner: string;
  /** Rises with every new lease, so that Redis can refuse an earlier owner's writes. */
  token: string;
  untilMs: number;
  /** When the owner last said that it was keeping up with its stream. */
  caughtUpMs: number;
  /** Messages that wait to be read. */
  lag?: number;
  /** The digest of the inventory that the owner works with. */
  inventory?: string;
}

export interface ClusterView {
  nowMs: number;
  managers: string[];
  /** Leases that have not run out, by partition. */
  leases: Record<string, Lease>;
}

export interface HeldLease {
  token: string;
  caughtUp: boolean;
  lag: number;
  inventory: string;
}

/**
 * Renews the caller's membership and leases, drops those it no longer names, and takes free ones up
 * to a fair share. Tokens follow the clock, so they also rise when a failover loses writes.
 */
const RENEW = `
local me, leaseMs = ARGV[1], tonumber(ARGV[2])
local partitions, held, leaving = cjson.decode(ARGV[3]), cjson.decode(ARGV[4]), ARGV[5] == 'leave'
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)

redis.call('ZREMRANGEBYSCORE', KEYS[1], '-inf', now)
if leaving then
  redis.call('ZREM', KEYS[1], me)
else
  redis.call('ZADD', KEYS[1], now + leaseMs, me)
end
local managers = redis.call('ZRANGE', KEYS[1], 0, -1)

local leases, free, owned = {}, {}, 0
local function store(name, lease)
  lease.untilMs = now + leaseMs
  redis.call('HSET', KEYS[2], name, cjson.encode(lease))
  leases[name] = lease
  owned = owned + 1
end

for _, name in ipairs(partitions) do
  local text = redis.call('HGET', KEYS[2], name)
  local lease = text and cjson.decode(text)
  if lease and held[name] and held[name].token == lease.token then
    if held[name].caughtUp then lease.caughtUpMs = now end
    lease.lag, lease.inventory = held[name].lag, held[name].inventory
    store(name, lease)
  elseif lease and lease.owner ~= me and lease.untilMs > now then
    leases[name] = lease
  else
    if lease and lease.owner == me then redis.call('HDEL', KEYS[2], name) end
    table.insert(free, name)
  end
end

local share = math.ceil(#partitions / math.max(#managers, tonumber(ARGV[6])))
for _, name in ipairs(free) do
  if leaving or owned >= share then break end
  local last = tonumber(redis.call('GET', KEYS[3]) or 0)
  local token = string.format('%.0f', math.max(now, last + 1))
  redis.call('SET', KEYS[3], token)
  store(name, { owner = me, token = token, caughtUpMs = 0 })
end
return { now, managers, cjson.encode(leases) }`;

export interface Renewal {
  manager: string;
  partitions: readonly string[];
  held: Record<string, HeldLease>;
  /** Gives up the membership and takes nothing new. */
  leaving: boolean;
  /** Free leases are shared out as if at least this many managers were there. */
  expectedManagers?: number;
}

export async function renewLeases(redis: Redis, renewal: Renewal): Promise<ClusterView> {
  const reply = await redis.eval(
    RENEW,
    3,
    keys.managers,
    keys.leases,
    keys.lastToken,
    renewal.manager,
    LEASE_MS,
    JSON.stringify(renewal.partitions),
    JSON.stringify(renewal.held),
    renewal.leaving ? 'leave' : 'stay',
    renewal.expectedManagers ?? 1,
  );
  const [nowMs, managers, leases] = reply as [number, string[], string];
  return { nowMs, managers, leases: JSON.parse(leases) };
}
