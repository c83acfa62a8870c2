import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { credentialSchema, inspectDevice } from '@netverdict/agent';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import {
  deviceAt,
  RunningCollector,
  until,
} from '../../packages/agent/src/snmp/testing/run-collector.ts';
import { Catalog } from '../../packages/manager/src/pipeline/catalog.ts';
import { createSnmpSampler } from '../../packages/manager/src/rates/snmp/index.ts';
import { State } from '../../packages/manager/src/store/state.ts';
import { eventually, needsPrograms, runCli, type Snmpd, startSnmpd } from '../kit/index.ts';

const [AUTH, PRIVACY] = ['auth-password', 'privacy-password'];
const PATIENT = { timeoutMs: 5_000, retries: 1 };
const HASTY = { timeoutMs: 700, retries: 1 };
const USERS = [
  ['md5', 'MD5'],
  ['sha', 'SHA', 'aes', 'AES'],
  ['sha224', 'SHA-224', 'aes', 'AES'],
  ['sha256', 'SHA-256', 'aes', 'AES'],
  ['sha384', 'SHA-384', 'aes256', 'AES-256'],
  ['sha512', 'SHA-512', 'aes256-cisco', 'AES-256-C'],
];
const USER_LINES = USERS.flatMap(([user, auth, , privacy]) => [
  `createUser ${user} ${auth} ${AUTH} ${privacy ? `${privacy} ${PRIVACY}` : ''}`,
  `rouser ${user} ${privacy ? 'priv' : 'auth'}`,
]);

function userNamed(user: string) {
  const protocol = USERS.find(([name]) => name === user)?.[2];
  const privacy = protocol && { protocol, password: PRIVACY };
  return { version: 3, user, auth: { protocol: user, password: AUTH }, privacy };
}

