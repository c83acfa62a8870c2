import { describe, expect, test } from 'vitest';
import {
  addresses,
  campus,
  chain,
  forwarding,
  lldp,
  mac,
  router,
} from '../topology/testing/facts.ts';
import { Rig } from '../topology/testing/rig.ts';

const BEHIND_R2 = ['h1', 'h2', 'h3', 'r3'];

function warm(rig: Rig) {
  expect(rig.run(20)).toEqual([]);
  return rig;
}

function pingOnly(...hosts: string[]) {
  const devices = Object.fromEntries(hosts.map((address, index) => [`h${index}`, { address }]));
  return new Rig(devices, { p1: { ip: '10.0.0.9', gateway: '10.0.0.1' } });
}

describe('verdicts on a discovered network', () => {
  test('the middle router is named once a poll past the cache shows the port to it up', () => {
    const rig = warm(chain()).lose('r2 r3 h1 h2 h3');
    expect(rig.run(3)).toEqual([]);
    rig.simulation.questions.length = 0;
    expect(rig.run(1)).toMatchObject([
      { cause: { kind: 'node-down', device: 'r2' }, affected: BEHIND_R2, alternatives: [] },
    ]);
    expect(rig.simulation.questions).toContainEqual(expect.objectContaining({ given: ['r1'] }));
  });

  test.each([
    ['r2 r3 h1 h2 h3', 'r1 east'],
    ['h1 h2 h3', 'r3 lan'],
  ])('losing %s is a link-down from the start, though a cache hides %s', (lost, port) => {
    const rig = warm(chain()).lose(lost);
    rig.run(2);
    rig.downPorts.add(port);
    expect(rig.run(10)).toMatchObject([{ revision: 1, cause: { kind: 'link-down' } }]);
  });

  test('a host among others that answer is named within 2 s', () => {
    expect(warm(chain()).lose('h1').run(2)).toMatchObject([{ cause: { device: 'h1' } }]);
  });

  test('after an ICMP error the verdict waits for a poll that is not from a cache', () => {
    const rig = warm(chain()).lose('r2 r3 h1 h2 h3');
    rig.errors.push({ device: 'r2', reason: 'network unreachable', from: '10.0.0.1' });
    expect(rig.run(4)).toEqual([]);
    rig.downPorts.add('r1 east');
    expect(rig.run(3)).toMatchObject([{ revision: 1, cause: { kind: 'link-down' } }]);
  });

  test('a management subnet is no detour round a dead switch', () => {
    expect(warm(campus(true)).lose('s2 s3 h1 h2').run(30)).toMatchObject([
      { cause: { kind: 'node-down', device: 's2' }, affected: ['h1', 'h2', 's3'] },
    ]);
  });

  test('a dead port explains the hosts of its subnet', () => {
    const rig = warm(chain()).lose('h1 h2 h3');
    rig.downPorts.add('r3 lan');
    expect(rig.run(30)).toMatchObject([
      {
        cause: { kind: 'link-down', device: 'r3', interface: 'lan' },
        affected: ['h1', 'h2', 'h3'],
      },
    ]);
  });

  test('two hosts of a subnet are two faults, and all of them at once are one', () => {
    expect(warm(chain()).lose('h1 h2').run(30)).toHaveLength(2);
    expect(warm(chain()).lose('h1 h2 h3').run(30)).toMatchObject([
      { cause: { kind: 'segment-down', segment: '10.0.3.0/24' }, affected: ['h1', 'h2', 'h3'] },
    ]);
  });

  test('a member of an aggregate is lost redundancy', () => {
    const bundle = (host: number, other: string) => ({
      address: `10.${host}.0.1`,
      facts: {
        ports: ['e1', 'e2'].map((name, index) => ({ name, index, parent: 'Po1' })),
        neighbors: lldp(`e1 ${other} e1`, `e2 ${other} e2`),
      },
    });
    const rig = warm(new Rig({ a: bundle(1, 'b'), b: bundle(2, 'a') }, { p1: {} }));
    rig.downPorts.add('a e2').add('b e2');
    expect(rig.run(30)).toMatchObject([
      { severity: 'major', summary: expect.stringContaining('Po1 runs on 1 of 2 links') },
    ]);
  });

  test('a detour that routing does not take excuses nothing', () => {
    const ring = {
      r1: router('lan 10.0.0.1/24', 'east 10.1.0.1/30', 'west 10.3.0.2/30'),
      r2: router('west 10.1.0.2/30', 'east 10.2.0.1/30'),
      r3: router('west 10.2.0.2/30', 'east 10.3.0.1/30'),
    };
    const rig = new Rig(ring, { p1: { ip: '10.0.0.9' } });
    rig.paths.push({ device: 'r3', hops: ['10.0.0.1', '10.1.0.2'] });
    expect(warm(rig).lose('r2 r3').run(30)).toMatchObject([
      { cause: { device: 'r2' }, affected: ['r3'] },
    ]);
  });
});

