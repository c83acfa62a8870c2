import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { type Lab, link } from '@netverdict/lab';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { CLI, eventually, needsLab, openLab, run, startProcess } from '../kit/index.ts';

const program = (name) => fileURLToPath(new URL(`testing/${name}.mjs`, import.meta.url));
const without = (capability) => ['setpriv', `--bounding-set=-${capability}`];

const ROUTER = { 4: '10.77.0.1', 6: 'fd77::1' };
const SERVER = { 4: '10.77.1.10', 6: 'fd77:1::10' };
const UNROUTED = { 4: '10.77.9.9', 6: 'fd77:9::9' };

describe.runIf(needsLab())('against the kernel', () => {
  let lab: Lab;
  const shell = (node, script) => lab.exec(node, ['sh', '-ec', script]);
  const cli = (args, prefix = []) => run(lab.command('probe', [...prefix, ...CLI, ...args]));
  const cliJson = async (args, prefix) =>
    JSON.parse((await cli([...args, '--json'], prefix)).stdout);
  const allowPingSockets = (allowed) =>
    shell('probe', `echo ${allowed ? '0 0' : '1 0'} > /proc/sys/net/ipv4/ping_group_range`);

  async function startCollector(node, addresses, ping = {}) {
    const devices = addresses.map((address) => ({ name: address, addresses: [address] }));
    const assignment = {
      agent: { name: node },
      devices,
      intervals: { pingMs: 1000 },
      collectors: { ping },
    };
    const argv = [process.execPath, program('run-collector'), JSON.stringify(assignment)];
    const collector = startProcess(lab.command(node, argv));
    await collector.waitFor(/started/);
    const events = () =>
      collector.stdout
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line));
    const rows = () =>
      events().flatMap(({ ping: sweep }) =>
        (sweep?.devices ?? []).map((device, row) => ({
          device,
          sent: sweep.sent[row],
          received: sweep.received[row],
        })),
      );
    return {
      pid: collector.pid,
      rows,
    };
  }

  beforeAll(async () => {
    lab = await openLab({
      nodes: [
        { name: 'probe', role: 'host' },
        { name: 'r1', role: 'router' },
        { name: 'server', role: 'host' },
      ],
      links: [
        link('probe:eth0 10.77.0.10/24', 'r1:eth0 10.77.0.1/24'),
        link('r1:eth1 10.77.1.1/24', 'server:eth0 10.77.1.10/24'),
      ],
    });
    const common = `cd /proc/sys/net
      echo 0 | tee ipv6/conf/*/disable_ipv6 ipv6/conf/*/accept_dad ipv4/icmp_ratelimit ipv6/icmp/ratelimit`;
    await shell(
      'r1',
      `${common}
      echo 1 > ipv6/conf/all/forwarding
      ip address add fd77::1/64 dev eth0
      ip address add fd77:1::1/64 dev eth1
      ip route add prohibit ${UNROUTED[4]}
      ip route add prohibit ${UNROUTED[6]}`,
    );
    await shell(
      'probe',
      `${common}
      ip address add fd77::10/64 dev eth0
      ip route add fd77::/16 via fd77::1
      ip route add 10.77.8.0/22 via 10.77.0.1
      ip route add 10.77.16.0/20 dev eth0`,
    );
    await shell(
      'server',
      `${common}
      echo 1 > ipv4/icmp_echo_enable_probe
      ip address add fd77:1::10/64 dev eth0
      ip route add fd77::/16 via fd77:1::1
      ip link add name spare type veth peer name spare-peer`,
    );
  });

  describe.each(['raw', 'ping'])('on %s sockets', (kind) => {
    const prefix = kind === 'ping' ? without('net_raw') : [];
    beforeAll(() => allowPingSockets(kind === 'ping'));

    test('ping counts replies, and an error about one address does not spill onto the next', async () => {
      const addresses = [UNROUTED[6], SERVER[6], UNROUTED[4], SERVER[4], '127.0.0.1'];
      const { stdout, stderr } = await cli(
        ['ping', ...addresses, '--count=2', '--rate=9999', '--timeout=20s', '--json'],
        prefix,
      );
      expect(JSON.parse(stdout)).toEqual(
        addresses.map((address) =>
          Object.values(UNROUTED).includes(address)
            ? { address, sent: 2, received: 0, rttMs: null }
            : { address, sent: 2, received: 2, rttMs: expect.any(Number) },
        ),
      );
      expect(stderr).toContain(`administratively prohibited, says ${ROUTER[4]}`);
      expect(stderr).toContain(`administratively prohibited, says ${ROUTER[6]}`);
    });

    test('a round trip leaves out the time that the prober did not look', async () => {
      const argv = [...prefix, process.execPath, program('late-reader'), SERVER[4]];
      const { rttMs, unreadMs } = JSON.parse(await lab.exec('probe', argv));
      expect(rttMs).toBeLessThan(unreadMs / 2);
    });

    test.each([4, 6])('trace finds the hops, and PROBE the ports, over IPv%i', async (family) => {
      const probes = ['eth0', 'spare', '1', SERVER[4], 'nope'].map((name) => `--probe=${name}`);
      expect(
        await cliJson(['trace', SERVER[family], '--no-link-state', ...probes], prefix),
      ).toMatchObject({
        reached: true,
        hops: [{ address: ROUTER[family] }, { address: SERVER[family] }],
        probes: [
          { active: true, ipv4: true, ipv6: true },
          { active: false, ipv4: false },
          { active: true },
          { active: true },
          { error: 'no such interface' },
        ],
      });
    });

    test.each([4, 6])('trace shows the port that an IPv%i error names', async (family) => {
      const form = kind === 'raw' ? 'legacy' : 'current';
      const router = startProcess(
        lab.command('r1', [process.execPath, program('describing-router'), form, ROUTER[6]]),
      );
      await router.waitFor(/listening/);
      const setting = family === 4 ? 'ipv4/icmp_echo_ignore_all' : 'ipv6/icmp/echo_ignore_all';
      await shell('r1', `echo 1 > /proc/sys/net/${setting}`);
      onTestFinished(() => shell('r1', `echo 0 > /proc/sys/net/${setting}`));
      await eventually(async () => {
        const { hops } = await cliJson(
          ['trace', ROUTER[family], '--max-hops=1', '--timeout=400ms', '--no-link-state'],
          prefix,
        );
        expect(hops).toMatchObject([{ port: 'ge-0/0/1', mtu: 1500, sources: ['rfc5837'] }]);
      });
    });
  });

  test('without the right to send ICMP, one line says what to grant', async () => {
    await allowPingSockets(false);
    const { code, stdout, stderr } = await cli(['ping', '127.0.0.1', '--json'], without('net_raw'));
    expect([code, stdout]).toEqual([1, '']);
    expect(stderr).toMatch(/^netverdict: no permission.*CAP_NET_RAW.*ping_group_range.*\n$/);
  });

  test('agents on the path give their port, speed and load to listed sources only', async () => {
    await startCollector('r1', [], {
      linkState: { answer: ['10.77.0.0/24', 'fd77::/64'], maxPerSecond: 10 },
    });
    await startCollector('server', [], { linkState: { answer: ['10.77.0.10'], maxPerSecond: 10 } });
    const port = { port: 'eth0', speedBps: 1e10, loadPercent: 0, sources: ['link-state'] };
    await eventually(async () => {
      const [v4, v6] = await Promise.all(
        [4, 6].map((family) => cliJson(['trace', SERVER[family]])),
      );
      expect(v4.hops).toMatchObject([
        { device: 'r1', ...port },
        { device: 'server', ...port },
      ]);
      expect(v6.hops).toMatchObject([
        { device: 'r1', ...port },
        { device: null, sources: [] },
      ]);
    });
  });

  test('trace takes ports from a manager, and shows its text as text', async () => {
    const match = {
      site: 'hq',
      device: 'r1\u001b[2J',
      interface: 'Gi0/1',
      speedBps: 1e8,
      inBps: 1e6,
      outBps: 8e7,
    };
    const manager = createServer(({ url }, response) => {
      response.setHeader('content-type', 'application/json');
      response.end(
        JSON.stringify({ matches: url === `/api/v1/addresses/${ROUTER[4]}` ? [match] : [] }),
      );
    });
    await new Promise((listening) => manager.listen(0, '127.0.0.1', listening));
    onTestFinished(() => void manager.close());
    const { port } = manager.address();
    await lab.offerToNode('probe', port);
    const { stdout } = await cli([
      'trace',
      UNROUTED[4],
      '--no-link-state',
      `--url=http://127.0.0.1:${port}`,
    ]);
    expect(stdout).toMatch(/1 +10\.77\.0\.1 .* r1 \[2J +Gi0\/1 +100 Mb\/s +80\.0% +manager\n/);
    expect(stdout).toContain('was not reached: administratively prohibited');
  });

  test('echoes that wait for ARP fill a send buffer without shutting out a live host', async () => {
    const dead = Array.from({ length: 60 }, (_, n) => `10.77.17.${n + 1}`);
    const load = ['--count=200', '--rate=50000', '--timeout=500ms'];
    await allowPingSockets(true);
    const results = await cliJson(['ping', SERVER[4], ...dead, ...load], without('net_admin'));
    expect(results).toMatchObject([
      { sent: 200, received: 200 },
      ...dead.map(() => ({ sent: 200, received: 0 })),
    ]);
  });

  test('a frozen agent reports no failure, then a real one beside a busy prober', async () => {
    await allowPingSockets(false);
    startProcess(lab.command('probe', [...CLI, 'ping', ROUTER[4], ROUTER[6], '--count=6000']));
    const collector = await startCollector('probe', [SERVER[4], SERVER[6]]);
    await eventually(() => collector.rows().length >= 2);
    process.kill(collector.pid, 'SIGSTOP');
    await new Promise((resume) => setTimeout(resume, 2200));
    process.kill(collector.pid, 'SIGCONT');
    await eventually(() => collector.rows().length >= 6);
    expect(collector.rows().filter(({ received }) => received === 0)).toEqual([]);
    await lab.faults.on({ kind: 'node-down', node: 'server' });
    await eventually(() =>
      expect(collector.rows()).toContainEqual({ device: SERVER[4], sent: 10, received: 0 }),
    );
  });
});
