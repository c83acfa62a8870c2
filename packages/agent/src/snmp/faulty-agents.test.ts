import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { unpackColumn } from '@netverdict/proto';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { credentialSchema } from './credentials-schema.ts';
import { identifyDevice, inspectDevice } from './inspect.ts';
import {
  FakeAgent,
  type Fault,
  IF,
  IFX,
  type Mib,
  switchMib,
  UPTIME,
} from './testing/fake-agent.ts';
import { type Binding, counter64, empty, encode, integer, Pdu, text } from './testing/messages.ts';
import { deviceAt, RunningCollector } from './testing/run-collector.ts';
import { Reader } from './wire/reader.ts';
import { Session } from './wire/session.ts';

const PUBLIC = credentialSchema.parse({ community: 'public' });
const VERSION_1 = credentialSchema.parse({ version: 1, community: 'public' });
const PATIENT = { timeoutMs: 5_000, retries: 2 };
/** For tests that wait out a timeout. */
const HASTY = { timeoutMs: 150, retries: 2 };
const [TOO_BIG, GENERAL_ERROR] = [1, 5];

async function inspect(mib: Mib, fault?: Fault, patience = PATIENT) {
  const agent = await FakeAgent.start(mib, fault);
  return { agent, ...(await inspectDevice(agent.target, PUBLIC, patience)) };
}

function expectWhole({ ports, facts }: Awaited<ReturnType<typeof inspectDevice>>, count: number) {
  const expected = Array.from({ length: count }, (_, row) => [
    `p${row + 1}`,
    BigInt(row + 1) * 1_000n,
  ]);
  expect(ports.map(({ name, counters }) => [name, counters.inOctets])).toEqual(expected);
  expect(facts.incomplete).toEqual([]);
}

describe('walks', () => {
  async function walk(rowAfter: (row: number) => number | undefined, maxRows = 100) {
    const agent = await FakeAgent.start({}, ({ bindings: [first] }, reply) => {
      const row = rowAfter(Number(first![0].slice(`${IF}.2.`.length)));
      return { ...reply, bindings: [[row ? `${IF}.2.${row}` : `${IF}.3.1`, text('x')]] };
    });
    const session = new Session(agent.target, PUBLIC, PATIENT);
    const habits = {};
    const reader = new Reader(session, habits, {
      valuesPerRequest: 60,
      maxRows,
      deadlineMs: Infinity,
    });
    const { columns, partial } = await session.use(() => reader.walk({ descr: `${IF}.2` }));
    return { rows: [...columns.descr.keys()], partial, habits };
  }

  test('a row that repeats ends the walk, and what was read is kept', async () => {
    const walked = await walk((row) => Math.min(row + 1, 2));
    expect(walked).toEqual({ rows: ['1', '2'], partial: true, habits: { loops: true } });
  });

  test('rows that are merely out of order are all read', async () => {
    const walked = await walk((row) => [1, 3, 4, 2][row]);
    expect(walked).toMatchObject({ rows: ['1', '3', '2', '4'], partial: false });
  });

  test('an endless table is cut off', async () => {
    const { rows, partial } = await walk((row) => row + 1, 30);
    expect([rows.length, partial]).toEqual([30, true]);
  });

  test.each([1, 2, 17])('replies cut short at %i values lose and shift no row', async (size) => {
    const short: Fault = ({ type }, reply) =>
      type === Pdu.getBulk ? { ...reply, bindings: reply.bindings.slice(0, size) } : reply;
    expectWhole(await inspect(switchMib(10), short), 10);
  });

  test('huge values just past a table are not asked for in bulk', async () => {
    const mib = switchMib(2);
    for (let row = 1; row <= 60; row++)
      mib[`1.3.6.1.2.1.17.7.1.4.2.1.4.0.${row}`] = text('x'.repeat(2_300));
    let largest = 0;
    await inspect(mib, (_, reply) => {
      largest = Math.max(largest, encode(reply).length);
      return reply;
    });
    expect(largest).toBeLessThan(30_000);
  });
});