describe('with little known', () => {
  test('a router that died before the start explains devices that were never placed', () => {
    expect(chain().lose('r2 r3 h1 h2 h3').run(10)).toMatchObject([
      { cause: { kind: 'node-down', device: 'r2' }, affected: BEHIND_R2 },
    ]);
  });

  test('so does a link that was cut before the start', () => {
    const rig = chain().lose('r2 r3 h1 h2 h3');
    rig.downPorts.add('r1 east');
    expect(rig.run(30)).toMatchObject([
      { cause: { kind: 'link-down', device: 'r1', interface: 'east' } },
    ]);
  });

  test('devices that never answered and end at one router are one incident', () => {
    const rig = chain().lose('r2 r3 h1 h2 h3');
    rig.devices.r1!.facts!.addresses!.pop();
    for (const device of rig.lost)
      rig.errors.push({ device, reason: 'no route', from: '10.0.0.1' });
    expect(rig.run(30)).toMatchObject([{ cause: { device: 'r2' }, affected: BEHIND_R2 }]);
  });

  test('so are they when the dead router is listed by a far address, and sends no error', () => {
    const devices = {
      gw: router('lan 10.0.0.1/24', 'east 10.0.12.1/30'),
      dist: router('lo 10.255.0.2/32'),
      access: router('lo 10.255.0.3/32'),
      h1: { address: '10.0.3.11' },
    };
    const rig = new Rig(devices, { p1: { ip: '10.0.0.9', gateway: '10.0.0.1' } });
    expect(rig.lose('dist access h1').run(30)).toMatchObject([
      {
        cause: { kind: 'node-down', device: 'dist' },
        affected: ['access', 'h1'],
        alternatives: [{ device: 'access' }, { device: 'h1' }],
      },
    ]);
  });

  test('a neighbour that is listed on a port which was never up is no fault', () => {
    const devices = {
      a: { address: '10.7.0.1', facts: { neighbors: lldp('spare b e1') } },
      b: { address: '10.8.0.1' },
    };
    const rig = new Rig(devices, { p1: {} });
    rig.downPorts.add('a spare');
    expect(rig.run(20)).toEqual([]);
    rig.downPorts.clear();
    rig.run(4);
    rig.downPorts.add('a spare');
    expect(rig.run(10)).toMatchObject([{ cause: { kind: 'link-down' } }]);
  });

  test('the gateway explains what lies off the subnet', () => {
    const rig = warm(pingOnly('10.0.0.1', '10.0.0.2', '10.7.0.1', '10.8.0.1'));
    expect(rig.lose('h0 h2 h3').run(30)).toMatchObject([
      { cause: { kind: 'node-down', device: 'h0' }, affected: ['h2', 'h3'] },
    ]);
  });

  test('a loss that a restarted agent has yet to confirm is no path fault', () => {
    const devices = { h0: { address: '10.0.0.1' }, h1: { address: '10.0.0.2' } };
    const rig = warm(new Rig(devices, { p1: { ip: '10.0.0.8' }, p2: { ip: '10.0.0.9' } }));
    rig.restartedMs.set('p2', rig.simulation.nowMs);
    expect(rig.lose('h1').run(4)).toEqual([]);
    expect(rig.run(20)).toMatchObject([{ cause: { kind: 'node-down', device: 'h1' } }]);
  });

  test.each([2, 4, 6, 12])('nor is one that an agent missed in a stall of %i s', (seconds) => {
    const devices = { h0: { address: '10.0.0.1' }, h1: { address: '10.0.0.2' } };
    const rig = warm(new Rig(devices, { p1: { ip: '10.0.0.8' }, p2: { ip: '10.0.0.9' } }));
    rig.stalledUntilMs.set('p2', rig.simulation.nowMs + 1_000 * seconds);
    rig.lose('h1');
    const seen = Array.from({ length: 30 }, () => rig.run(1).map(({ cause }) => cause.kind));
    expect(seen.flat()).not.toContain('path-fault');
    expect(seen.at(-1)).toContain('node-down');
  });

  test('nor is a recovery that an agent misses by stalling just then', () => {
    const devices = { h0: { address: '10.0.0.1' }, h1: { address: '10.0.0.2' } };
    const rig = warm(new Rig(devices, { p1: { ip: '10.0.0.8' }, p2: { ip: '10.0.0.9' } }));
    rig.lose('h1').run(10);
    rig.lost.clear();
    rig.stalledUntilMs.set('p2', rig.simulation.nowMs);
    rig.run(1);
    rig.stalledUntilMs.set('p2', rig.simulation.nowMs + 3_000);
    expect(rig.run(20)).toMatchObject([{ state: 'cleared', cause: { kind: 'node-down' } }]);
  });

  test('an agent that loses everything is one incident', () => {
    const rig = warm(pingOnly('10.6.0.1', '10.7.0.1', '10.8.0.1'));
    expect(rig.lose('h0 h1 h2').run(30)).toMatchObject([
      { cause: { kind: 'path-fault', agent: 'p1' }, affected: ['h0', 'h1', 'h2'] },
    ]);
  });

  test('hosts behind a router without SNMP share a segment, even before all are traced', () => {
    const rig = pingOnly('10.0.0.1', '10.7.0.1', '10.7.0.2', '10.7.0.3', '10.7.0.4');
    for (const device of ['h1', 'h2', 'h3']) rig.paths.push({ device, hops: ['10.0.0.1'] });
    const cause = { kind: 'segment-down', segment: '10.7.0.0/24 at h0' };
    expect(warm(rig).lose('h1 h2 h3 h4').run(30)).toMatchObject([
      { cause, affected: ['h1', 'h2', 'h3', 'h4'] },
    ]);
  });

  test('a gateway that does not show in traces still explains what lies behind it', () => {
    const rig = pingOnly('10.0.0.1', '10.7.0.1', '10.8.0.1', '10.0.0.2');
    for (const device of ['h1', 'h2']) rig.paths.push({ device, hops: [''] });
    expect(warm(rig).lose('h0 h1 h2').run(30)).toMatchObject([
      { cause: { device: 'h0' }, affected: ['h1', 'h2'] },
    ]);
  });

  test('an unmonitored router on the traces is blamed for all behind it', () => {
    const rig = pingOnly('10.0.0.1', '10.7.0.1', '10.7.0.2', '10.7.0.3');
    const hops = ['10.0.0.1', '10.4.0.1', '10.5.0.1'];
    for (const device of ['h1', 'h2', 'h3']) rig.paths.push({ device, hops });
    expect(warm(rig).lose('h1 h2 h3').run(30)).toMatchObject([
      { cause: { kind: 'segment-down', segment: '10.5.0.1' }, affected: ['h1', 'h2', 'h3'] },
    ]);
  });
});

