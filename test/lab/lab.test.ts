import { readdirSync, readlinkSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { branchOffice, type Fault, type Lab, link, routerRing, startLab } from '@netverdict/lab';
import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import {
  eventually,
  isRunning,
  needsLab,
  needsPrograms,
  openLab,
  startProcess,
  startWebhookReceiver,
} from '../kit/index.ts';

const IF_NAME = '1.3.6.1.2.1.31.1.1.1.1';
const IF_SPEED = '1.3.6.1.2.1.2.2.1.5';
const IF_ADMIN_STATUS = '1.3.6.1.2.1.2.2.1.7';
const IF_OPER_STATUS = '1.3.6.1.2.1.2.2.1.8';
const LLDP_REM_SYS_NAME = '1.0.8802.1.1.2.1.4.1.1.9';
const BASE_PORT_IF_INDEX = '1.3.6.1.2.1.17.1.4.1.2';
const FDB_PORT = '1.3.6.1.2.1.17.4.3.1.2';

const ready = needsLab() && needsPrograms('fping', 'snmp-bridge-mib');
let lab: Lab;

/** Values by index. */
async function walk(node: string, oid: string, retries = 30): Promise<Record<string, string>> {
  const options = ['-Onqe', '-v2c', '-c', lab.community, '-r', String(retries)];
  const text = await lab.exec('probe', ['snmpwalk', ...options, lab.address(node), oid]);
  const rows = [...text.matchAll(/^(\S+) "?([^"\n]*)/gm)];
  return Object.fromEntries(rows.map(([, name, value]) => [name!.slice(oid.length + 2), value!]));
}

async function ofPort(node: string, port: string, oid: string) {
  const [index] = Object.entries(await walk(node, IF_NAME)).find(([, name]) => name === port)!;
  return (await walk(node, oid))[index];
}

function answers(node: string) {
  const ping = lab.exec('probe', ['fping', '-r0', '-t300', lab.address(node)]);
  return ping.then(Boolean, () => false);
}

async function received(node: string, port: string, unit: 'packets' | 'bytes') {
  return Number(await lab.exec(node, ['cat', `/sys/class/net/${port}/statistics/rx_${unit}`]));
}

test('a wrong description is refused', async () => {
  const nodes = [{ name: 'a', role: 'host' as const }];
  const links = [link('a:eth0', 'b:eth0')];
  await expect(startLab({ nodes, links })).rejects.toThrow('no node "b"');
});