describe.runIf(needsPrograms('snmpd'))('a real snmpd', () => {
  let snmpd: Snmpd;
  const inspect = (credential: object, patience = PATIENT) =>
    inspectDevice(snmpd, credentialSchema.parse(credential), patience);

  beforeAll(async () => {
    snmpd = await startSnmpd({ config: [...USER_LINES, 'disk /'] });
  });

  test.each([
    ['version 1', { version: 1, community: 'public' }],
    ['version 2c', { community: 'public' }],
    ...USERS.map(([user]): [string, object] => [`version 3 and ${user}`, userNamed(user!)]),
  ])('is read with %s', async (_, credential) => {
    const { facts, ports, quirks } = await inspect(credential);
    expect([facts.sysName, facts.incomplete, quirks]).toEqual(['test-device', [], []]);
    expect(ports[0]).toMatchObject({ name: 'lo', counters: { inOctets: expect.any(BigInt) } });
    expect(facts.addresses).toContainEqual({ ip: '127.0.0.1', prefixLength: 8, interface: 'lo' });
  });

  test.each([
    ['user', { user: 'nobody' }, /unknown user/],
    ['password', { auth: { protocol: 'sha256', password: 'wrong-password' } }, /wrong digest/],
    ['privacy password', { privacy: { password: 'wrong-password' } }, /privacy password/],
    ['security level', { privacy: undefined }, /access denied/],
  ])('refuses a wrong %s, which is no timeout', async (_, change, message) => {
    const read = () => inspect({ ...userNamed('sha256'), ...change }, HASTY);
    // An snmpd that waits for the processor does time out.
    await eventually(() =>
      expect(read()).rejects.toMatchObject({
        status: 'refused',
        message: expect.stringMatching(message),
      }),
    );
  });

  test('is asked only a few times when every answer is a report with a stopped clock', async () => {
    const relay = createSocket('udp4').bind(0, '127.0.0.1');
    onTestFinished(() => void relay.close());
    await once(relay, 'listening');
    let requests = 0;
    relay.on('message', (request, from) => {
      requests++;
      // The message id is the first element of the header, which follows the version.
      const at = request.indexOf(Buffer.from('020103', 'hex')) + 5;
      const id = request.subarray(at, at + 2 + request[at + 1]!).toString('hex');
      const wrap = (tag: string, content: string) =>
        tag + (content.length / 2).toString(16).padStart(2, '0') + content;
      const header = wrap('30', `${id}020205dc040100020103`);
      const security = wrap('04', wrap('30', '04058000000001020100020100040004000400'));
      const unknownUser = wrap('30', wrap('30', '060a2b060106030f01010300410101'));
      const scoped = wrap('30', `04000400${wrap('a8', `020100020100020100${unknownUser}`)}`);
      relay.send(
        Buffer.from(wrap('30', `020103${header}${security}${scoped}`), 'hex'),
        from.port,
        from.address,
      );
    });
    const target = { host: '127.0.0.1', port: relay.address().port };
    const read = inspectDevice(target, credentialSchema.parse(userNamed('md5')), PATIENT);
    await expect(read).rejects.toMatchObject({ status: 'refused' });
    expect(requests).toBeLessThanOrEqual(6);
  });

  test.each([
    ['another engine id', []],
    ['its boot count back at the start', ['engineID same']],
  ])('is polled on over version 3 after it restarts with %s', async (_, lines) => {
    const first = await startSnmpd({ config: [...lines, 'engineBoots 40', ...USER_LINES] });
    const credentials = { main: userNamed('sha256') };
    const options = { timeout: '10s' };
    const running = new RunningCollector({
      devices: [deviceAt('host', first)],
      credentials,
      options,
      intervalMs: 60_000,
    });
    await running.nextPoll((poll) => poll.facts);
    await first.process.stop();
    await startSnmpd({ port: first.port, config: [...lines, ...USER_LINES] });
    expect(await running.collector.pollSoon('host')).toMatchObject({ status: 'ok' });
  });

  test("gives samples of ports, protocols, memory, disks and the operator's own objects", async () => {
    const metrics = [
      { name: 'services', oid: '1.3.6.1.2.1.25.1.6.0' },
      { name: 'requests', oid: '1.3.6.1.2.1.11.15.0' },
      { name: 'load', oid: '1.3.6.1.4.1.2021.10.1.3', label: '1.3.6.1.4.1.2021.10.1.2' },
      { name: 'mtuBits', oid: '1.3.6.1.2.1.2.2.1.4', label: '1.3.6.1.2.1.2.2.1.2', scale: 8 },
    ];
    const running = new RunningCollector({
      devices: [deviceAt('host', snmpd)],
      intervalMs: 300,
      options: { metrics },
    });
    const values = () => {
      const sampler = createSnmpSampler({
        catalog: new Catalog(running.inventory),
        state: new State(),
      });
      const seen: Record<string, Record<string, number>> = {};
      for (const observation of running.observations) {
        for (const { resource, values } of sampler.sample({ ...observation, agent: 'probe' })) {
          const key = `${resource.type} ${resource.interface ?? resource.name ?? ''}`.trim();
          seen[key] = { ...seen[key], ...values };
        }
      }
      return seen;
    };
    await until(() => values().device?.requests !== undefined);
    const number = expect.any(Number);
    expect(values()).toMatchObject({
      'interface lo': { operStatus: 1, ifType: 24 },
      device: { restarted: 0, memoryPercent: number, snmpInPps: number, services: number },
      'storage /': { usedPercent: number, freeBytes: number },
      'custom Load-5': { load: number },
      'custom lo': { mtuBits: 8 * 65_536 },
    });
    expect(values().device?.requests).toBeGreaterThan(0);
  });

  test('the command takes version 3 secrets from the environment', async () => {
    const env = { SNMP_AUTH_PASSWORD: AUTH, SNMP_PRIVACY_PASSWORD: PRIVACY };
    const { code, stdout } = await runCli(['poll', `localhost:${snmpd.port}`, '--user', 'sha256'], {
      env,
    });
    expect([code, stdout]).toEqual([0, expect.stringMatching(/^test-device[\s\S]*\n1 +lo +up/)]);
  });

  test('the command tells silence (1) from bad input (2)', async () => {
    const hasty = ['--community', 'wrong', '--timeout', '50ms', '--json'];
    const outcomes = await Promise.all([
      runCli(['poll', `127.0.0.1:${snmpd.port}`, ...hasty]),
      runCli(['poll', '127.0.0.1:99999', ...hasty]),
      runCli(['poll', '127.0.0.1'], { env: { SNMP_COMMUNITY: undefined } }),
    ]);
    expect(outcomes).toMatchObject([
      { code: 1, stdout: '', stderr: expect.stringContaining('no reply') },
      { code: 2, stderr: expect.stringContaining('the port must be') },
      { code: 2, stderr: expect.stringContaining('--community') },
    ]);
  });
});
