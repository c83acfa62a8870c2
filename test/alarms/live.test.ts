import { routerChain } from '@netverdict/lab';
import { expect, test } from 'vitest';
import { eventually, needsLab, openLab, runCli, watchLab } from '../kit/index.ts';

test.runIf(needsLab())(
  'a configured rule, a silence and a ticket outlive the manager',
  async () => {
    const lab = await openLab(routerChain());
    const steps = [{ alarm: 'node-down', device: 'srv-*' }];
    const sequences = [{ name: 'service-lost', steps, fault: { summary: 'the shop is offline' } }];
    const watcher = await watchLab(lab, { config: { alarms: { sequences } } });
    const cli = async (...args: string[]) =>
      JSON.parse((await runCli([...args, '--json', '--url', watcher.url])).stdout);
    const told = () => watcher.notifications().map(({ event, incident }) => [event, incident.id]);

    const silence = await cli('silences', 'add', '--device', 'srv-1', '--for', '1h');
    await lab.faults.on({ kind: 'node-down', node: 'srv-1' });
    const id = await eventually(async () => {
      const open = await watcher.incidents('open');
      const summary = 'srv-1: the shop is offline';
      expect(open).toMatchObject([{ summary, silencedBy: [silence.id], announced: false }]);
      return open[0]!.id;
    });
    await cli('incidents', 'assign', id, 'night shift');

    await watcher.restart('SIGKILL');
    await cli('silences', 'end', silence.id);
    await eventually(() => expect(told()).toEqual([['opened', id]]));
    const resolved = await cli('incidents', 'resolve', id, 'Plugged it in');
    expect(resolved).toMatchObject({ state: 'cleared', owner: 'night shift' });
    await eventually(() => expect(told().slice(1)).toEqual([['cleared', id]]));
    expect((await cli('incidents', 'downtime')).devices).toMatchObject([{ device: 'srv-1' }]);
  },
);