describe.runIf(ready)('a branch office', () => {
  const interfacesBefore = Object.keys(networkInterfaces());
  beforeAll(async () => {
    lab = await openLab(branchOffice());
  });
  afterEach(() => lab.faults.allOff());

  test('has no route out and adds nothing to this machine', async () => {
    await expect(lab.exec('r1', ['ip', 'route', 'get', '192.0.2.1'])).rejects.toThrow(/unreach/);
    expect(Object.keys(networkInterfaces())).toEqual(interfacesBefore);
  });

  test('reports neighbours and the shaped speed', async () => {
    expect(Object.values(await walk('r1', LLDP_REM_SYS_NAME)).sort()).toEqual(['r2', 'sw1']);
    expect(await ofPort('r1', 'wan', IF_SPEED)).toBe('2000000');
  });

  test('gives the switch port of a host', async () => {
    await eventually(() => answers('pc-2'));
    const index = [...Buffer.from(lab.mac('pc-2').replaceAll(':', ''), 'hex')].join('.');
    await eventually(async () => {
      const basePort = (await walk('sw1', FDB_PORT))[index]!;
      const ifIndex = (await walk('sw1', BASE_PORT_IF_INDEX))[basePort]!;
      expect((await walk('sw1', IF_NAME))[ifIndex]).toBe('p2');
    });
  });

  test('a cut link is down but not shut, and outlasts an overlapping fault', async () => {
    const cut: Fault = { kind: 'link-cut', between: ['r1', 'r2'] };
    const down: Fault = { kind: 'node-down', node: 'r2' };
    await lab.faults.on(down);
    expect(await answers('server')).toBe(false);
    expect(await ofPort('r1', 'wan', IF_OPER_STATUS)).toBe('1');

    await lab.faults.on(cut);
    await lab.faults.off(down);
    await eventually(async () => expect(await ofPort('r1', 'wan', IF_OPER_STATUS)).toBe('2'));
    expect(await ofPort('r1', 'wan', IF_ADMIN_STATUS)).toBe('1');
    await lab.faults.off(cut);
    await eventually(() => answers('server'));
  });

  test('snmpd stops and comes back with its neighbours', async () => {
    await lab.faults.on({ kind: 'snmpd-stopped', node: 'r2' });
    await expect(walk('r2', IF_NAME, 0)).rejects.toThrow(/Timeout/);
    await lab.faults.allOff();
    await eventually(async () => Object.values(await walk('r2', LLDP_REM_SYS_NAME))[0] === 'r1');
  });

  test.each<Fault>([
    { kind: 'broadcast-flood', node: 'pc-1', seconds: 2 },
    { kind: 'bridge-loop', node: 'sw1', seconds: 2 },
    { kind: 'port-scan', node: 'pc-1', to: 'pc-3', seconds: 2 },
  ])('$kind sends many packets and ends by itself', async (fault) => {
    const before = await received('pc-3', 'eth0', 'packets');
    const mirroredBefore = await received('probe', 'cap0', 'packets');
    await lab.faults.on(fault);
    await eventually(() => !lab.faults.isOn(fault));
    expect((await received('pc-3', 'eth0', 'packets')) - before).toBeGreaterThan(100);
    expect((await received('probe', 'cap0', 'packets')) - mirroredBefore).toBeGreaterThan(100);
  });

  test('a load crosses the shaped link and shows on the mirror port', async () => {
    const goal = (await received('server', 'eth0', 'bytes')) + 100_000;
    const mirrorGoal = (await received('probe', 'cap0', 'bytes')) + 100_000;
    const smtp = { protocol: 'tcp', port: 25, rateBps: 5_000_000 } as const;
    await lab.faults.on({ kind: 'load', node: 'pc-1', to: 'server', ...smtp });
    await eventually(async () => (await received('server', 'eth0', 'bytes')) > goal);
    expect(await received('probe', 'cap0', 'bytes')).toBeGreaterThan(mirrorGoal);
  });

  test('a duplicate address is claimed by both MACs in turn', async () => {
    await eventually(() => answers('pc-1'));
    await lab.faults.on({ kind: 'duplicate-address', node: 'pc-2', victim: 'pc-1' });
    const entry = () => lab.exec('probe', ['ip', 'neighbor', 'show', lab.address('pc-1')]);
    await eventually(async () => (await entry()).includes(lab.mac('pc-2')));
    await eventually(async () => (await entry()).includes(lab.mac('pc-1')));
  });

  test('a load beyond the limits is refused', async () => {
    const flood = lab.faults.on({ kind: 'broadcast-flood', node: 'pc-1', pps: 1e6 });
    await expect(flood).rejects.toThrow('at most 50000');
  });

  test('relays lead into a node and out of it', async () => {
    const webhook = await startWebhookReceiver();
    await lab.offerToNode('probe', webhook.port);
    const port = await lab.reachNode('probe', webhook.port);
    await fetch(`http://127.0.0.1:${port}/round-trip`);
    expect(webhook.requests.map(({ path }) => path)).toEqual(['/round-trip']);
  });
});

test.runIf(ready)('a ring routes round a cut link', async () => {
  lab = await openLab(routerRing());
  await lab.faults.on({ kind: 'link-cut', between: ['r1', 'r2'] });
  await eventually(() => answers('h2'));
  await lab.faults.on({ kind: 'node-off', node: 'r3' });
  expect(await answers('h2')).toBe(false);
  await eventually(() => answers('h4'));
});

test.runIf(ready)('nothing outlives a killed owner', async () => {
  const script = `import { link, startLab } from '@netverdict/lab';
    const nodes = ['a', 'b'].map((name) => ({ name, role: 'host', snmp: true }));
    const lab = await startLab({ nodes, links: [link('a:eth0', 'b:eth0')] });
    console.log(await lab.exec('a', ['readlink', '/proc/self/ns/net']));`;
  const owner = startProcess([process.execPath, '--input-type=module', '--eval', script], {
    cwd: import.meta.dirname,
  });
  const [namespace] = await owner.waitFor(/net:\[\d+\]/);
  const daemons = readdirSync('/proc').filter((pid) => {
    try {
      return readlinkSync(`/proc/${pid}/ns/net`) === namespace;
    } catch {
      return false;
    }
  });
  expect(daemons.length).toBeGreaterThanOrEqual(2);
  await owner.stop('SIGKILL');
  await eventually(() => !daemons.map(Number).some(isRunning));
});
