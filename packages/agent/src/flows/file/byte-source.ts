import { closeSync, fstatSync, openSync, read, readSync } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { promisify } from 'node:util';
import { constants, createGunzip } from 'node:zlib';

const STDIN = 0;
const GZIP_MAGIC = Buffer.from([0x1f, 0x8b]);
const GZIP_CHUNK_BYTES = 256 << 10;
const readAsync = promisify(read);

/** Fills the start of `target` and resolves with the number of bytes, which is 0 at the end. */
export type ReadBytes = (target: Buffer) => Promise<number>;

/** Lends `use` the content of a file, a pipe or (for `-`) standard input, with gzip undone. */
export async function withBytesOf<Result>(
  path: string,
  use: (readBytes: ReadBytes) => Promise<Result>,
): Promise<Result> {
  const descriptor = path === '-' ? STDIN : openSync(path, 'r');
  // Handing each block of a plain file to another thread would cost more than reading it.
  const readFile: ReadBytes = fstatSync(descriptor).isFile()
    ? async (target): Promise<number> => readSync(descriptor, target)
    : async (target): Promise<number> =>
        (await readAsync(descriptor, target, 0, target.length, null)).bytesRead;
  try {
    const magic = await readUpTo(GZIP_MAGIC.length, readFile);
    const readAll = startingWith(magic, readFile);
    return await (magic.equals(GZIP_MAGIC) ? withGunzip(readAll, use) : use(readAll));
  } finally {
    if (descriptor !== STDIN) closeSync(descriptor);
  }
}

/** Gives fewer bytes only at the end. */
export async function readUpTo(count: number, readBytes: ReadBytes): Promise<Buffer> {
  const bytes = Buffer.alloc(count);
  let filled = 0;
  while (filled < count) {
    const added = await readBytes(bytes.subarray(filled));
    if (added === 0) break;
    filled += added;
  }
  return bytes.subarray(0, filled);
}

/** Puts back bytes that were read ahead. */
export function startingWith(start: Buffer, readRest: ReadBytes): ReadBytes {
  let unread = start;
  return async (target) => {
    if (unread.length === 0) return readRest(target);
    const copied = unread.copy(target);
    unread = unread.subarray(copied);
    return copied;
  };
}

async function* chunksOf(readBytes: ReadBytes): AsyncGenerator<Buffer> {
  for (;;) {
    const chunk = await readUpTo(GZIP_CHUNK_BYTES, readBytes);
    if (chunk.length === 0) return;
    yield chunk;
  }
}

async function withGunzip<Result>(
  readCompressed: ReadBytes,
  use: (readBytes: ReadBytes) => Promise<Result>,
): Promise<Result> {
  // With this flush a file that is cut off gives all that it holds, rather than an error.
  const gunzip = createGunzip({ chunkSize: GZIP_CHUNK_BYTES, finishFlush: constants.Z_SYNC_FLUSH });
  // Errors reach the reader of `gunzip`.
  pipeline(Readable.from(chunksOf(readCompressed)), gunzip, () => undefined);
  const chunks: AsyncIterator<Buffer> = gunzip[Symbol.asyncIterator]();
  let unread: Buffer = Buffer.alloc(0);
  try {
    return await use(async (target) => {
      if (unread.length === 0) unread = (await chunks.next()).value ?? unread;
      const copied = unread.copy(target);
      unread = unread.subarray(copied);
      return copied;
    });
  } finally {
    gunzip.destroy();
  }
}
