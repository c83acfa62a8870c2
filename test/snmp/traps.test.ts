import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  FakeAgent,
  IF,
  switchMib,
  UPTIME,
} from '../../packages/agent/src/snmp/testing/fake-agent.ts';
import { ENGINE_USER, FakeEngine } from '../../packages/agent/src/snmp/testing/fake-engine.ts';
import {
  encode,
  integer,
  objectId,
  Pdu,
  ticks,
} from '../../packages/agent/src/snmp/testing/messages.ts';
import {
  deviceAt,
  RunningCollector,
  until,
} from '../../packages/agent/src/snmp/testing/run-collector.ts';
import { freePort, needsPrograms, run, tempDir } from '../kit/index.ts';

const LINK_DOWN = '1.3.6.1.6.3.1.1.5.3';
const PORT_2 = [`${IF}.1.102`, 'i', '102'];
const V2_TRAP = ['', LINK_DOWN, ...PORT_2];
const AUTH = '-a SHA-256 -A auth-password';
const V3 = `-v 3 -u traps -l authPriv ${AUTH} -x AES -X privacy-password`;
const OWN_ENGINE = '-e 0x8000000001020304';

const credentials = {
  main: { community: 'public' },
  secure: {
    version: 3,
    user: 'traps',
    auth: { protocol: 'sha256', password: 'auth-password' },
    privacy: { password: 'privacy-password' },
  },
};

async function listen(options = {}, device?: FakeEngine) {
  const agent = device ?? (await FakeAgent.start(switchMib(2)));
  const traps = { host: '127.0.0.1', port: await freePort('udp') };
  const running = new RunningCollector({
    devices: [deviceAt('sw', agent.target)],
    intervalMs: 3_600_000,
    options: { trapCredentials: ['secure'], ...options },
    credentials: device ? { ...credentials, main: ENGINE_USER } : credentials,
    traps,
  });
  await until(() => running.logs.some((line) => line.includes('receiving traps')));
  await until(() => running.polls.some(({ facts }) => facts));
  const env = { MIBS: '', SNMP_PERSISTENT_DIR: tempDir(), SNMPCONFPATH: tempDir() };
  const send = (command: string, args: string[], port = traps.port) =>
    run([...command.split(' '), `127.0.0.1:${port}`, ...args], { env });
  return { agent, running, traps, send };
}

function rawTrap(oid: string): Buffer {
  return encode({
    version: 1,
    community: 'public',
    type: Pdu.trap,
    id: 1,
    fields: [0, 0],
    bindings: [
      [UPTIME, ticks(1)],
      ['1.3.6.1.6.3.1.1.4.1.0', objectId(oid)],
      [`${IF}.8.101`, integer(2)],
    ],
  });
}

async function senderAt(address: string, port: number) {
  const socket = createSocket('udp4').bind(0, address);
  onTestFinished(() => void socket.close());
  await once(socket, 'listening');
  return (bytes: Buffer) =>
    new Promise((sent) => socket.send(bytes, port, '127.0.0.1', () => setImmediate(sent)));
}

/** Passes datagrams between one sender and the listener, and keeps them. */
async function relayTo(port: number, afterReply = () => {}) {
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  onTestFinished(() => void socket.close());
  await once(socket, 'listening');
  const [sent, replies]: Buffer[][] = [[], []];
  let senderPort = 0;
  socket.on('message', (bytes, from) => {
    const isReply = from.port === port;
    if (isReply) afterReply();
    else senderPort = from.port;
    (isReply ? replies : sent).push(bytes);
    socket.send(bytes, isReply ? senderPort : port, '127.0.0.1');
  });
  const replay = () => socket.send(sent.at(-1), port, '127.0.0.1');
  return { port: socket.address().port, sent, replies, replay };
}

