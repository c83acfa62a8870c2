import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { restoreBackup } from './backup.ts';
import { keys } from './keys.ts';

const write = { command: 'RPUSH', key: keys.audit, items: ['YQ=='] };
const lines = [{ backup: 1 }, ...Array(200).fill(write), { end: true }];
const whole = Buffer.concat(lines.map((line) => gzipSync(`${JSON.stringify(line)}\n`)));
const redis = { time: () => Promise.reject(new Error('reached Redis')) };

const restore = (open: () => Readable) =>
  restoreBackup(redis, { fileName: 'monday.gz', open, replace: false });

test('a backup that is cut off anywhere near its end is refused before Redis is touched', async () => {
  await expect(restore(() => Readable.from([whole]))).rejects.toThrow('reached Redis');
  for (let missing = 1; missing <= 50; missing++) {
    const open = () => Readable.from([whole.subarray(0, -missing)]);
    await expect(restore(open), `${missing} bytes`).rejects.toThrow(
      'monday.gz: not a whole backup',
    );
  }
});

test('a file that cannot be read is refused with the cause', async () => {
  await expect(restore(() => createReadStream(import.meta.dirname))).rejects.toThrow('EISDIR');
});
