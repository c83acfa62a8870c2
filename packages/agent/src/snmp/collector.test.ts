import { randomBytes } from 'node:crypto';
import { mkdtempSync, readdirSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type SnmpPoll, unpackColumn } from '@netverdict/proto';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { SlowSchedule } from './slow-schedule.ts';
import { FakeAgent, type Fault, IF, IFX, switchMib, UPTIME } from './testing/fake-agent.ts';
import { counter64, integer, objectId, Pdu, text, ticks, type Value } from './testing/messages.ts';
import { deviceAt, RunningCollector, until } from './testing/run-collector.ts';

function column(poll: SnmpPoll | undefined, name: string) {
  const table = poll?.tables[0];
  const found = table?.columns.find((candidate) => candidate.name === name);
  return (
    found && Object.fromEntries(unpackColumn(found).map((cell, row) => [table!.rows[row], cell]))
  );
}

async function watch(agent: FakeAgent, settings = {}) {
  return new RunningCollector({ devices: [deviceAt('sw', agent.target)], ...settings });
}

describe('slow tables', () => {
  function readOn(schedule: SlowSchedule, polls: number) {
    return Array.from({ length: polls }, (_, poll) => poll).filter(() => {
      schedule.countPoll();
      const isDue = schedule.isDue(0);
      if (isDue) schedule.started();
      return isDue;
    });
  }

  test('are read often after a start, a port change or a restart, and rarely otherwise', () => {
    const schedule = new SlowSchedule(15);
    expect(readOn(schedule, 50)).toEqual([0, 1, 2, 3, 5, 7, 11, 19, 34, 49]);
    schedule.portChanged();
    expect(readOn(schedule, 30)).toEqual([0, 2, 6, 14, 29]);
    schedule.deviceRestarted();
    expect(readOn(schedule, 4)).toEqual([0, 1, 2, 3]);
  });

  test('show a neighbour that comes up late', async () => {
    const agent = await FakeAgent.start(switchMib(2));
    const running = await watch(agent);
    expect((await running.nextPoll((poll) => poll.facts)).facts?.neighbors).toEqual([]);
    agent.update({ '1.0.8802.1.1.2.1.4.1.1.9.0.101.1': text('late') });
    const { facts } = await running.nextPoll((poll) => poll.facts?.neighbors.length);
    expect(facts?.neighbors).toMatchObject([{ interface: 'p1', sysName: 'late' }]);
  });
});

test('after a restart, counters follow the names of renumbered ports', async () => {
  const agent = await FakeAgent.start(switchMib(2));
  const running = await watch(agent, { intervalMs: 60_000 });
  await running.nextPoll();
  agent.update({
    [UPTIME]: ticks(100),
    [`${IFX}.1.101`]: text('p2'),
    [`${IFX}.1.102`]: text('p1'),
  });
  agent.update({ [`${IF}.8.101`]: integer(2) });
  expect(column(await running.collector.pollSoon('sw'), 'operStatus')).toEqual({ p2: 2n, p1: 1n });
});

test("the poll that sees a restart has the machine's own uptime", async () => {
  const agent = await FakeAgent.start({ ...switchMib(2), '1.3.6.1.2.1.25.1.1.0': ticks(9e6) });
  const running = await watch(agent, { intervalMs: 60_000 });
  await running.nextPoll();
  agent.update({ [UPTIME]: ticks(100) });
  expect((await running.collector.pollSoon('sw'))?.tables).toMatchObject([
    { name: 'interface' },
    { name: 'host', columns: [{ name: 'hostUptimeSeconds/100' }] },
  ]);
});

test('32-bit counters are read only where the 64-bit ones fall short', async () => {
  const whole = await watch(await FakeAgent.start(switchMib(2)));
  const stuck = await watch(
    await FakeAgent.start({ ...switchMib(2), [`${IFX}.6.102`]: counter64(0) }),
  );
  const lean = await whole.nextPoll(
    (poll) => column(poll, 'inOctets') && !column(poll, 'inOctets32'),
  );
  expect(column(lean, 'inOctets')).toEqual({ p1: 1_000n, p2: 2_000n });
  const counted = stuck.polls.filter((poll) => column(poll, 'inOctets'));
  for (const poll of counted)
    expect(column(poll, 'inOctets32')).toEqual({ p1: 1_000n, p2: 2_000n });
  expect(counted.length).toBeGreaterThan(0);
});