describe('agents that cannot take large requests', () => {
  test('tooBig halves the request, and GETBULK stays in use', async () => {
    const read = await inspect(switchMib(50), (request, reply) =>
      reply.bindings.length > 12 ? { ...request, type: Pdu.response, fields: [TOO_BIG, 0] } : reply,
    );
    expectWhole(read, 50);
    expect(read.quirks).toEqual([expect.stringMatching(/asking for ([6-9]|1[012]) values/)]);
    expect(read.agent.requests.map(({ type }) => type)).not.toContain(Pdu.getNext);
  });

  test('large replies that vanish, as fragments do, shrink the request', async () => {
    const dropLarge: Fault = (_, reply) => (reply.bindings.length > 35 ? undefined : reply);
    const read = await inspect(switchMib(50), dropLarge, HASTY);
    expectWhole(read, 50);
    expect(read.quirks).toEqual([expect.stringContaining('large requests fail')]);
  });

  test.each<[string, Fault]>([
    ['silence', () => undefined],
    ['an error', (_, reply) => ({ ...reply, fields: [GENERAL_ERROR, 0] })],
    ['an empty reply', (_, reply) => ({ ...reply, bindings: [] })],
  ])('GETBULK that gets %s gives way to GETNEXT', async (_, broken) => {
    const fault: Fault = (request, reply) =>
      request.type === Pdu.getBulk ? broken(request, reply) : reply;
    const read = await inspect(switchMib(5), fault, HASTY);
    expectWhole(read, 5);
    expect(read.quirks).toEqual(['does not answer GETBULK; using GETNEXT']);
  });

  test('a wide GETNEXT that vanishes is narrowed', async () => {
    const agent = await FakeAgent.start(switchMib(3), ({ type, bindings }, reply) =>
      type === Pdu.getNext && bindings.length > 5 ? undefined : reply,
    );
    expectWhole(await inspectDevice(agent.target, VERSION_1, HASTY), 3);
  });

  test('version 1 is read with GETNEXT, to the end of its MIB', async () => {
    const agent = await FakeAgent.start(switchMib(5));
    const credential = credentialSchema.parse({ version: 1, community: 'public' });
    const read = await inspectDevice(agent.target, credential, PATIENT);
    expectWhole(read, 5);
    expect([read.facts.sysName, read.quirks]).toEqual(['fake', []]);
  });
});

describe('a cell that the agent cannot give', () => {
  const withError =
    (bad: string): Fault =>
    (request, reply) => {
      const at = reply.bindings.findIndex(([oid]) => oid === bad);
      if (at < 0) return reply;
      const { bindings } = request;
      return { ...reply, fields: [GENERAL_ERROR, 1 + (at % bindings.length)], bindings };
    };
  const withEndOfMib =
    (bad: string): Fault =>
    (_, reply) => ({
      ...reply,
      bindings: reply.bindings.map(([oid, value]) => [oid, oid === bad ? empty(130) : value]),
    });

  test.each([
    [101, 'an error', withError],
    [102, 'an error', withError],
    [101, 'a false end of the MIB', withEndOfMib],
    [102, 'a false end of the MIB', withEndOfMib],
  ])('costs only itself when row %i brings %s', async (row, _, fault) => {
    const { ports } = await inspect(switchMib(4), fault(`${IF}.8.${row}`));
    const known = ports.filter(({ operStatus }) => operStatus === 1).map(({ index }) => index);
    expect(known).toEqual([101, 102, 103, 104].filter((index) => index !== row));
  });

  test('costs only its column when it brings silence', async () => {
    const silent: Fault = (_, reply) => (reply.bindings.some(isBad) ? undefined : reply);
    const isBad = ([oid]: Binding) => oid === `${IF}.5.102`;
    const agent = await FakeAgent.start(switchMib(3), silent);
    const { ports } = await inspectDevice(agent.target, VERSION_1, HASTY);
    expect(ports.map(({ name, speedBps }) => [name, speedBps])).toEqual([
      ['p1', 1e9],
      ['p2', undefined],
      ['p3', undefined],
    ]);
  });
});

describe('values of the wrong type', () => {
  test.each([
    ['text', text('18446744073709551615'), 2n ** 64n - 1n],
    ['a negative INTEGER', integer(-2), 2n ** 32n - 2n],
    ['an Opaque', [68, Buffer.from('9f76050100000000', 'hex')], 2n ** 32n],
    ['text that is no number, which leaves the 32-bit one', text('n/a'), 1_000n],
  ])('a counter as %s', async (_, value, expected) => {
    const mib = { ...switchMib(1), [`${IFX}.6.101`]: value };
    const { agent, ports } = await inspect(mib);
    expect(ports[0]?.counters.inOctets).toBe(expected);
    const running = new RunningCollector({ devices: [deviceAt('sw', agent.target)] });
    const { columns } = (await running.nextPoll()).tables[0];
    expect(unpackColumn(columns.find(({ name }) => /^inOctets/.test(name)))).toEqual([expected]);
  });

  test.each([
    ['a number', integer(7), '7'],
    ['text with leftovers behind a zero', text('eth0\0ernet'), 'eth0'],
    ['UTF-16', [4, Buffer.from('LAN 1\0', 'utf16le')], 'LAN 1'],
    ['UTF-8 that is cut within a character', [4, Buffer.from('порт').subarray(0, 7)], 'пор'],
  ])('a name as %s', async (_, value, name) => {
    const { ports } = await inspect({ ...switchMib(1), [`${IFX}.1.101`]: value });
    expect(ports).toMatchObject([{ name }]);
  });

  test.each([
    ['a negative INTEGER', integer(2.5e9 - 2 ** 32), 2.5e9],
    ['a Counter64', counter64(1e10), 1e10],
    ['text', text('100000000'), 1e8],
  ])('a speed as %s', async (_, value, speedBps) => {
    const { ports } = await inspect({ ...switchMib(1), [`${IF}.5.101`]: value });
    expect(ports).toMatchObject([{ speedBps }]);
  });
});

