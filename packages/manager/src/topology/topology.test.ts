import { describe, expect, test } from 'vitest';
import { addresses, campus, chain, forwarding, lldp, mac, router } from './testing/facts.ts';
import { Rig, type RigDevice } from './testing/rig.ts';

function linksOf(rig: Rig, seconds = 2) {
  rig.run(seconds);
  return rig.links();
}

const peer = (host: number, ...rows: string[]): RigDevice => ({
  address: `10.${host}.0.1`,
  facts: { neighbors: lldp(...rows) },
});

describe('neighbour protocols', () => {
  test('a link counts from one end, once from both, and parallel links stay apart', async () => {
    const rig = new Rig(
      {
        a: peer(1, 'e1 b e1', 'e2 b e2', 'e3 C.example.net eth0'),
        b: peer(2, 'e1 a e1', 'e2 a e2'),
        c: { address: '10.3.0.1' },
      },
      { p1: {} },
    );
    expect(await linksOf(rig)).toEqual(['a:e1 b:e1 lldp', 'a:e2 b:e2 lldp', 'a:e3 c:eth0 lldp']);
  });

  test('CDP and LLDP agree on a port that they spell differently', async () => {
    const cdp = { ...lldp('Gi0/1 b(FOC123) GigabitEthernet0/2')[0]!, protocol: 'cdp' as const };
    const a = { address: '10.1.0.1', facts: { neighbors: [cdp] } };
    const rig = new Rig({ a, b: peer(2, 'Gi0/2 a Gi0/1') }, { p1: {} });
    expect(await linksOf(rig)).toEqual(['a:Gi0/1 b:Gi0/2 lldp+cdp']);
  });

  test('a stranger with the same factory name is not taken for a monitored device', async () => {
    const stranger = { ...lldp('e1 b e1')[0]!, chassisId: mac(66) };
    const a = { address: '10.1.0.1', facts: { neighbors: [stranger] } };
    const rig = new Rig(
      { a, b: { address: '10.2.0.1', facts: { chassisId: mac(2) } } },
      { p1: {} },
    );
    expect(await linksOf(rig)).toEqual([]);
  });

  test('several neighbours on one port share an unmanaged switch', async () => {
    const devices = {
      a: peer(1, 'e b e', 'e c e'),
      b: peer(2, 'e a e', 'e c e'),
      c: peer(3, 'e a e'),
    };
    expect(await linksOf(new Rig(devices, { p1: {} }))).toEqual(
      ['a', 'b', 'c'].map((name) => `${name}:e switch at a e lldp`),
    );
  });

  test('a link is remembered, and ages only while both ends are healthy', async () => {
    const devices = { a: peer(1, 'e1 b e1'), b: { address: '10.2.0.1' } };
    const rig = new Rig(devices, { p1: {} }, { forgetAfter: '30s' });
    rig.run(2);
    devices.a.facts = { ports: [{ name: 'e1', index: 1 }] };
    expect(await linksOf(rig.lose('b'), 120)).toEqual(['a:e1 b:e1 lldp remembered']);
    rig.lost.clear();
    expect(await linksOf(rig, 20)).toHaveLength(1);
    expect(await linksOf(rig, 20)).toEqual([]);
  });

  test('a cable that was moved is forgotten at once', async () => {
    const devices = { a: peer(1, 'e1 c e0'), b: peer(2), c: { address: '10.3.0.1' } };
    const rig = new Rig(devices, { p1: {} });
    rig.run(2);
    Object.assign(devices, { a: peer(1), b: peer(2, 'e7 c e0') });
    expect(await linksOf(rig)).toEqual(['b:e7 c:e0 lldp']);
  });

  test('declared links add, take over a port, and remove', async () => {
    const devices = { a: peer(1, 'e1 b e1', 'e2 d e1'), b: peer(2), c: peer(3), d: peer(4) };
    const links = [
      { from: { device: 'a', interface: 'e1' }, to: 'c' },
      { from: 'a', to: 'd', absent: true },
    ];
    const rig = new Rig(devices, { p1: {} }, { links, agents: [{ name: 'p1', at: 'b' }] });
    expect(await linksOf(rig)).toEqual(['a:e1 c declared', 'p1 b declared']);
  });
});