test('a work-around is shown, and remembered over a restart', async () => {
  const noBulk: Fault = ({ type }, reply) =>
    type === Pdu.getBulk ? { ...reply, fields: [5, 0] } : reply;
  const agent = await FakeAgent.start(switchMib(2), noBulk);
  const first = await watch(agent, { intervalMs: 60_000 });
  expect((await first.nextPoll()).quirks).toEqual(['does not answer GETBULK; using GETNEXT']);
  await first.stop();

  agent.requests.length = 0;
  const second = await watch(agent, { intervalMs: 60_000, stateDir: first.stateDir });
  expect((await second.nextPoll()).status).toBe('ok');
  expect(agent.requests.map(({ type }) => type)).not.toContain(Pdu.getBulk);
  await second.stop();

  for (const file of readdirSync(first.stateDir)) writeFileSync(join(first.stateDir, file), 'junk');
  const third = await watch(agent, { intervalMs: 60_000, stateDir: first.stateDir });
  expect((await third.nextPoll()).status).toBe('ok');
});

test('a slow device gets one request at a time, is reported, and holds up no other', async () => {
  let [open, mostOpen] = [0, 0];
  const slow = await FakeAgent.start(switchMib(2), async (_, reply) => {
    mostOpen = Math.max(mostOpen, ++open);
    await sleep(150);
    open--;
    return reply;
  });
  const quick = await FakeAgent.start(switchMib(2));
  const devices = [deviceAt('slow', slow.target), deviceAt('quick', quick.target)];
  const running = new RunningCollector({ devices, options: { timeout: '10s' } });
  const poll = await running.nextPoll(({ device }) => device === 'slow');
  expect(poll).toMatchObject({ status: 'ok', quirks: ['a poll takes longer than the interval'] });
  expect(running.problem).toMatch(/polls take longer than the interval: .*slow/);
  expect(running.polls[0]?.device).toBe('quick');
  expect(mostOpen).toBe(1);
});

test('a poll that would never end is cut off at its deadline', async () => {
  let row = 0;
  const endless = await FakeAgent.start(switchMib(1), async ({ type }, reply) => {
    await sleep(5);
    return type === Pdu.get ? reply : { ...reply, bindings: [[`${IF}.8.${++row}`, integer(1)]] };
  });
  const running = await watch(endless, { options: { timeout: '200ms', retries: 0 } });
  // On a busy machine a request of an earlier poll may time out first.
  const cutOff = 'incomplete: the device is too slow to read in time';
  const poll = await running.nextPoll(({ problem }) => problem === cutOff);
  expect(poll).toMatchObject({ status: 'ok', tables: [{ partial: true }] });
});

test('a silent device is polled on, and is back as soon as it answers', async () => {
  const agent = await FakeAgent.start(switchMib(1), () => undefined);
  const running = await watch(agent, { options: { timeout: '100ms', retries: 1 } });
  expect(await running.nextPoll()).toMatchObject({ status: 'timeout', tables: [] });
  expect(agent.requests.length).toBeGreaterThanOrEqual(2);
  agent.fault = undefined;
  expect((await running.nextPoll(({ status }) => status === 'ok')).tables[0]?.rows).toEqual(['p1']);
});

test('a missing credential is shown, and stops only its own devices', async () => {
  const { target } = await FakeAgent.start(switchMib(1));
  const devices = [{ ...deviceAt('a', target), snmp: 'toString' }, deviceAt('b', target)];
  const running = new RunningCollector({ devices, intervalMs: 60_000 });
  expect((await running.nextPoll()).device).toBe('b');
  expect(running.problem).toBe('credential toString is not defined on this agent: a');
});

