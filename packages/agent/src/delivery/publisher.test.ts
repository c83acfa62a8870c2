import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pino } from 'pino';
import { expect, it, onTestFinished } from 'vitest';
import { Publisher } from './publisher.ts';
import { Spool } from './spool.ts';

it('sends again only what was not acknowledged', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'publisher-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const spool = new Spool(folder);
  for (const id of ['a', 'b', 'c']) spool.push({ id, shard: 1, payload: Buffer.from(id) });
  const abort = new AbortController();
  const sent = [];
  async function append(_subject, _payload, id) {
    if (sent.push(id) === 2) throw new Error('TIMEOUT');
    if (id === 'c') abort.abort();
  }
  await new Publisher('hq-1', spool, pino({ level: 'silent' })).run({ append }, abort.signal);
  expect(sent).toEqual(['a', 'b', 'b', 'c']);
});
