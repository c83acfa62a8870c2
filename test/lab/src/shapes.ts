import { link, type NetworkSpec, type NodeSpec } from './network.ts';

/** In every shape here, the node that the product runs in. Its port is `eth0`. */
export const PROBE = 'probe';

const host = (name: string): NodeSpec => ({ name, role: 'host' });
const router = (name: string): NodeSpec => ({ name, role: 'router', snmp: true });

/**
 * ```
 * probe ─┐                             ┌─ srv-1
 * pc-1 ──┼─ sw1 ── r1 ── r2 ── r3 ── sw2
 * pc-2 ──┘                             └─ srv-2
 * ```
 * The routers run snmpd and lldpd. The switches have no address.
 */
export function routerChain(): NetworkSpec {
  return {
    nodes: [
      ...['r1', 'r2', 'r3'].map(router),
      ...[PROBE, 'pc-1', 'pc-2', 'srv-1', 'srv-2'].map(host),
      { name: 'sw1', role: 'switch' },
      { name: 'sw2', role: 'switch' },
    ],
    links: [
      link('sw1:p1', 'r1:eth0 10.77.0.1/24'),
      link('sw1:p2', 'probe:eth0 10.77.0.10/24'),
      link('sw1:p3', 'pc-1:eth0 10.77.0.21/24'),
      link('sw1:p4', 'pc-2:eth0 10.77.0.22/24'),
      link('r1:eth1 10.77.1.1/30', 'r2:eth0 10.77.1.2/30'),
      link('r2:eth1 10.77.2.1/30', 'r3:eth0 10.77.2.2/30'),
      link('sw2:p1', 'r3:eth1 10.77.3.1/24'),
      link('sw2:p2', 'srv-1:eth0 10.77.3.21/24'),
      link('sw2:p3', 'srv-2:eth0 10.77.3.22/24'),
    ],
  };
}

/**
 * Routers `r1` to `rN` in a ring, each known by a loopback address, with `east` facing the next
 * one's `west`. The probe is on `r1:lan`, and host `hK` on `rK:lan` of each other router.
 */
export function routerRing(size = 4): NetworkSpec {
  const spec: NetworkSpec = { nodes: [], links: [], reroute: true };
  for (let k = 1; k <= size; k++) {
    const leaf = k === 1 ? PROBE : `h${k}`;
    spec.nodes.push({ ...router(`r${k}`), address: `10.77.255.${k}/32` }, host(leaf));
    spec.links.push(
      link(`r${k}:lan 10.77.${k}.1/24`, `${leaf}:eth0 10.77.${k}.10/24`),
      link(`r${k}:east 10.78.${k}.1/30`, `r${(k % size) + 1}:west 10.78.${k}.2/30`),
    );
  }
  return spec;
}

/**
 * ```
 * probe ───────┐
 * pc-1 … pc-3 ─┴─ sw1 ── r1 ══ r2 ── server
 * ```
 * `sw1` serves BRIDGE-MIB, has `pc-K` on port `pK` and mirrors all frames to `probe:cap0`.
 * `r1:wan` to `r2:wan` is shaped.
 */
export function branchOffice(wanRateBps = 2_000_000): NetworkSpec {
  const managed = { address: '10.77.0.2/24', snmp: true, bridgeMib: true, mirrorPort: 'span' };
  return {
    nodes: [
      ...['r1', 'r2'].map(router),
      { name: 'sw1', role: 'switch', ...managed },
      ...[PROBE, 'pc-1', 'pc-2', 'pc-3', 'server'].map(host),
    ],
    links: [
      link('sw1:uplink', 'r1:lan 10.77.0.1/24'),
      link('sw1:p9', 'probe:eth0 10.77.0.10/24'),
      link('sw1:span', 'probe:cap0'),
      ...[1, 2, 3].map((k) => link(`sw1:p${k}`, `pc-${k}:eth0 10.77.0.2${k}/24`)),
      link('r1:wan 10.77.1.1/30', 'r2:wan 10.77.1.2/30', { rateBps: wanRateBps }),
      link('r2:lan 10.77.2.1/24', 'server:eth0 10.77.2.21/24'),
    ],
  };
}
