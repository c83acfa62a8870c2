import type { Redis } from 'ioredis';
import { keys } from './keys.ts';

/** Lua can pass on some 8,000 arguments at once. */
const MAX_ARGUMENTS = 1_000;

/**
 * KEYS: leases, then one for each command. ARGV: partition, token, then for each command its name,
 * its number of arguments and those. PUSH appends to a list, and takes the time at which a new list
 * expires.
 */
const FENCED_WRITE = `
local lease = redis.call('HGET', KEYS[1], ARGV[1])
if not lease or cjson.decode(lease).token ~= ARGV[2] then return 0 end
local at = 3
for index = 2, #KEYS do
  local command, key, first = ARGV[at], KEYS[index], at + 2
  at = first + tonumber(ARGV[at + 1])
  if command ~= 'PUSH' then
    redis.call(command, key, unpack(ARGV, first, at - 1))
  elseif redis.call('RPUSH', key, unpack(ARGV, first + 1, at - 1)) == at - first - 1 then
    redis.call('PEXPIREAT', key, ARGV[first])
  end
end
return 1`;

type Argument = string | Buffer;

interface Command {
  name: string;
  key: string;
  values: Argument[];
}

/** Another manager has taken the partition, so nothing was written. */
export class FencedError extends Error {
  override readonly name = 'FencedError';
}

/** Writes that take effect together, and only under a partition's newest lease. */
export class FencedWrites {
  readonly #commands: Command[] = [];
  readonly #lastByKey = new Map<string, Command>();

  /** For commands that take any number of values. Like ones on one key are sent as one. */
  add(name: string, key: string, ...values: Argument[]): void {
    this.#commandFor(name, key).values.push(...values);
  }

  /** Appends to a list, which expires at the given time if it is new. */
  push(list: string, item: Buffer, expiresAtMs: number): void {
    const { values } = this.#commandFor('PUSH', list);
    if (values.length === 0) values.push(String(expiresAtMs));
    values.push(item);
  }

  /** Throws a `FencedError` unless `token` is the partition's newest lease. */
  async send(redis: Redis, partition: string, token: string): Promise<void> {
    const all: Argument[] = [FENCED_WRITE, String(1 + this.#commands.length), keys.leases];
    for (const { key } of this.#commands) all.push(key);
    all.push(partition, token);
    for (const { name, values } of this.#commands) all.push(name, String(values.length), ...values);
    const accepted = await redis.call('EVAL', all);
    if (accepted !== 1) throw new FencedError('another manager has taken over');
  }

  #commandFor(name: string, key: string): Command {
    const last = this.#lastByKey.get(key);
    if (last?.name === name && last.values.length < MAX_ARGUMENTS) return last;
    const command = { name, key, values: [] };
    this.#commands.push(command);
    this.#lastByKey.set(key, command);
    return command;
  }
}
