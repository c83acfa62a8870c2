import { setTimeout as sleep } from 'node:timers/promises';
import { type Lab, routerChain } from '@netverdict/lab';
import { beforeAll, describe, expect, onTestFailed, test } from 'vitest';
import {
  eventually,
  needsLab,
  openLab,
  untilMapped,
  type Watcher,
  watchLab,
} from '../kit/index.ts';

/** An idle machine knows the topology by then. A busy one may take longer. */
const LEARNING_MS = 15_000;
/** Several polls: long enough for a second incident or notification to show itself. */
const QUIET_MS = 5_000;

// One timeline: each test goes on where the one before it stopped.
describe.runIf(needsLab())('from packets to one verdict', () => {
  let lab: Lab;
  let watcher: Watcher;
  let routerIncidentId: string;

  beforeAll(async () => {
    lab = await openLab(routerChain());
    watcher = await watchLab(lab);
  });

  function step(title: string, body: () => Promise<void>) {
    test(title, () => {
      onTestFailed(async () => {
        console.error(watcher.process.stderr, JSON.stringify(await watcher.incidents(), null, 1));
      });
      return body();
    });
  }

  function expectOnlyOpen(expected: object) {
    return eventually(async () => {
      const open = await watcher.incidents('open');
      expect(open).toMatchObject([expected]);
      return open[0]!;
    });
  }

  const told = () => watcher.notifications().map(({ event, incident }) => [event, incident.id]);

  step('a healthy network gives no incident', async () => {
    await sleep(LEARNING_MS);
    await untilMapped(watcher, 2);
    expect(await watcher.incidents()).toEqual([]);
    expect(told()).toEqual([]);
  });

  step('a dead router gives one incident that lists what is behind it', async () => {
    await lab.faults.on({ kind: 'node-down', node: 'r2' });
    const { id } = await expectOnlyOpen({
      cause: { kind: 'node-down', device: 'r2' },
      affected: ['r3', 'srv-1', 'srv-2'],
    });
    routerIncidentId = id;
    await eventually(() => told().length > 0);
    await sleep(QUIET_MS);
    expect(await watcher.incidents()).toMatchObject([{ id, state: 'open' }]);
    expect(told()).toEqual([['opened', id]]);
    expect(watcher.webhook.requests[0]?.headers['idempotency-key']).toBeTruthy();
  });

  step('after kill -9 the incident is still there, and is not announced again', async () => {
    await watcher.restart('SIGKILL');
    await sleep(QUIET_MS);
    expect(await watcher.incidents()).toMatchObject([{ id: routerIncidentId, state: 'open' }]);
    expect(told()).toEqual([['opened', routerIncidentId]]);
  });

  step('it clears when the router recovers', async () => {
    await lab.faults.allOff();
    await eventually(() => watcher.notifications('cleared').length > 0);
    expect(await watcher.incidents()).toMatchObject([{ id: routerIncidentId, state: 'cleared' }]);
    expect(told()).toEqual([
      ['opened', routerIncidentId],
      ['cleared', routerIncidentId],
    ]);
  });

  step('a broadcast storm gives one incident that names its sender and service', async () => {
    const before = told();
    await lab.faults.on({ kind: 'broadcast-flood', node: 'pc-2', port: 137 });
    const cause = {
      kind: 'broadcast-storm',
      segment: 'users',
      host: { mac: lab.mac('pc-2'), ip: lab.address('pc-2') },
      service: expect.stringMatching(/137|netbios/),
    };
    const { id, evidence } = await expectOnlyOpen({ cause });
    const exchange = JSON.stringify(evidence.filter(({ type }) => type === 'kqml'));
    expect(exchange).toContain('top-host');
    expect(exchange).toContain(lab.mac('pc-2'));

    await eventually(() => told().length > before.length);
    await sleep(QUIET_MS);
    expect(told()).toEqual([...before, ['opened', id]]);
    expect(watcher.notifications().at(-1)?.incident.cause).toMatchObject(cause);
    expect(await watcher.incidents()).toHaveLength(2);
  });
});