describe.runIf(needsPrograms('snmptrap', 'snmpinform'))('old version 3 messages', () => {
  const numbered = (number: number) => ['', `1.3.6.1.4.1.8072.0.${number}`];
  const numbersIn = ({ traps }: RunningCollector) => traps.map(({ oid }) => +oid.split('.').at(-1));

  function putClockForward(seconds: number) {
    vi.setSystemTime(Date.now() + 1_000 * seconds);
    onTestFinished(() => void vi.useRealTimers());
  }

  test('a trap from an earlier boot or over 150 s ago is dropped, and so is a copy', async () => {
    const { running, send, traps } = await listen();
    const relay = await relayTo(traps.port);
    const clocks = ['5,1000', '5,700', '4,9000', '5,990', '6,3', '5,1001', '6,4'];
    for (const [number, clock] of clocks.entries()) {
      await send(`snmptrap ${V3} ${OWN_ENGINE} -Z ${clock}`, numbered(number), relay.port);
      await until(() => relay.sent.length > number);
      if (number === 0) relay.replay();
    }
    await until(() => numbersIn(running).includes(6));
    await running.stop();
    expect(numbersIn(running)).toEqual([0, 3, 4, 6]);
    expect(running.logs.join()).toMatch(/"repeated":\{"count":1,.*"stale":\{"count":3,/);
  });

  test('even the first trap is held to the clock that polls have shown', async () => {
    const engine = await FakeEngine.start(switchMib(2));
    const { running, send } = await listen({}, engine);
    const command = `snmptrap -v 3 -u monitor -l authNoPriv -a SHA -A auth-password ${OWN_ENGINE}`;
    await send(`${command} -Z 7,100`, numbered(0));
    await send(`${command} -Z ${engine.clock}`, numbered(1));
    await until(() => running.traps.length > 0);
    expect(numbersIn(running)).toEqual([1]);
  });

  test('a copy of an inform is acknowledged but not passed on, and later is stale', async () => {
    const { running, send, traps } = await listen();
    const relay = await relayTo(traps.port);
    await send(`snmpinform ${V3} -t 10`, numbered(0), relay.port);
    for (const seconds of [0, 200]) {
      putClockForward(seconds);
      const count = relay.replies.length;
      relay.replay();
      await until(() => relay.replies.length > count);
    }
    await running.stop();
    expect(numbersIn(running)).toEqual([0]);
    expect(running.logs.join()).toMatch(/"repeated":\{"count":1,.*"stale":\{"count":1,/);
  });

  test('the sender of an inform with the wrong time is told the right one', async () => {
    const { running, send, traps } = await listen();
    // The clock moves once the sender has learned it.
    const afterReply = vi.fn().mockImplementationOnce(() => putClockForward(1_000));
    const relay = await relayTo(traps.port, afterReply);
    const { code } = await send(`snmpinform ${V3} -t 10`, numbered(0), relay.port);
    await running.stop();
    expect([code, numbersIn(running)]).toEqual([0, [0]]);
    expect(running.logs.join()).toContain('"stale":{"count":1,');
  });
});

describe.runIf(needsPrograms('snmptrap', 'snmpinform'))('real senders', () => {
  test.each([
    ['snmptrap -v 1 -c public', ['1.3.6.1.4.1.8072', '127.0.0.1', '2', '0', '', ...PORT_2]],
    ['snmptrap -v 2c -c public', V2_TRAP],
    ['snmpinform -v 2c -c public -t 10', V2_TRAP],
    [`snmptrap ${V3} ${OWN_ENGINE}`, V2_TRAP],
    [`snmpinform ${V3} -t 10`, V2_TRAP],
  ])('%s names the port and brings a poll at once', async (command, args) => {
    const { running, send } = await listen();
    const confirmed = running.nextPoll();
    expect(await send(command, args)).toMatchObject({ code: 0 });
    expect((await confirmed).status).toBe('ok');
    const values = [{ oid: `${IF}.1.102`, value: '102' }];
    expect(running.traps).toEqual([
      { device: 'sw', name: 'linkDown', oid: LINK_DOWN, interface: 'p2', values },
    ]);
  });

  test('wrong credentials and lower security are dropped, and no secret is logged', async () => {
    const { running, send } = await listen();
    const refused = [
      '-v 2c -c private',
      `${V3.replace('auth-password', 'wrong-password')} ${OWN_ENGINE}`,
      `${V3.replace('privacy-password', 'wrong-password')} ${OWN_ENGINE}`,
      `-v 3 -u traps -l authNoPriv ${AUTH} ${OWN_ENGINE}`,
      `-v 3 -u traps -l noAuthNoPriv ${OWN_ENGINE}`,
    ];
    for (const flags of refused) await send(`snmptrap ${flags}`, V2_TRAP);
    await send('snmptrap -v 1 -c public', ['1.3.6.1.4.1.8072', '127.0.0.1', '6', '7', '']);
    await until(() => running.traps.length > 0);
    expect(running.traps).toMatchObject([{ name: 'other', oid: '1.3.6.1.4.1.8072.0.7' }]);
    await running.stop();
    expect(running.logs.join()).toContain('"wrong credentials":{"count":5');
    expect(running.logs.join()).not.toMatch(/private|public|password/);
  });
});

test('strangers are dropped, and a flood is limited to a burst and a few polls', async () => {
  const { running, traps } = await listen({ trapsPerSecond: 0.5 });
  const startMs = performance.now();
  const pollsBefore = running.polls.length;
  await (await senderAt('127.0.0.9', traps.port))(rawTrap(LINK_DOWN));
  const send = await senderAt('127.0.0.1', traps.port);
  for (let count = 0; count < 100; count++) await send(rawTrap(LINK_DOWN));
  await until(() => running.traps.length >= 5 && running.polls.length > pollsBefore);
  await running.stop();
  const seconds = (performance.now() - startMs) / 1_000;
  expect(running.traps.length).toBeLessThanOrEqual(5 + seconds / 2);
  expect(running.polls.length - pollsBefore).toBeLessThanOrEqual(1 + seconds);
  expect(running.logs.join()).toMatch(
    /"unknown sender":\{"count":1,"lastFrom":"127.0.0.9"\},"too many"/,
  );
});

test('damaged traps do no harm', async () => {
  const { running, traps } = await listen({ trapsPerSecond: 1e6 });
  const send = await senderAt('127.0.0.1', traps.port);
  const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
  for (const changes of fc.sample(damage, {
    seed: 1,
    numRuns: Number(process.env.FUZZ_RUNS ?? 1_000),
  })) {
    const bytes = rawTrap('1.3.6.1.4.1.1');
    for (const [position, byte] of changes) bytes[position % bytes.length] = byte;
    await send(bytes);
  }
  await send(rawTrap('1.3.6.1.6.3.1.1.5.1'));
  expect(await until(() => running.traps.find(({ name }) => name === 'coldStart'))).toMatchObject({
    device: 'sw',
  });
});

test('a port that is taken is shown, and polling goes on', async () => {
  const { target } = await FakeAgent.start(switchMib(1));
  const running = new RunningCollector({ devices: [deviceAt('sw', target)], traps: target });
  await until(() => running.problem?.includes('another program has the port'));
  expect((await running.nextPoll()).status).toBe('ok');
});

test('a device that another agent polls is asked only when it sends a trap', async () => {
  const agent = await FakeAgent.start(switchMib(2));
  const traps = { host: '127.0.0.1', port: await freePort('udp') };
  const devices = [{ ...deviceAt('sw', agent.target), snmp: undefined, trapCredential: 'main' }];
  const running = new RunningCollector({ devices, traps });
  await until(() => running.logs.some((line) => line.includes('receiving traps')));
  expect([agent.requests, running.skills]).toEqual([[], []]);
  await (await senderAt('127.0.0.1', traps.port))(rawTrap(LINK_DOWN));
  expect(await until(() => running.traps[0])).toMatchObject({ name: 'linkDown', interface: 'p1' });
  expect(running.polls[0]?.tables[0]?.rows).toEqual(['p1', 'p2']);
});
