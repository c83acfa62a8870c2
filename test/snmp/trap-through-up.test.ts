import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { FakeAgent, IF, switchMib } from '../../packages/agent/src/snmp/testing/fake-agent.ts';
import { integer } from '../../packages/agent/src/snmp/testing/messages.ts';
import {
  eventually,
  freePort,
  needsPrograms,
  run,
  startCli,
  tempDir,
  tempFile,
} from '../kit/index.ts';

const LINK_DOWN = '1.3.6.1.6.3.1.1.5.3';
const DOWN = 2;

test.runIf(needsPrograms('redis-server', 'snmptrap'))(
  'a link trap to `up` brings a poll, whose result reaches the manager',
  async () => {
    const device = await FakeAgent.start(switchMib(3));
    const traps = `127.0.0.1:${await freePort('udp')}`;
    const config = {
      agents: [{ name: 'probe', traps }],
      devices: [{ name: 'sw', address: '127.0.0.1', snmp: 'main', snmpPort: device.target.port }],
      credentials: { main: { community: 'public' } },
      intervals: { snmp: '1h' },
    };
    const file = tempFile('netverdict.yaml', stringify(config));
    const listen = `127.0.0.1:${await freePort()}`;
    const up = startCli(['up', '-c', file, '--data', tempDir(), '--listen', listen]);
    await up.waitFor(/receiving traps/);
    const expectPorts = (...statuses: string[]) =>
      eventually(async () => {
        const shown = await (await fetch(`http://${listen}/api/v1/devices/sw`)).json();
        expect(shown.interfaces.map(({ operStatus }) => operStatus)).toEqual(statuses);
      });
    await expectPorts('up', 'up', 'up');

    // The trap tells of the first port. Only a poll can tell of the third.
    device.update({ [`${IF}.8.101`]: integer(DOWN), [`${IF}.8.103`]: integer(DOWN) });
    const env = { MIBS: '', SNMP_PERSISTENT_DIR: tempDir(), SNMPCONFPATH: tempDir() };
    const trap = ['', LINK_DOWN, `${IF}.1.101`, 'i', '101'];
    await run(['snmptrap', '-v', '2c', '-c', 'public', traps, ...trap], { env });
    await expectPorts('down', 'up', 'down');
  },
);
