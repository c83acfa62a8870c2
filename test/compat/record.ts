// Run by scripts/record-compat. It makes the fixture from a real run in the lab.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { PROBE, routerChain } from '@netverdict/lab';
import { decodeObservation, type Incident } from '@netverdict/proto';
import type { NatsConnection } from 'nats';
import { expect, test } from 'vitest';
import { Spool } from '../../packages/agent/src/delivery/spool.ts';
import { eventually, openLab, runCli, tempDir, type Watcher, watchLab } from '../kit/index.ts';
import { FAULT, FIXTURE, joinBus, toPlain, type WireMessage } from './fixture.ts';
import { readSurface } from './surface.ts';

const MIN_SPOOLED = 10;
/** Twice what the product promises to need for the topology. */
const LEARNING_MS = 30_000;

function shapeOf(value: unknown, depth: number): string {
  if (depth === 0 || typeof value !== 'object' || value === null) return '';
  const entries = Array.isArray(value) ? [['', value[0]]] : Object.entries(value);
  return entries.map(([key, item]) => `${key}(${shapeOf(item, depth - 1)})`).join();
}

/** Keeps the first message of each kind and shape. */
function recordMessages(bus: NatsConnection): Map<string, WireMessage> {
  const kept = new Map<string, WireMessage>();
  bus.subscribe('netverdict.>', {
    callback(_error, { subject, data }): void {
      const family = subject.split('.')[2];
      const bytes = Buffer.from(data);
      const decoded = family === 'observations' ? toPlain(decodeObservation(bytes)) : undefined;
      const isJson = !decoded && /^[[{]/.test(String(bytes));
      const value = isJson ? JSON.parse(String(bytes)) : decoded;
      const kind = `${family} ${value ? shapeOf(value, 3) : String(bytes).split(' ', 1)}`;
      if (!kept.has(kind)) kept.set(kind, { subject, base64: bytes.toString('base64'), decoded });
    },
  });
  return kept;
}

async function command(watcher: Watcher, ...args: string[]): Promise<void> {
  expect(await runCli([...args, '--url', watcher.url])).toMatchObject({ code: 0 });
}

function countSpooled(agents: string): number {
  const copy = tempDir();
  cpSync(join(agents, PROBE, 'spool'), copy, { recursive: true });
  return new Spool(copy).peek(Number.POSITIVE_INFINITY)?.records.length ?? 0;
}

/** Freezes the NATS server until the agent has a backlog, and then ends all as a crash would. */
async function crashWithBacklog({ process: up, dataDir }: Watcher): Promise<void> {
  const children = readFileSync(`/proc/${up.pid}/task/${up.pid}/children`, 'utf8')
    .trim()
    .split(' ');
  const nats = children.find((pid) => readFileSync(`/proc/${pid}/comm`, 'utf8').includes('nats'));
  process.kill(Number(nats), 'SIGSTOP');
  await eventually(() => countSpooled(join(dataDir, 'agents')) >= MIN_SPOOLED, { intervalMs: 500 });
  await up.stop('SIGKILL');
}

test('record stored data and wire messages', async () => {
  const folder = tempDir();
  const lab = await openLab(routerChain());
  const watcher = await watchLab(lab);
  const bus = await joinBus(lab, watcher);
  const messages = recordMessages(bus);
  await sleep(LEARNING_MS);

  await lab.faults.on(FAULT);
  const { id } = await eventually(async () => {
    const open = await watcher.incidents('open');
    expect(open).toMatchObject([{ affected: ['r3', 'srv-1', 'srv-2'], announced: true }]);
    return open[0] as Incident;
  });
  await command(watcher, 'incidents', 'ack', id);
  await command(watcher, 'incidents', 'comment', id, 'Zdroj vyměněn');
  await command(
    watcher,
    'silences',
    'add',
    '--device',
    'pc-1',
    '--for',
    '2h',
    '--comment',
    'Moved',
  );
  await command(watcher, 'ask', 'top-host', 'users', 'packets');
  // A clean stop writes the state that is otherwise saved only every few minutes.
  await watcher.restart('SIGTERM');
  const incidents = await watcher.incidents('open');
  await command(watcher, 'backup', join(folder, 'backup.gz'));
  await crashWithBacklog(watcher);

  cpSync(join(watcher.dataDir, 'agents'), join(folder, 'agents'), { recursive: true });
  const json = (value: unknown): string => `${JSON.stringify(value, null, 1)}\n`;
  const lines = [...messages.values()].map((message) => JSON.stringify(message));
  writeFileSync(join(folder, 'messages.json'), `[\n${lines.join(',\n')}\n]\n`);
  writeFileSync(
    join(folder, 'expected.json'),
    json({ incidents, spooled: countSpooled(join(folder, 'agents')) }),
  );
  writeFileSync(join(folder, 'surface.txt'), `${(await readSurface()).join('\n')}\n`);

  rmSync(FIXTURE, { recursive: true, force: true });
  mkdirSync(FIXTURE, { recursive: true });
  for (const name of readdirSync(folder))
    cpSync(join(folder, name), join(FIXTURE, name), { recursive: true });
}, 300_000);