describe('forwarding tables', () => {
  test.each(['lldp', 'forwarding'])(
    'switches are joined by %s, not by their subnet',
    async (by) => {
      expect(await linksOf(campus(by === 'lldp'))).toEqual([
        'h1 s3:p1 forwarding',
        'h2 s3:p2 forwarding',
        'p1 s1:p1 forwarding',
        `s1:down s2:up ${by}`,
        `s2:down s3:up ${by}`,
      ]);
    },
  );

  test("the agent's ARP table places a host that no device knows, until it says otherwise", async () => {
    const rig = campus(true);
    for (const { facts } of Object.values(rig.devices)) if (facts) facts.arp = [];
    expect(await linksOf(rig)).toContain('h1 10.0.0.0/24 subnet');
    rig.resolutions.push({ ip: '10.0.0.11', mac: mac(11) });
    expect(await linksOf(rig)).toContain('h1 s3:p1 forwarding');
    rig.resolutions.push({ ip: '10.0.0.12', mac: mac(12) });
    expect(await linksOf(rig)).toEqual(
      expect.arrayContaining(['h1 s3:p1 forwarding', 'h2 s3:p2 forwarding']),
    );
    rig.resolutions.push({ ip: '10.0.0.11', mac: mac(13) });
    expect(await linksOf(rig)).toContain('h1 s3:p3 forwarding');
  });

  test('a host stays at its port when its switch forgets it first, until it moves', async () => {
    const rig = campus(true);
    rig.run(2);
    rig.devices.s3!.facts!.forwarding = forwarding({ up: [1, 2, 9], p2: [12] });
    expect(await linksOf(rig)).toContain('h1 s3:p1 forwarding remembered');
    rig.devices.s1!.facts!.forwarding = forwarding({ p1: [9], p5: [11], down: [2, 3, 12] });
    expect((await linksOf(rig)).filter((link) => link.startsWith('h1'))).toEqual([
      'h1 s1:p5 forwarding',
    ]);
  });
});

describe('subnets and traces', () => {
  test('subnets alone give routers, hosts and the agent their places', async () => {
    expect(await linksOf(chain())).toEqual([
      'h1 10.0.3.0/24 subnet',
      'h2 10.0.3.0/24 subnet',
      'h3 10.0.3.0/24 subnet',
      'p1 10.0.0.0/24 subnet',
      'r1:east r2:west subnet',
      'r1:lan 10.0.0.0/24 subnet',
      'r2:east r3:west subnet',
      'r3:lan 10.0.3.0/24 subnet',
    ]);
  });

  test('sites that use the same addresses stay apart, but a link between them is found', async () => {
    const rig = new Rig(
      {
        a: router('lan 192.168.0.1/24', 'wan 10.9.0.1/30'),
        ah: { address: '192.168.0.5' },
        b: { ...router('lan 192.168.0.1/24', 'wan 10.9.0.2/30'), site: 'branch' },
        bh: { address: '192.168.0.5', site: 'branch' },
      },
      { p1: {}, p2: { site: 'branch' } },
    );
    expect((await linksOf(rig)).filter((link) => !link.includes('192.168'))).toEqual([
      'a:wan b:wan subnet',
    ]);
    expect(rig.lose('b bh').run(10)).toMatchObject([{ cause: { device: 'b' }, affected: ['bh'] }]);
  });

  test('a neighbour table places a host where no prefix length is known', async () => {
    const arp = [{ ip: '2001:DB8:0::5', mac: mac(5), interface: 'lan' }];
    const r = { address: '10.0.0.1', facts: { routes: true, arp } };
    expect(await linksOf(new Rig({ r, h: { address: '2001:db8::5' } }, { p1: {} }))).toEqual([
      'h network at r lan subnet',
      'r:lan network at r lan subnet',
    ]);
  });

  test('an agent on a monitored host is placed there', async () => {
    const ports = [{ name: 'e', index: 1, mac: mac(1) }];
    const r = { address: '10.0.0.1', facts: { ports, addresses: addresses('e 10.0.0.1/24') } };
    const rig = new Rig({ r }, { p1: { ip: '10.0.0.1', mac: mac(1) } });
    expect(await linksOf(rig)).toEqual(['p1 r host']);
  });

  test('traces fill only the gaps', async () => {
    const rig = new Rig(
      { r1: router('lan 10.0.0.1/24'), r2: { address: '10.5.0.1' }, h: { address: '10.6.0.9' } },
      { p1: { ip: '10.0.0.9' } },
    );
    rig.paths.push({ device: 'h', hops: ['10.0.0.1', '', '10.4.0.1', '10.5.0.1'] });
    expect((await linksOf(rig)).filter((link) => link.endsWith('trace'))).toEqual([
      'h r2 trace',
      'r1 10.4.0.1 trace',
      'r2 10.4.0.1 trace',
    ]);
  });
});