describe('skills', () => {
  test('port-status polls at once, emits the poll, and shares it between askers', async () => {
    const agent = await FakeAgent.start(switchMib(2));
    const running = await watch(agent, { intervalMs: 60_000 });
    await running.nextPoll((poll) => poll.facts);
    agent.update({ [`${IF}.8.102`]: integer(7) });
    const before = running.polls.length;
    const answers = await Promise.all([1, 2, 3].map(() => running.ask('port-status', 'sw')));
    expect(answers[2]).toEqual([
      ['p2', 'lowerLayerDown', 'up'],
      ['p1', 'up', 'up'],
    ]);
    expect(running.polls.slice(before).map((poll) => column(poll, 'operStatus')?.p2)).toEqual([7n]);
    await expect(running.ask('port-status', 'other')).rejects.toThrow('not polled by this agent');
  });

  test('mac-port reads the forwarding table as it is now', async () => {
    const agent = await FakeAgent.start(switchMib(2));
    const running = await watch(agent, { intervalMs: 60_000 });
    await running.nextPoll((poll) => poll.facts);
    agent.update({
      '1.3.6.1.2.1.17.1.4.1.2.3': integer(102),
      '1.3.6.1.2.1.17.7.1.2.2.1.2.10.2.0.0.0.0.171': integer(3),
    });
    expect(await running.ask('mac-port', 'sw', '0200.0000.00AB')).toEqual([['p2', 10]]);
    expect(await running.ask('mac-port', 'sw', '02:00:00:00:00:01')).toEqual([]);
    await expect(running.ask('mac-port', 'sw', 'server')).rejects.toThrow('not a MAC address');
  });

  test('large-directory scans a reported mount point only if it is the same file system', async () => {
    const mount = mkdtempSync(join(tmpdir(), 'netverdict-mount-'));
    onTestFinished(() => rmSync(mount, { recursive: true }));
    writeFileSync(join(mount, 'log'), randomBytes(65_536));
    const { blocks, bsize } = statfsSync(mount);
    const mib = switchMib(1);
    const disks = { [mount]: Math.round((blocks * bsize) / 2 ** 20), [tmpdir()]: 1 };
    Object.entries(disks).forEach(([path, megabytes], row) => {
      const cells = [
        objectId('1.3.6.1.2.1.25.2.1.4'),
        text(path),
        ...[2 ** 20, megabytes, 1].map(integer),
      ];
      for (const [arc, cell] of cells.entries())
        mib[`1.3.6.1.2.1.25.2.3.1.${arc + 2}.${row}`] = cell;
    });
    const running = await watch(await FakeAgent.start(mib));
    await running.nextPoll(({ tables }) => tables.some(({ name }) => name === 'storage'));
    expect(await running.ask('large-directory', 'sw', mount)).toEqual([[mount, 65_536]]);
    await expect(running.ask('large-directory', 'sw', tmpdir())).rejects.toThrow('cannot see');
    await expect(running.ask('large-directory', 'sw', '/etc')).rejects.toThrow('no mount point');
  });

  test('top-process ranks by recent use, not by the total', async () => {
    const startMs = Date.now();
    const used = (before: number, percent: number) => () =>
      integer(before + Math.round(((Date.now() - startMs) / 1_000) * percent));
    const agent = await FakeAgent.start({
      ...switchMib(1),
      '1.3.6.1.2.1.25.4.2.1.2.7': text('busy'),
      '1.3.6.1.2.1.25.4.2.1.2.8': text('old'),
      '1.3.6.1.2.1.25.5.1.1.1.7': used(0, 90),
      '1.3.6.1.2.1.25.5.1.1.1.8': used(9_000_000, 10),
      '1.3.6.1.2.1.25.5.1.1.1.9': used(500, 0),
    });
    const running = await watch(agent, { intervalMs: 60_000 });
    const ranking = await running.ask('top-process', 'sw');
    expect(ranking.map(([name, pid]) => `${name} ${pid}`)).toEqual(['busy 7', 'old 8']);
    expect(Number(ranking[0]![2]) / Number(ranking[1]![2])).toBeCloseTo(9, -0.6);
  });
});

test('any values at any indexes of the tables that are read give a poll that can be sent', async () => {
  const agent = await FakeAgent.start(switchMib(2));
  const metrics = [{ name: 'own', oid: '1.3.6.1.4.1.9999.1', label: '1.3.6.1.4.1.9999.2' }];
  const running = await watch(agent, { intervalMs: 5, options: { slowEvery: 1, metrics } });
  await running.nextPoll((poll) => poll.facts);
  const remoteExtras = ['1.0.8802.1.1.2.1.4.2.1.3', '1.0.8802.1.1.2.1.3.7.1.3'];
  const asked = agent.requests.flatMap(({ bindings }) => bindings.map(([oid]) => oid));
  const columns = [...new Set([...asked, ...remoteExtras])].filter(
    (oid) => !/\.9\.9\.46\./.test(oid),
  );
  const arcs = fc.array(fc.constantFrom(0, 1, 2, 4, 6, 16, 101, 255, 256, 2 ** 32 - 1), {
    maxLength: 20,
  });
  const tags = fc.constantFrom(2, 4, 5, 6, 64, 65, 66, 67, 68, 70, 71);
  const value = fc.tuple(tags, fc.uint8Array({ maxLength: 18 }).map(Buffer.from));
  const row = fc.tuple(fc.constantFrom(...columns), arcs, value);
  const mibs = fc.sample(fc.array(row, { minLength: 300, maxLength: 300 }), {
    seed: 1,
    numRuns: Number(process.env.FUZZ_RUNS ?? 3),
  });
  for (const rows of mibs) {
    const junk = rows.map(([oid, index, cell]) => [[oid, ...index].join('.'), cell as Value]);
    const mib = { ...Object.fromEntries(junk), ...switchMib(2) };
    agent.views.set('public', mib);
    const seen = running.polls.length;
    await until(
      () => running.logs.length > 0 || running.polls.slice(seen).some(({ facts }) => facts),
    );
    expect(running.logs).toEqual([]);
  }
});
