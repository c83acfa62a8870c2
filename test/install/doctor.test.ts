import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { Redis } from 'ioredis';
import { describe, expect, test } from 'vitest';
import { checkClockOffset } from '../../packages/cli/src/commands/doctor/clock.ts';
import {
  CLI,
  cleanUpLater,
  freePort,
  natsServerProgram,
  needsPrograms,
  needsRoot,
  run,
  runCli,
  startNats,
  startProcess,
  startRedis,
  startSnmpd,
  startWebhookReceiver,
  tempDir,
  tempFile,
} from '../kit/index.ts';

async function doctor(args: string[], prefix: string[] = []) {
  const listen = ['--listen', `127.0.0.1:${await freePort()}`];
  const argv = [...prefix, ...CLI, 'doctor', '--json', ...listen, ...args];
  const { code, stdout } = await run(argv, { cwd: tempDir() });
  const findings = JSON.parse(stdout);
  for (const { state, mend } of findings) {
    expect(Boolean(mend)).toBe(state === 'problem' || state === 'warning');
  }
  const byCheck = Object.fromEntries(findings.map((finding) => [finding.check, finding]));
  return { code, stdout, findings, ...byCheck };
}

const configFile = (config: object) => tempFile('netverdict.yaml', JSON.stringify(config));
const problem = (detail: RegExp, mend = /./) => ({
  state: 'problem',
  detail: expect.stringMatching(detail),
  mend: expect.stringMatching(mend),
});

test('a wrong configuration, data folder and port are each named', async () => {
  const { port } = await startWebhookReceiver();
  const report = await doctor([
    ...['-c', configFile({ devics: [] })],
    ...['--data', tempFile('a-file', '')],
    ...['--listen', `127.0.0.1:${port}`],
  ]);
  expect(report).toMatchObject({
    code: 1,
    configuration: problem(/devics/),
    'data folder': problem(/a-file is not a folder/, /--data/),
    'HTTP port': problem(/is in use/, /--listen/),
  });
});

test("the agent's ports and interfaces are checked", async () => {
  const port = await freePort('udp');
  const socket = createSocket('udp4').bind(port, '127.0.0.1');
  cleanUpLater(() => socket.close());
  await once(socket, 'listening');
  const capture = [{ interface: 'absent0', segment: 'users' }];
  const agents = [{ name: 'a', capture, traps: `127.0.0.1:${port}` }];
  const report = await doctor(['-c', configFile({ agents })]);
  expect(report['trap port']).toMatchObject(problem(/is in use/, /"traps" of agent a/));
  expect(report.capture).toMatchObject(problem(/no interface absent0/, /\blo\b/));
});

test('a name that is not configured is not looked up', async () => {
  const outcome = await runCli(['doctor', 'localhost'], { cwd: tempDir() });
  expect(outcome).toMatchObject({ code: 2, stdout: '' });
  expect(outcome.stderr).toContain('not a configured device');
});

test('a clock that differs from that of Redis is a problem', () => {
  expect(checkClockOffset(-200).state).toBe('ok');
  expect(checkClockOffset(-90_000)).toMatchObject(problem(/90.0 s behind/));
});

describe.runIf(needsPrograms('redis-server', 'snmpd'))('with real servers', () => {
  test('it tells a good community from a wrong one, and prints neither', async () => {
    const { port, community } = await startSnmpd({ community: 'sesame-1' });
    const file = configFile({
      devices: [{ name: 'core 1', address: '127.0.0.1', snmp: 'campus', snmpPort: port }],
      credentials: { campus: { community } },
    });
    const good = await doctor(['-c', file, 'core 1']);
    const wrong = await doctor([`127.0.0.1:${port}`, '--community', 'sesame-2']);
    expect(good['device SNMP'].detail).toMatch(/shows \d+ interfaces/);
    expect(wrong['device SNMP']).toMatchObject(problem(/./, /check the community/));
    expect(good.stdout + wrong.stdout).not.toContain('sesame');
  });

  test('given servers must answer, and keep what they are given', async () => {
    const [nats, redis] = await Promise.all([startNats(), startRedis()]);
    const { host, username, password } = new URL(nats.url);
    const login = tempFile('a.login', `${username}:${password}\r\n`);
    const args = ['--nats', `nats://${host}`, '--nats-login', login, '--redis', redis.url];
    const fine = { state: 'ok' };
    expect(await doctor(args)).toMatchObject({
      code: 0,
      NATS: fine,
      Redis: fine,
      'clock offset': fine,
    });

    const client = new Redis(redis.url);
    await client.config('SET', 'maxmemory', '1gb');
    await client.config('SET', 'maxmemory-policy', 'volatile-lru');
    client.disconnect();
    await nats.stop();
    const report = await doctor(args);
    expect(report).toMatchObject({ NATS: problem(/cannot connect/), Redis: problem(/discards/) });
    expect(report.stdout).not.toContain(password);
  });

  test('a NATS server without JetStream is named', async () => {
    const [port, redis] = await Promise.all([freePort(), startRedis()]);
    const server = startProcess([natsServerProgram(), '-a', '127.0.0.1', '-p', String(port)]);
    await server.waitFor(/Server is ready/);
    const report = await doctor(['--nats', `nats://127.0.0.1:${port}`, '--redis', redis.url]);
    expect(report.NATS).toMatchObject(problem(/JetStream/, /--jetstream/));
  });
});

describe.runIf(needsRoot() && needsPrograms('redis-server', 'ip'))('privileges', () => {
  const isolated = ['unshare', '--net', 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh'];

  test('root on a prepared machine has no problem', async () => {
    expect(await doctor([], isolated)).toMatchObject({ code: 0, ping: { state: 'ok' } });
  });

  test('without CAP_NET_RAW it says what to grant', async () => {
    const report = await doctor([], [...isolated, 'setpriv', '--bounding-set=-net_raw']);
    expect(report.ping).toMatchObject(problem(/may not/, /ping_group_range/));
    expect(report.capture).toMatchObject({
      state: 'warning',
      mend: expect.stringContaining('CAP_NET_RAW'),
    });
  });
});