describe('observations that arrive late', () => {
  /** Two minutes of spool arrive in 12 s. `h1` was down from its 10th second to its 100th. */
  function drainSpool(rig: Rig, staysDown: string) {
    const { simulation } = rig;
    const cutMs = simulation.nowMs;
    for (; simulation.nowMs < cutMs + 120_000; simulation.nowMs += 500) simulation.advance();
    for (let second = 0; second < 132; second++) {
      if (second === 10) rig.lose(`h1 ${staysDown}`);
      if (second === 100) rig.lost.delete('h1');
      rig.observe(cutMs + second * 1_000);
      simulation.nowMs += second < 120 ? 100 : 0;
      simulation.advance();
    }
    return rig.run(30);
  }

  test('a fault that is long over pages nobody, and one that lasts does', () => {
    expect(drainSpool(warm(chain()), 'h2')).toMatchObject([
      { state: 'cleared', cause: { kind: 'agent-silent' } },
      { state: 'open', cause: { kind: 'node-down', device: 'h2' } },
    ]);
  });

  test('a steady lag hides no fault', () => {
    const rig = warm(chain()).lose('h1');
    for (let second = 0; second < 20; second++) {
      rig.observe(rig.simulation.nowMs - 15_000);
      rig.simulation.nowMs += 1_000;
      rig.simulation.advance();
    }
    expect(rig.simulation.incidents()).toMatchObject([{ cause: { device: 'h1' } }]);
  });
});

