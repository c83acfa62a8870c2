import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { credentialSchema } from '../credentials-schema.ts';
import { inspectDevice } from '../inspect.ts';
import { FakeAgent, IF, IFX, type Mib, switchMib } from '../testing/fake-agent.ts';
import { hex, integer, objectId, text, type Value } from '../testing/messages.ts';
import { inspectMessage } from '../wire/ber.ts';
import { speedBpsOf } from './ports.ts';

const LLDP = '1.0.8802.1.1.2.1';
const BRIDGE = '1.3.6.1.2.1.17';
const MAC_ARCS = '2.0.0.0.0.10';
const MAC = '02:00:00:00:00:0a';

const inspect = ({ target }: FakeAgent) =>
  inspectDevice(target, credentialSchema.parse({ community: 'public' }), {
    timeoutMs: 5_000,
    retries: 1,
  });

async function factsOf(mib: Mib) {
  return (await inspect(await FakeAgent.start({ ...switchMib(4), ...mib }))).facts;
}

test.each([
  [4_294_967_295, 10_000, 1e10],
  [0, 1_000, 1e9],
  [0, 0, undefined],
  [4_294_967_295, 0, undefined],
  [1_410_065_408, 10_000, 1e10],
  [2_147_483_647, 2_500, 2.5e9],
  [1_544_000, 2, 1_544_000],
  [100_000_000, 100_000_000, 1e8],
])('ifSpeed %i with ifHighSpeed %i is %s bit/s', (ifSpeed, highSpeed, expected) => {
  expect(speedBpsOf(ifSpeed, highSpeed)).toBe(expected);
});

test('repeated names are told apart by description, then by order', async () => {
  const mib: Mib = {};
  for (const index of [101, 102, 103, 104]) mib[`${IFX}.1.${index}`] = text('eth');
  for (const index of [102, 103, 104]) mib[`${IF}.2.${index}`] = text('same');
  const { ports } = await factsOf(mib);
  expect(ports.map(({ name }) => name)).toEqual(['Port 1', 'eth', 'eth #2', 'eth #3']);
});

test('members of an aggregate name it', async () => {
  const { ports } = await factsOf({
    [`${IF}.3.104`]: integer(161),
    '1.3.6.1.2.1.31.1.2.1.3.104.101': integer(1),
    '1.2.840.10006.300.43.1.2.1.1.13.102': integer(104),
    '1.2.840.10006.300.43.1.2.1.1.13.103': integer(0),
  });
  expect(ports.map(({ parent }) => parent)).toEqual(['p4', 'p4', undefined, undefined]);
});

describe("an LLDP neighbour's local port", () => {
  const local = (subtype: number, id: Value): Mib => ({
    [`${LLDP}.3.7.1.2.103`]: integer(subtype),
    [`${LLDP}.3.7.1.3.103`]: id,
  });
  test.each<[string, Mib, string]>([
    ['its name', local(5, text('p1')), 'p1'],
    ['its ifDescr', local(7, text('Port 2')), 'p2'],
    ['its alias', { ...local(1, text('up')), [`${IFX}.18.104`]: text('up') }, 'p4'],
    ['its MAC', { ...local(3, hex(MAC)), [`${IF}.6.102`]: hex(MAC) }, 'p2'],
    ['its description', { ...local(7, text('9')), [`${LLDP}.3.7.1.4.103`]: text('p1') }, 'p1'],
    ['the bridge port', { [`${BRIDGE}.1.4.1.2.103`]: integer(104) }, 'p4'],
    ['the ifIndex', {}, 'p3'],
  ])('is found by %s', async (_, mib, expected) => {
    const { neighbors } = await factsOf({ ...mib, [`${LLDP}.4.1.1.9.0.103.1`]: text('peer') });
    expect(neighbors).toMatchObject([{ interface: expected, sysName: 'peer' }]);
  });
});

test('LLDP ids are read by their subtype, with the management addresses', async () => {
  const { neighbors } = await factsOf({
    [`${LLDP}.4.1.1.4.5.101.1`]: integer(5),
    [`${LLDP}.4.1.1.5.5.101.1`]: hex('01c0000207'),
    [`${LLDP}.4.1.1.6.5.101.1`]: integer(3),
    [`${LLDP}.4.1.1.7.5.101.1`]: text('02-00-00-00-00-0A'),
    [`${LLDP}.4.2.1.3.0.101.1.1.4.192.0.2.7`]: integer(2),
    [`${LLDP}.4.1.1.6.5.999.2`]: integer(5),
    [`${LLDP}.4.1.1.7.5.999.2`]: text('ether1'),
  });
  expect(neighbors).toMatchObject([
    { interface: 'p1', chassisId: '192.0.2.7', portId: MAC, addresses: ['192.0.2.7'] },
    { interface: undefined, portId: 'ether1' },
  ]);
});

test('LLDP-V2-MIB is read where the first is empty', async () => {
  const { neighbors } = await factsOf({
    '1.3.111.2.802.1.1.13.1.4.1.1.10.0.102.1.7': text('peer'),
  });
  expect(neighbors).toMatchObject([{ interface: 'p2', sysName: 'peer' }]);
});

