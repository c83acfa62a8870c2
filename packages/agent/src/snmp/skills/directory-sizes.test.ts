import { randomBytes } from 'node:crypto';
import { linkSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { directorySizes } from './directory-sizes.ts';

test('directories are ranked at depth 3, each file once, within the limits', async () => {
  const root = mkdtempSync(join(tmpdir(), 'netverdict-sizes-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  mkdirSync(join(root, 'var/lib/db/deep/deeper'), { recursive: true });
  mkdirSync(join(root, 'home'));
  writeFileSync(join(root, 'var/lib/db/deep/deeper/table'), randomBytes(3 << 20));
  writeFileSync(join(root, 'home/notes'), randomBytes(1 << 20));
  linkSync(join(root, 'home/notes'), join(root, 'home/again'));
  symlinkSync(root, join(root, 'home/loop'));

  const scan = async (maxEntries: number) =>
    (await directorySizes(root, { maxEntries, maxMs: 60_000 })).map(
      ([path, bytes]) => `${relative(root, path)} ${Math.round(bytes / 2 ** 20)}`,
    );
  expect(await scan(100)).toEqual(['var/lib/db 3', 'home 1']);
  expect(await scan(6)).toEqual(['home 1']);
});