describe('a switch that shows no forwarding table', () => {
  function office(withLldp: boolean) {
    const gateway = router('lan 10.0.0.1/24', 'office 10.0.5.1/24');
    const neighbors = withLldp ? lldp('uplink gw office') : [];
    const devices = {
      gw: gateway,
      sw: {
        address: '10.0.5.2',
        facts: { addresses: addresses('br0 10.0.5.2/24', 'uplink fe80::2/64'), neighbors },
      },
      h1: { address: '10.0.5.11' },
      h2: { address: '10.0.5.12' },
      h3: { address: '10.0.5.13' },
    };
    return warm(new Rig(devices, { p1: { ip: '10.0.0.9', gateway: '10.0.0.1' } }));
  }

  test.each([true, false])('explains the hosts lost with it (LLDP: %s)', (withLldp) => {
    for (const affected of [['h1'], ['h1', 'h2', 'h3']]) {
      const rig = office(withLldp).lose(`sw ${affected.join(' ')}`);
      expect(rig.run(30)).toMatchObject([{ cause: { kind: 'node-down', device: 'sw' }, affected }]);
    }
  });

  test.each([true, false])('is one incident when its uplink is cut (LLDP: %s)', (withLldp) => {
    const rig = office(withLldp).lose('sw h1 h2 h3');
    rig.downPorts.add('gw office');
    const cause = { kind: 'link-down', device: 'gw', interface: 'office' };
    expect(rig.run(30)).toMatchObject([{ cause, affected: ['h1', 'h2', 'h3', 'sw'] }]);
  });

  test('does not explain a host that was lost long before', () => {
    const rig = office(true).lose('h1');
    rig.run(30);
    expect(rig.lose('sw h2').run(30)).toMatchObject([
      { state: 'open', cause: { device: 'h1' } },
      { cause: { device: 'sw' }, affected: ['h2'] },
    ]);
  });
});

describe("a switch without a forwarding table on the agent's own subnet", () => {
  function office() {
    const facts = { addresses: addresses('br0 10.0.0.2/24'), neighbors: lldp('uplink gw lan') };
    const devices = {
      gw: router('lan 10.0.0.1/24', 'servers 10.0.5.1/24'),
      sw: { address: '10.0.0.2', facts },
      pc: { address: '10.0.0.11' },
      server: { address: '10.0.5.11' },
    };
    return warm(new Rig(devices, { p1: { ip: '10.0.0.9', gateway: '10.0.0.1' } }));
  }

  test('lies before the router, and so explains it', () => {
    expect(office().lose('sw gw pc server').run(30)).toMatchObject([
      { cause: { kind: 'node-down', device: 'sw' }, affected: ['gw', 'pc', 'server'] },
    ]);
  });

  test('names its port when the cable to the router is cut', () => {
    const rig = office().lose('gw server');
    rig.downPorts.add('sw uplink');
    const cause = { kind: 'link-down', device: 'sw', interface: 'uplink' };
    expect(rig.run(30)).toMatchObject([{ cause, affected: ['gw', 'server'] }]);
  });
});

test('a dead port is one incident, though only some of the hosts behind it are placed', () => {
  const gateway = router('wan 10.0.9.1/24', 'lan 10.0.0.254/24');
  gateway.facts!.ports = ['wan', 'lan'].map((name, index) => ({
    name,
    index,
    mac: mac(9 - index),
  }));
  const facts = {
    addresses: addresses('br0 10.0.0.1/24'),
    forwarding: forwarding({ up: [8, 11] }),
    arp: [{ ip: '10.0.0.11', mac: mac(11) }],
  };
  const devices = {
    gw: gateway,
    s1: { address: '10.0.0.1', facts },
    h1: { address: '10.0.0.11' },
    h2: { address: '10.0.0.12' },
  };
  const cut = warm(new Rig(devices, { p1: { ip: '10.0.9.9', gateway: '10.0.9.1' } }));
  cut.lose('s1 h1 h2').downPorts.add('gw lan');
  const cause = { kind: 'link-down', device: 'gw', interface: 'lan' };
  expect(cut.run(30)).toMatchObject([{ cause, affected: ['h1', 'h2', 's1'] }]);
});