describe('forwarding entries', () => {
  test('go through the bridge port table, and have no port without it', async () => {
    const entry = { [`${BRIDGE}.4.3.1.2.${MAC_ARCS}`]: integer(101) };
    const mapped = await factsOf({ ...entry, [`${BRIDGE}.1.4.1.2.101`]: integer(103) });
    expect(mapped.forwarding).toEqual([{ mac: MAC, interface: 'p3' }]);
    expect((await factsOf(entry)).forwarding).toEqual([{ mac: MAC }]);
  });

  test('get the VLAN of their database, unless several share it', async () => {
    const { forwarding } = await factsOf({
      [`${BRIDGE}.7.1.2.2.1.2.1.${MAC_ARCS}`]: integer(0),
      [`${BRIDGE}.7.1.2.2.1.2.2.${MAC_ARCS}`]: integer(0),
      [`${BRIDGE}.7.1.4.2.1.3.0.30`]: integer(1),
      [`${BRIDGE}.7.1.4.2.1.3.0.40`]: integer(2),
      [`${BRIDGE}.7.1.4.2.1.3.0.50`]: integer(2),
    });
    expect(forwarding.map(({ vlan }) => vlan)).toEqual([30, undefined]);
  });

  test("are read from each of a Cisco switch's VLANs", async () => {
    const vlanState = '1.3.6.1.4.1.9.9.46.1.3.1.1.2.1';
    const states = { [`${vlanState}.20`]: integer(1), [`${vlanState}.1002`]: integer(1) };
    const agent = await FakeAgent.start({ ...switchMib(4), ...states });
    agent.views.set('public@20', {
      [`${BRIDGE}.1.4.1.2.7`]: integer(102),
      [`${BRIDGE}.4.3.1.2.${MAC_ARCS}`]: integer(7),
    });
    const { forwarding, incomplete } = (await inspect(agent)).facts;
    expect([forwarding, incomplete]).toEqual([[{ mac: MAC, interface: 'p2', vlan: 20 }], []]);
  });
});

test('addresses and neighbours of both IP versions are read', async () => {
  const v6 = `2.16.32.1.13.184${'.0'.repeat(11)}`;
  const { addresses, arp } = await factsOf({
    '1.3.6.1.2.1.4.20.1.2.192.0.2.1': integer(101),
    '1.3.6.1.2.1.4.20.1.3.192.0.2.1': [64, Buffer.from([255, 255, 255, 0])],
    '1.3.6.1.2.1.4.34.1.3.1.4.192.0.2.255': integer(101),
    '1.3.6.1.2.1.4.34.1.4.1.4.192.0.2.255': integer(3),
    [`1.3.6.1.2.1.4.34.1.3.${v6}.1`]: integer(102),
    [`1.3.6.1.2.1.4.34.1.5.${v6}.1`]: objectId(`1.3.6.1.2.1.4.32.1.5.102.${v6}.0.64`),
    [`1.3.6.1.2.1.4.35.1.4.102.${v6}.2`]: hex(MAC),
    '1.3.6.1.2.1.4.22.1.2.101.192.0.2.9': hex('000000000000'),
  });
  expect(addresses).toEqual([
    { ip: '192.0.2.1', prefixLength: 24, interface: 'p1' },
    { ip: '2001:db8::1', prefixLength: 64, interface: 'p2' },
  ]);
  expect(arp).toEqual([{ ip: '2001:db8::2', mac: MAC, interface: 'p2' }]);
});

test('IPv4 addresses are read in the other forms that agents give them', async () => {
  const { addresses, arp, neighbors } = await factsOf({
    '1.3.6.1.2.1.4.20.1.3.4.192.0.2.1': hex('ffffff00'),
    '1.3.6.1.2.1.4.20.1.3.198.51.100.1.1': text('255.255.255.128'),
    '1.3.6.1.2.1.4.22.1.2.101.4.192.0.2.7': hex(MAC),
    '1.3.6.1.4.1.9.9.23.1.2.1.1.4.101.1': [64, Buffer.of(192, 0, 2, 9)],
    '1.3.6.1.4.1.9.9.23.1.2.1.1.6.101.1': text('peer'),
  });
  expect(addresses).toMatchObject([
    { ip: '192.0.2.1', prefixLength: 24 },
    { ip: '198.51.100.1', prefixLength: 25 },
  ]);
  expect(arp).toEqual([{ ip: '192.0.2.7', mac: MAC, interface: 'p1' }]);
  expect(neighbors).toMatchObject([{ addresses: ['192.0.2.9'] }]);
});

test('any bytes are either a message or not', () => {
  const framed = fc.uint8Array({ maxLength: 100 }).map((body) => [0x30, body.length, ...body]);
  const property = fc.property(framed, (bytes) => {
    const cutOff = Buffer.from(bytes.slice(0, -1));
    expect(() => inspectMessage(Buffer.from(bytes))).not.toThrow();
    expect(inspectMessage(cutOff)).toBeUndefined();
  });
  fc.assert(property, { seed: 1, numRuns: 2_000 });
});
