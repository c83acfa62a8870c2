import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { FakeAgent, IF, switchMib } from '../../packages/agent/src/snmp/testing/fake-agent.ts';
import { counter32, integer } from '../../packages/agent/src/snmp/testing/messages.ts';
import {
  eventually,
  freePort,
  needsPrograms,
  startCli,
  startWebhookReceiver,
  tempDir,
} from '../kit/index.ts';

const ETHERNET = '1.3.6.1.2.1.10.7.2.1';

it.runIf(needsPrograms('redis-server'))(
  'rising FCS errors name their port, and a reloaded rule file applies',
  async () => {
    const startMs = Date.now();
    const rising = (perSecond: number) => () =>
      counter32(Math.floor((perSecond * (Date.now() - startMs)) / 1_000));
    const mib = switchMib(3);
    for (const index of [101, 102, 103]) {
      Object.assign(mib, {
        [`${IF}.11.${index}`]: rising(5_000),
        [`${IF}.14.${index}`]: counter32(0),
        [`${ETHERNET}.3.${index}`]: rising(index === 102 ? 50 : 0),
        [`${ETHERNET}.19.${index}`]: integer(3),
      });
    }
    const { port } = (await FakeAgent.start(mib)).target;
    const webhook = await startWebhookReceiver();
    const cwd = tempDir();
    const config = {
      agents: [{ name: 'a1', site: 'hq' }],
      devices: [{ name: 'sw', site: 'hq', address: '127.0.0.1', snmp: 'c', snmpPort: port }],
      credentials: { c: { version: '2c', community: 'public' } },
      intervals: { snmp: '1s' },
      rules: { files: ['own.yaml'] },
      notify: [{ name: 'noc', type: 'webhook', url: webhook.url }],
    };
    writeFileSync(join(cwd, 'netverdict.yaml'), JSON.stringify(config));
    writeFileSync(join(cwd, 'own.yaml'), '');
    const up = startCli(['up', '--listen', `127.0.0.1:${await freePort()}`], { cwd });
    const told = () => webhook.requests.map(({ body }) => [body.event, body.incident.cause]);
    const cause = { kind: 'physical-errors', device: 'sw', interface: 'p2' };
    await eventually(() => expect(told()).toEqual([['opened', cause]]));

    writeFileSync(join(cwd, 'own.yaml'), 'overrides: [{ rule: receive-erors, enabled: false }]');
    await up.waitFor(/unknown rule/);
    expect(told()).toHaveLength(1);

    writeFileSync(
      join(cwd, 'own.yaml'),
      'overrides: [{ rule: receive-errors, interface: p2, enabled: false }]',
    );
    await eventually(() =>
      expect(told()).toEqual([
        ['opened', cause],
        ['cleared', cause],
      ]),
    );
  },
);
