import type { ForwardingEntry, Neighbor, PortAddress } from '@netverdict/proto';
import { Rig, type RigDevice } from './rig.ts';

/** Each as `port ip/length`. */
export function addresses(...rows: string[]): PortAddress[] {
  return rows.map((row) => {
    const [port, ip = '', length] = row.split(/[ /]/);
    return { interface: port, ip, prefixLength: Number(length) };
  });
}

/** Each as `port neighbour its-port`. */
export function lldp(...rows: string[]): Neighbor[] {
  return rows.map((row) => {
    const [port, sysName, portId] = row.split(' ');
    return { protocol: 'lldp', interface: port, sysName, portId, addresses: [] };
  });
}

export function mac(host: number): string {
  return `02:00:00:00:00:${String(host).padStart(2, '0')}`;
}

/** The numbers of the hosts seen on each port. */
export function forwarding(ports: Record<string, number[]>): ForwardingEntry[] {
  return Object.entries(ports).flatMap(([port, hosts]) =>
    hosts.map((host) => ({ interface: port, mac: mac(host) })),
  );
}

export function router(...rows: string[]): RigDevice {
  const own = addresses(...rows);
  return { address: own[0]?.ip ?? '', facts: { routes: true, addresses: own } };
}

/** Three routers in a row without LLDP, and hosts h1 to h3 behind the last. */
export function chain(topology: object = {}): Rig {
  const devices = {
    r1: router('lan 10.0.0.1/24', 'east 10.0.12.1/30'),
    r2: router('west 10.0.12.2/30', 'east 10.0.23.1/30'),
    r3: router('west 10.0.23.2/30', 'lan 10.0.3.1/24'),
    h1: { address: '10.0.3.11' },
    h2: { address: '10.0.3.12' },
    h3: { address: '10.0.3.13' },
  };
  return new Rig(devices, { p1: { ip: '10.0.0.9', gateway: '10.0.0.1' } }, topology);
}

/** Switches s1, s2 and s3 in a row, managed in one subnet, with hosts h1 and h2 on s3. */
export function campus(withLldp: boolean): Rig {
  const bridge = (id: number, ports: Record<string, number[]>, ...peers: string[]): RigDevice => ({
    address: `10.0.0.${id}`,
    facts: {
      ports: [...Object.keys(ports), 'vlan1'].map((name, index) => ({ name, index, mac: mac(id) })),
      addresses: addresses(`vlan1 10.0.0.${id}/24`),
      neighbors: withLldp ? lldp(...peers) : [],
      forwarding: forwarding(ports),
      arp: [11, 12, 13].map((host) => ({ ip: `10.0.0.${host}`, mac: mac(host) })),
    },
  });
  const devices = {
    s1: bridge(1, { p1: [9], down: [2, 3, 11, 12, 13] }, 'down s2 up'),
    s2: bridge(2, { up: [1, 9], down: [3, 11, 12, 13] }, 'up s1 down', 'down s3 up'),
    s3: bridge(3, { up: [1, 2, 9], p1: [11], p2: [12], p3: [13] }, 'up s2 down'),
    h1: { address: '10.0.0.11' },
    h2: { address: '10.0.0.12' },
  };
  return new Rig(devices, { p1: { ip: '10.0.0.9', mac: mac(9) } });
}
