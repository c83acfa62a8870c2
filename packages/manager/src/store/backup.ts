import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { createGunzip, gzipSync } from 'node:zlib';
import { FORMAT_VERSION, InputError } from '@netverdict/proto';
import type { Redis } from 'ioredis';
import { PARTITIONS } from '../cluster/partition-names.ts';
import { keys } from './keys.ts';

const ITEMS_PER_LINE = 200;
const KEYS_PER_STEP = 200;

/** A backup is gzipped JSON lines: a header, then these, then a trailer. Items are base64. */
interface BackupLine {
  backup?: number;
  end?: true;
  command?: WriteCommand;
  key?: string;
  items?: string[];
}

const WRITE_COMMANDS = ['HSET', 'RPUSH', 'SADD', 'PEXPIREAT'] as const;
type WriteCommand = (typeof WRITE_COMMANDS)[number];

/** Reads a partition in one step, so that its state, position and outbox fit together. */
const READ_PARTITION = `
local found = {
  { 'HSET', KEYS[1], redis.call('HGETALL', KEYS[1]) },
  { 'RPUSH', KEYS[2], redis.call('LRANGE', KEYS[2], 0, -1) },
}
local names = redis.call('SMEMBERS', KEYS[3])
table.insert(found, { 'SADD', KEYS[3], names })
for _, name in ipairs(names) do
  table.insert(found, { 'HSET', ARGV[1] .. name, redis.call('HGETALL', ARGV[1] .. name) })
end
return found`;

function* linesOf(command: string, key: string, items: Buffer[]): Generator<Buffer> {
  for (let start = 0; start < items.length; start += ITEMS_PER_LINE) {
    const part = items.slice(start, start + ITEMS_PER_LINE).map((item) => item.toString('base64'));
    yield packLine({ command: command as WriteCommand, key, items: part });
  }
}

/** Gzip members may simply follow one another. */
function packLine(line: BackupLine): Buffer {
  return gzipSync(`${JSON.stringify(line)}\n`);
}

async function* historyList(redis: Redis, key: string): AsyncGenerator<Buffer> {
  const [items, leftMs] = await Promise.all([redis.lrangeBuffer(key, 0, -1), redis.pttl(key)]);
  if (leftMs < 0) return;
  yield* linesOf('RPUSH', key, items);
  yield* linesOf('PEXPIREAT', key, [Buffer.from(String(Date.now() + leftMs))]);
}

async function findKeys(redis: Redis, prefix: string): Promise<string[]> {
  const scanned = await redis.scanStream({ match: `${prefix}*`, count: 1_000 }).toArray();
  return [...new Set<string>(scanned.flat())];
}

/** Safe while managers run. */
export async function* createBackup(redis: Redis): AsyncGenerator<Buffer> {
  yield packLine({ backup: FORMAT_VERSION });
  for (const partition of PARTITIONS) {
    const own = [keys.progress(partition), keys.outbox(partition), keys.mapNames(partition)];
    const reply = await redis.callBuffer(
      'EVAL',
      READ_PARTITION,
      own.length,
      ...own,
      keys.map(partition, ''),
    );
    for (const [command, key, items] of reply as [Buffer, Buffer, Buffer[]][]) {
      yield* linesOf(String(command), String(key), items);
    }
  }
  yield* linesOf('RPUSH', keys.audit, await redis.lrangeBuffer(keys.audit, 0, -1));
  for (const key of await findKeys(redis, keys.history(''))) yield* historyList(redis, key);
  for (const key of await findKeys(redis, keys.jobs)) {
    const fields = Object.entries(await redis.hgetallBuffer(key));
    const items = fields.flatMap(([field, value]) => [Buffer.from(field), value]);
    yield* linesOf('HSET', key, items);
  }
  yield packLine({ end: true });
}

function isWrite({ command, key, items }: BackupLine): boolean {
  const isOurs = typeof key === 'string' && key.startsWith(keys.prefix);
  return isOurs && WRITE_COMMANDS.some((known) => known === command) && Array.isArray(items);
}

/** Throws when the file cannot be read or unpacked to its very end. */
async function* unpackLines(source: Readable): AsyncGenerator<string> {
  const text = createGunzip();
  const lines = createInterface({ input: text });
  // An error that comes after the reader has given up must not end the process.
  text.on('error', () => undefined);
  source.on('error', (error) => text.destroy(error)).pipe(text);
  try {
    yield* lines;
  } finally {
    lines.close();
    source.destroy();
    text.destroy();
  }
}

async function* readWrites(
  source: Readable,
  fileName: string,
): AsyncGenerator<Required<BackupLine>> {
  let count = 0;
  let isWhole = false;
  try {
    for await (const json of unpackLines(source)) {
      const line: BackupLine = JSON.parse(json);
      if (++count === 1 && line.backup !== FORMAT_VERSION) throw new Error('unknown format');
      isWhole = line.end === true;
      if (count === 1 || isWhole) continue;
      if (!isWrite(line)) throw new Error('unknown entry');
      yield line as Required<BackupLine>;
    }
    if (!isWhole) throw new Error('it is cut off');
  } catch (error) {
    const reason = (error as Error).message;
    throw new InputError(`${fileName}: not a whole backup (after ${count} entries: ${reason})`);
  }
}

export interface RestoreOptions {
  fileName: string;
  open(): Readable;
  /** Replaces what Redis already holds. */
  replace: boolean;
}

/** Changes nothing unless the whole file is sound and no manager runs. */
export async function restoreBackup(redis: Redis, options: RestoreOptions): Promise<void> {
  const { fileName, open, replace } = options;
  for await (const _ of readWrites(open(), fileName));
  const [seconds] = await redis.time();
  if ((await redis.zcount(keys.managers, Number(seconds) * 1000, '+inf')) > 0) {
    throw new InputError('stop all managers before a restore');
  }
  const kept: string[] = [keys.formatVersion, keys.lastToken];
  const present = (await findKeys(redis, keys.prefix)).filter((key) => !kept.includes(key));
  if (present.length > 0 && !replace) {
    throw new InputError('Redis already holds data of Netverdict; use --replace to discard it');
  }
  while (present.length > 0) await redis.del(present.splice(-KEYS_PER_STEP));
  for await (const { command, key, items } of readWrites(open(), fileName)) {
    await redis.call(command, key, ...items.map((item) => Buffer.from(item, 'base64')));
  }
}