describe('replies', () => {
  test('a value under another OID than was asked for costs only itself', async () => {
    const read = await inspect(switchMib(2), ({ type }, reply) => {
      const rename = ([oid, value]: Binding): Binding => [
        oid.replace(UPTIME, `${UPTIME}.0`),
        value,
      ];
      return type === Pdu.get ? { ...reply, bindings: reply.bindings.map(rename) } : reply;
    });
    expectWhole(read, 2);
    expect([read.uptimeTicks, read.facts.sysName]).toEqual([undefined, 'fake']);
  });

  test('one from another address is accepted', async () => {
    const agent = await FakeAgent.start(switchMib(2));
    agent.replySocket = createSocket('udp4').bind(0, '127.0.0.2');
    onTestFinished(() => void agent.replySocket.close());
    await once(agent.replySocket, 'listening');
    expectWhole(await inspectDevice(agent.target, PUBLIC, PATIENT), 2);
  });

  test('one under another community is not, and neither community is quoted', async () => {
    const read = inspect(switchMib(2), (_, reply) => ({ ...reply, community: 'other' }));
    await expect(read).rejects.toThrow(/^the reply does not fit the request$/);
  });

  test('lengths that are longer than needed are read', async () => {
    expectWhole(await inspect(switchMib(3), (_, reply) => encode(reply, true)), 3);
  });

  test('one cut off within a value is undecodable, not a timeout', async () => {
    const read = inspect(switchMib(3), (_, reply) => encode(reply).subarray(0, -1), HASTY);
    await expect(read).rejects.toMatchObject({ status: 'undecodable' });
    await expect(inspect({}, () => undefined, HASTY)).rejects.toMatchObject({ status: 'timeout' });
  });

  test('values of odd types cost only themselves', async () => {
    const odd: Mib = { [`${IF}.6.101`]: empty(64), [`${IF}.14.101`]: [71, Buffer.from([1])] };
    const read = await inspect({ ...switchMib(3), ...odd, [`${IF}.13.101`]: empty(65) });
    expectWhole(read, 3);
    expect(read.ports[0]?.counters).toMatchObject({ inErrors: undefined, inDiscards: undefined });
  });

  test('a missing uptime and a failing table leave the rest', async () => {
    const { [UPTIME]: _, ...mib } = switchMib(3);
    const isLldp = ([oid]: Binding) => oid.startsWith('1.0.8802');
    const read = await inspect(mib, (request, reply) =>
      request.bindings.some(isLldp) ? { ...reply, fields: [GENERAL_ERROR, 1] } : reply,
    );
    expect([read.uptimeTicks, read.ports.length, read.quirks]).toEqual([undefined, 3, []]);
    expect(read.facts.incomplete).toEqual(['neighbors']);
  });

  test('a view of counters alone still gives ports', async () => {
    const { ports } = await inspect({ [`${IFX}.6.7`]: counter64(5) });
    expect(ports).toMatchObject([{ index: 7, name: 'if7', counters: { inOctets: 5n } }]);
  });

  test('text that is not UTF-8 is read as Latin-1', async () => {
    const name = Buffer.from([0x63, 0x61, 0x66, 0xe9, 0]);
    const { ports } = await inspect({ ...switchMib(1), [`${IFX}.1.101`]: [4, name] });
    expect(ports).toMatchObject([{ name: 'café', counters: { inOctets: 1_000n } }]);
  });

  test('a Counter64 of any length keeps every digit', async () => {
    const counters = ['800001', '0020000000000001', '00fffffffffffffffe', 'fffffffffffffffe'];
    const mib = switchMib(4);
    counters.forEach((digits, row) => {
      mib[`${IFX}.6.${101 + row}`] = [70, Buffer.from(digits, 'hex')];
    });
    expect((await inspect(mib)).ports.map((port) => port.counters.inOctets)).toEqual([
      0x800001n,
      2n ** 53n + 1n,
      2n ** 64n - 2n,
      2n ** 64n - 2n,
    ]);
  });

  test('damaged replies end in a result or a failed request, never in a crash or a hang', async () => {
    const agent = await FakeAgent.start({ ...switchMib(3), [`${IF}.4.101`]: integer(1_500) });
    const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(fc.nat(8), damage, async (turn, changes) => {
      let replies = 0;
      agent.fault = (_, reply) => {
        const bytes = encode(reply);
        if (replies++ !== turn) return bytes;
        for (const [position, byte] of changes) bytes[position % bytes.length] = byte;
        return bytes;
      };
      const outcome = await inspectDevice(agent.target, PUBLIC, { timeoutMs: 20, retries: 3 }).then(
        () => 'read',
        (error) => error.name,
      );
      expect(['read', 'SnmpError']).toContain(outcome);
    });
    await fc.assert(property, { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 40) });
  });
});

test('a device is identified over IPv4 and IPv6, and not under a wrong community', async () => {
  for (const host of ['127.0.0.1', '::1']) {
    const { target } = await FakeAgent.start(switchMib(1), undefined, host);
    expect(await identifyDevice(target, PUBLIC, PATIENT)).toMatchObject({ sysName: 'fake' });
    const wrong = credentialSchema.parse({ community: 'wrong' });
    expect(await identifyDevice(target, wrong, { timeoutMs: 50, retries: 0 })).toBeUndefined();
  }
});
