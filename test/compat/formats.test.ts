import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { PROBE, routerChain } from '@netverdict/lab';
import type { Status } from '@netverdict/manager';
import { decodeObservation, type Incident, parseKqml, printKqml } from '@netverdict/proto';
import { expect, test } from 'vitest';
import { Spool } from '../../packages/agent/src/delivery/spool.ts';
import { eventually, needsLab, openLab, runCli, tempDir, watchLab } from '../kit/index.ts';
import { FAULT, FIXTURE, fixtureJson, joinBus, toPlain, type WireMessage } from './fixture.ts';

const messages = fixtureJson<WireMessage[]>('messages.json');
const expected = fixtureJson<{ incidents: Incident[]; spooled: number }>('expected.json');

const bytesOf = ({ base64 }: WireMessage) => Buffer.from(base64, 'base64');
const family = (name: string) => messages.filter(({ subject }) => subject.split('.')[2] === name);

function copyAgents(dataDir: string) {
  cpSync(join(FIXTURE, 'agents'), join(dataDir, 'agents'), { recursive: true });
  return join(dataDir, 'agents', PROBE, 'spool');
}

test('observations mean what they meant', () => {
  const observations = family('observations');
  const decoded = observations.map((message) => decodeObservation(bytesOf(message)));
  expect(toPlain(decoded)).toMatchObject(observations.map((message) => message.decoded));
  const types = decoded.map(({ type }) => type);
  expect(types).toEqual(expect.arrayContaining(['heartbeat', 'ping', 'snmp', 'flows']));
});

test('KQML messages are read without loss', () => {
  const texts = family('kqml').map((message) => String(bytesOf(message)));
  expect(texts.length).toBeGreaterThan(1);
  expect(texts.map((text) => printKqml(parseKqml(text)))).toEqual(texts);
});

test('the spool gives up all its records', () => {
  const { records } = new Spool(copyAgents(tempDir())).peek(Number.POSITIVE_INFINITY)!;
  expect(records.map(({ payload }) => decodeObservation(payload))).toHaveLength(expected.spooled);
});

test.runIf(needsLab())('this release carries on from the recorded state', async () => {
  const dataDir = tempDir();
  const restore = await runCli(['restore', join(FIXTURE, 'backup.gz'), '--data', dataDir]);
  expect(restore).toMatchObject({ code: 0 });
  copyAgents(dataDir);
  const lab = await openLab(routerChain());
  await lab.faults.on(FAULT);
  const watcher = await watchLab(lab, { dataDir });
  const status = () => watcher.get<Status>('/status');
  await eventually(async () => expect(await status()).toMatchObject({ problems: [] }));

  const [{ id, openedAt, cause, affected, acknowledged, comments }] = expected.incidents;
  const lasting = { id, openedAt, cause, affected, acknowledged, comments };
  // The new lab's routers have just started, which is rightly an incident of its own.
  const isOutage = (incident: Incident) => incident.cause.kind === FAULT.kind;
  expect((await watcher.incidents('open')).filter(isOutage)).toMatchObject([lasting]);

  await lab.faults.allOff();
  const heard = () => watcher.notifications().filter(({ incident }) => isOutage(incident));
  await eventually(() => heard().length > 0);
  expect(heard()).toMatchObject([{ event: 'cleared', incident: { id } }]);
  // Subscribers still find in an event each key that they found then.
  const then = JSON.parse(String(bytesOf(family('incidents')[0]!)));
  const now = Object.keys(heard()[0]!.incident);
  expect(now).toEqual(expect.arrayContaining(Object.keys(then.incident)));

  // One stage after the other takes its recorded messages, and sets none aside.
  const stream = (await joinBus(lab, watcher)).jetstream({ timeout: 60_000 });
  const before = await status();
  for (const message of ['observations', 'symptoms', 'incidents'].flatMap(family)) {
    await stream.publish(message.subject, bytesOf(message));
  }
  const told = ({ partitions }: Status) =>
    partitions.find(({ name }) => name === 'notify')!.processed;
  await eventually(async () => {
    const after = await status();
    expect(told(after)).toBeGreaterThanOrEqual(told(before) + family('incidents').length);
    expect(after.partitions.filter(({ lag, setAside }) => lag !== 0 || setAside > 0)).toEqual([]);
  });
  expect(watcher.process.stderr).not.toMatch(/Z error /);
});