describe('an old trace through a dead router of a ring excuses nothing', () => {
  function tracedRing() {
    const devices = {
      r1: router('lan 10.0.0.1/24', 'east 10.1.0.1/30', 'west 10.3.0.2/30'),
      r2: router('west 10.1.0.2/30', 'east 10.2.0.1/30'),
      r3: router('west 10.2.0.2/30', 'east 10.3.0.1/30', 'lan 10.0.3.1/24'),
      h: { address: '10.0.3.11' },
    };
    const rig = new Rig(devices, { p1: { ip: '10.0.0.9' } });
    const hops = ['10.0.0.1', '10.1.0.2'];
    rig.paths.push({ device: 'r3', hops }, { device: 'h', hops: [...hops, '10.2.0.2'] });
    return warm(rig);
  }
  const causes = (rig: Rig) => rig.run(30).map(({ cause }) => cause.peer?.device ?? cause.device);

  test('when a later router on it answers', () => {
    expect(causes(tracedRing().lose('r2 h')).sort()).toEqual(['h', 'r2']);
  });

  test('when the other way in is down too', () => {
    const rig = tracedRing().lose('r2 r3 h');
    rig.downPorts.add('r1 west');
    expect(causes(rig).sort()).toEqual(['r2', 'r3']);
  });
});

test('hosts that return later than their switch are no segment that is down', () => {
  const facts = { addresses: addresses('br0 10.0.5.2/24'), neighbors: lldp('uplink gw office') };
  const devices = {
    gw: router('lan 10.0.0.1/24', 'office 10.0.5.1/24'),
    sw: { address: '10.0.5.2', facts },
    ...Object.fromEntries([1, 2, 3].map((at) => [`h${at}`, { address: `10.0.5.1${at}` }])),
  };
  const rig = warm(new Rig(devices, { p1: { ip: '10.0.0.9' } })).lose('sw h1 h2 h3');
  rig.run(20);
  rig.lost.delete('sw');
  expect(rig.run(4)).toHaveLength(1);
  expect(rig.run(10)).toContainEqual(
    expect.objectContaining({ state: 'open', affected: ['h1', 'h2', 'h3'] }),
  );
});

test('an incident turns stale when the pinger dies', () => {
  const rig = warm(pingOnly('10.0.0.20')).lose('h0');
  rig.run(10);
  const { simulation } = rig;
  const ping = { devices: ['h0'], sent: [0], received: [0], rttMs: [], jitterMs: [], errors: [] };
  simulation.observe({ agent: 'p1', timeMs: simulation.nowMs, type: 'ping', ping });
  simulation.advance();
  expect(simulation.incidents()).toMatchObject([{ state: 'open', stale: true }]);
});

describe('a ring whose standby link carries nothing yet', () => {
  function lostInRing() {
    const member = (host: number, ...peers: string[]) => ({
      address: `10.0.0.${host}`,
      facts: { neighbors: lldp(...peers) },
    });
    const devices = {
      a: member(1, 'b b a', 'c c a'),
      b: member(2, 'a a b', 'c c b'),
      c: member(3, 'a a c', 'b b c'),
    };
    const topology = { agents: [{ name: 'p1', at: { device: 'a' } }] };
    const rig = warm(new Rig(devices, { p1: {} }, topology)).lose('b');
    rig.downPorts.add('a b');
    return rig;
  }

  test('has one link-down, which turns into lost redundancy', () => {
    const rig = lostInRing();
    const cause = { kind: 'link-down', device: 'a', interface: 'b' };
    expect(rig.run(10)).toMatchObject([{ cause, affected: ['b'], severity: 'critical' }]);
    rig.lost.clear();
    expect(rig.run(20)).toMatchObject([{ cause, affected: [], state: 'open', severity: 'major' }]);
  });

  test('has a node-down if the standby port turns out to be dead too', () => {
    const rig = lostInRing();
    rig.run(3);
    rig.downPorts.add('c b');
    expect(rig.run(10)).toMatchObject([{ revision: 1, cause: { kind: 'node-down', device: 'b' } }]);
  });
});
