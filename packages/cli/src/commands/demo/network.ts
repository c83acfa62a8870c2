import { type Fault, link, type NetworkSpec, type NodeSpec, PROBE } from '@netverdict/lab';

export const CAPTURE_PORT = 'cap0';
const WAN_RATE_BPS = 2_000_000;

export const DIAGRAM = `  probe ─┐
  pc-1 ──┼─ access-1 ── edge ══ core ── dc ── access-2 ─┬─ mail
  pc-2 ──┘                 2 Mbit/s                     └─ web`;

const host = (name: string): NodeSpec => ({ name, role: 'host' });
const router = (name: string): NodeSpec => ({ name, role: 'router', snmp: true });
const managedSwitch = { role: 'switch', snmp: true, bridgeMib: true } as const;

export const NETWORK: NetworkSpec = {
  nodes: [
    ...['edge', 'core', 'dc'].map(router),
    { name: 'access-1', address: '10.77.0.2/24', mirrorPort: 'span', ...managedSwitch },
    { name: 'access-2', address: '10.77.3.2/24', ...managedSwitch },
    ...[PROBE, 'pc-1', 'pc-2', 'mail', 'web'].map(host),
  ],
  links: [
    link('access-1:port1', 'pc-1:eth0 10.77.0.21/24'),
    link('access-1:port2', 'pc-2:eth0 10.77.0.22/24'),
    link('access-1:port3', `${PROBE}:eth0 10.77.0.10/24`),
    link('access-1:span', `${PROBE}:${CAPTURE_PORT}`),
    link('access-1:uplink', 'edge:lan 10.77.0.1/24'),
    link('edge:wan 10.77.1.1/30', 'core:eth0 10.77.1.2/30', { rateBps: WAN_RATE_BPS }),
    link('core:eth1 10.77.2.1/30', 'dc:eth0 10.77.2.2/30'),
    link('access-2:uplink', 'dc:lan 10.77.3.1/24'),
    link('access-2:port1', 'mail:eth0 10.77.3.21/24'),
    link('access-2:port2', 'web:eth0 10.77.3.22/24'),
  ],
};

export interface DemoFault {
  name: string;
  description: string;
  fault: Fault;
}

export const FAULTS: DemoFault[] = [
  {
    name: 'router-down',
    description: 'The router core drops every packet',
    fault: { kind: 'node-down', node: 'core' },
  },
  {
    name: 'link-cut',
    description: 'The cable between core and dc is cut',
    fault: { kind: 'link-cut', between: ['core', 'dc'] },
  },
  {
    name: 'broadcast-storm',
    description: 'pc-1 floods its segment with NetBIOS broadcasts',
    fault: { kind: 'broadcast-flood', node: 'pc-1' },
  },
  {
    name: 'bridge-loop',
    description: 'A cable joins two ports of access-1',
    fault: { kind: 'bridge-loop', node: 'access-1' },
  },
  {
    name: 'congestion',
    description: 'pc-2 fills the slow link with mail',
    fault: {
      kind: 'load',
      node: 'pc-2',
      to: 'mail',
      protocol: 'tcp',
      port: 25,
      rateBps: 2 * WAN_RATE_BPS,
    },
  },
  {
    name: 'duplicate-address',
    description: 'pc-2 takes the address of pc-1',
    fault: { kind: 'duplicate-address', node: 'pc-2', victim: 'pc-1' },
  },
  {
    name: 'snmp-agent-down',
    description: 'The SNMP agent of dc stops',
    fault: { kind: 'snmpd-stopped', node: 'dc' },
  },
];
