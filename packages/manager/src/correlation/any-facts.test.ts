import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mac } from '../topology/testing/facts.ts';
import { Rig } from '../topology/testing/rig.ts';

const NAMES = ['a', 'b', 'c', 'd', 'e', 'f'];
const name = fc.constantFrom(...NAMES);
const port = fc.option(fc.constantFrom('e1', 'e2', 'e3'), { nil: undefined });
const anyMac = fc.integer({ min: 0, max: 7 }).map(mac);
const ip = fc.oneof(
  {
    weight: 5,
    arbitrary: fc.tuple(fc.nat(2), fc.nat(6)).map(([net, host]) => `10.0.${net}.${host}`),
  },
  { weight: 1, arbitrary: fc.constantFrom('', '127.0.0.1', '::ffff:10.0.0.1', 'fd00::1', 'x:y') },
);
const few = <Row>(row: fc.Arbitrary<Row>) => fc.array(row, { maxLength: 4 });
const facts = fc.record({
  routes: fc.boolean(),
  chassisId: fc.option(anyMac, { nil: undefined }),
  addresses: few(fc.record({ ip, interface: port, prefixLength: fc.constantFrom(0, 24, 30, 200) })),
  neighbors: few(
    fc.record({
      protocol: fc.constantFrom('lldp' as const, 'cdp' as const),
      interface: port,
      sysName: name,
      portId: port,
      addresses: fc.array(ip, { maxLength: 1 }),
    }),
  ),
  arp: few(fc.record({ ip, mac: anyMac, interface: port })),
  forwarding: few(fc.record({ mac: anyMac, interface: port })),
});
const device = fc.record({ address: ip, facts: fc.option(facts, { nil: undefined, freq: 2 }) });

const world = fc.record({
  devices: fc.record(Object.fromEntries(NAMES.map((each) => [each, device]))),
  paths: few(fc.record({ device: name, hops: few(ip) })),
  lost: fc.uniqueArray(name, { minLength: 1 }),
  downPorts: few(fc.tuple(name, port)),
  predatesStart: fc.boolean(),
});

test('whatever devices claim, each lost one is in an incident, and all clear on recovery', () => {
  fc.assert(
    fc.property(world, ({ devices, paths, lost, downPorts, predatesStart }) => {
      const rig = new Rig(devices, { p1: { ip: '10.0.0.9', mac: mac(7), gateway: '10.0.0.1' } });
      rig.paths.push(...paths);
      expect(rig.run(predatesStart ? 0 : 4)).toEqual([]);
      for (const down of downPorts) rig.downPorts.add(down.join(' '));
      const outages = rig.lose(lost.join(' ')).run(8);
      const explained = outages.flatMap(({ cause, affected }) =>
        cause.kind === 'node-down' ? [cause.device, ...affected] : affected,
      );
      expect([...new Set(explained)].sort()).toEqual(lost.toSorted());
      rig.lost.clear();
      rig.downPorts.clear();
      expect(rig.run(12).filter(({ state }) => state === 'open')).toEqual([]);
    }),
    { seed: 7, numRuns: 100 },
  );
});
