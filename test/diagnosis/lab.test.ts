import { branchOffice, type Lab, routerChain } from '@netverdict/lab';
import type { Incident } from '@netverdict/proto';
import { beforeAll, describe, expect, it } from 'vitest';
import { eventually, needsLab, openLab, type Watcher, watchLab } from '../kit/index.ts';

const WAN_BPS = 2_000_000;
const PATIENCE = { timeoutMs: 60_000 };

// One network goes through the faults in turn, so each also shows that the others left nothing.
describe.runIf(needsLab())('diagnosis in a branch office', () => {
  let lab: Lab;
  let watcher: Watcher;

  async function topTalker(): Promise<{ ip: string; bps: number }> {
    const response = await fetch(`${watcher.url}/api/v1/ask`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ question: '(top-talker users bytes)' }),
    });
    const [, , ip, , rate] = (await response.json()).rows[0];
    return { ip, bps: 8 * rate };
  }
  const paged = () => watcher.notifications('opened').map(({ incident }) => incident.cause.kind);

  /** Switches a fault on until it pages, and off until it clears. */
  async function firstPage(fault: Parameters<Lab['faults']['on']>[0]): Promise<Incident> {
    const before = paged();
    await lab.faults.on(fault);
    try {
      await eventually(() => expect(paged().length).toBeGreaterThan(before.length), PATIENCE);
    } finally {
      await lab.faults.off(fault);
    }
    const { incident } = watcher.notifications('opened')[before.length]!;
    await eventually(() => {
      expect(watcher.notifications('cleared').map((told) => told.incident.id)).toContain(
        incident.id,
      );
    }, PATIENCE);
    expect(paged()).toEqual([...before, incident.cause.kind]);
    return incident;
  }

  beforeAll(async () => {
    lab = await openLab(branchOffice(WAN_BPS));
    watcher = await watchLab(lab, {
      capture: 'cap0',
      config: { collectors: { flows: { conflictMemory: '3s' } } },
    });
    for (const node of ['pc-1', 'pc-3']) {
      await lab.faults.on({
        kind: 'load',
        node,
        to: 'server',
        protocol: 'udp',
        port: 443,
        rateBps: WAN_BPS / 20,
        seconds: 600,
      });
    }
  });

  it('says nothing of a link that is busy but healthy', async () => {
    const load = {
      kind: 'load',
      node: 'pc-2',
      to: 'server',
      protocol: 'udp',
      port: 873,
      rateBps: 0.65 * WAN_BPS,
    } as const;
    await lab.faults.on(load);
    // Long enough for every rule on this link to have had its say.
    let busyLooks = 0;
    await eventually(
      async () => {
        const top = await topTalker();
        if (top.ip === lab.address('pc-2') && top.bps > 0.6 * WAN_BPS) busyLooks++;
        expect(busyLooks).toBeGreaterThanOrEqual(8);
      },
      { ...PATIENCE, intervalMs: 1_000 },
    );
    await lab.faults.off(load);
    expect(watcher.notifications('opened')).toEqual([]);
  });

  it('follows congestion to the host, its switch port and SMTP', async () => {
    const { cause, summary, evidence } = await firstPage({
      kind: 'load',
      node: 'pc-2',
      to: 'server',
      protocol: 'tcp',
      port: 25,
      rateBps: 4 * WAN_BPS,
    });
    expect(cause).toMatchObject({
      kind: 'congestion',
      host: { mac: lab.mac('pc-2'), ip: lab.address('pc-2') },
      device: 'sw1',
      interface: 'p2',
      service: 'smtp',
    });
    expect(summary).toMatch(/^r[12] wan is congested/);
    expect(JSON.stringify(evidence)).toContain('(tell :sender probe');
  });

  it('catches a flood of a hundred broadcasts a second', async () => {
    const { cause } = await firstPage({ kind: 'broadcast-flood', node: 'pc-3', pps: 100 });
    expect(cause).toMatchObject({
      kind: 'broadcast-storm',
      host: { mac: lab.mac('pc-3') },
      interface: 'p3',
    });
  });

  it('names both owners of a duplicate address', async () => {
    const { cause, summary } = await firstPage({
      kind: 'duplicate-address',
      node: 'pc-3',
      victim: 'pc-1',
    });
    expect(cause).toMatchObject({ kind: 'duplicate-ip', host: { ip: lab.address('pc-1') } });
    expect(summary).toContain(lab.mac('pc-1'));
    expect(summary).toContain(lab.mac('pc-3'));
  });
});

it.runIf(needsLab())('calls a loop a loop, and blames no host', async () => {
  const lab = await openLab(routerChain());
  const watcher = await watchLab(lab);
  await lab.faults.on({ kind: 'bridge-loop', node: 'sw1' });
  const causes = (event: 'opened' | 'cleared') =>
    watcher.notifications(event).map(({ incident }) => incident.cause);
  const loop = [{ kind: 'bridge-loop', segment: 'users' }];
  await eventually(() => expect(causes('opened')).toEqual(loop));
  await lab.faults.allOff();
  await eventually(() => expect(causes('cleared')).toEqual(loop));
  expect(causes('opened')).toEqual(loop);
});
