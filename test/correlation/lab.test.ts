import { type Lab, routerChain, routerRing } from '@netverdict/lab';
import type { TopologyReply } from '@netverdict/manager';
import { describe, expect, test } from 'vitest';
import {
  eventually,
  needsLab,
  openLab,
  untilMapped,
  type Watcher,
  watchLab,
} from '../kit/index.ts';

async function watchUntilMapped(lab: Lab, lldpLinks: number) {
  const watcher = await watchLab(lab);
  await untilMapped(watcher, lldpLinks);
  return watcher;
}

async function expectOpen(watcher: Watcher, expected: object[]) {
  await eventually(async () => {
    const open = await watcher.incidents('open');
    open.sort((a, b) => a.summary.localeCompare(b.summary));
    expect(open).toMatchObject(expected);
  });
}

describe.runIf(needsLab())('in the lab', () => {
  test('a cut link, a dead SNMP agent and a dead host at once are three incidents', async () => {
    const lab = await openLab(routerChain());
    const watcher = await watchUntilMapped(lab, 2);
    await lab.faults.on({ kind: 'link-cut', between: ['r2', 'r3'] });
    await lab.faults.on({ kind: 'node-down', node: 'pc-1' });
    await lab.faults.on({ kind: 'snmpd-stopped', node: 'r1' });
    await expectOpen(watcher, [
      { cause: { kind: 'node-down', device: 'pc-1' }, affected: [] },
      { cause: { kind: 'snmp-agent-down', device: 'r1' } },
      {
        cause: { kind: 'link-down', device: 'r2', interface: 'eth1', peer: { device: 'r3' } },
        affected: ['r3', 'srv-1', 'srv-2'],
      },
    ]);
    expect(await watcher.incidents()).toHaveLength(3);
  });

  test('a fault that predates the start is one incident', async () => {
    const lab = await openLab(routerChain());
    await lab.faults.on({ kind: 'node-down', node: 'r2' });
    const watcher = await watchLab(lab);
    await expectOpen(watcher, [
      { cause: { kind: 'node-down', device: 'r2' }, affected: ['r3', 'srv-1', 'srv-2'] },
    ]);
    expect(await watcher.incidents()).toHaveLength(1);
  });

  test('in a ring a cut link is lost redundancy, and a flapping one is one incident', async () => {
    const lab = await openLab(routerRing(4));
    const watcher = await watchUntilMapped(lab, 4);
    const cut = { kind: 'link-cut', between: ['r2', 'r3'] as [string, string] } as const;
    await lab.faults.on(cut);
    const summary = expect.stringContaining('redundancy is lost');
    await expectOpen(watcher, [{ cause: { kind: 'link-down' }, affected: [], summary }]);

    const linkBecomes = (state: string) =>
      eventually(async () => {
        const { links } = await watcher.get<TopologyReply>('/topology');
        const link = links.find(
          ({ from, to }) => from.node === 'device:r2' && to.node === 'device:r3',
        );
        expect(link?.state).toBe(state);
      });
    for (let flap = 0; flap < 8 && !(await watcher.incidents('open'))[0]?.flapping; flap++) {
      await lab.faults.off(cut);
      await linkBecomes('up');
      await lab.faults.on(cut);
      await linkBecomes('down');
    }
    await expectOpen(watcher, [{ cause: { kind: 'link-down' }, flapping: true }]);
  });
});
