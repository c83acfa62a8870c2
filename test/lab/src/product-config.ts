import type { Lab } from './lab.ts';
import { PROBE } from './shapes.ts';

const SITE = 'lab';

export interface ProductConfig {
  agents: { name: string; site: string; capture: { interface: string; segment: string }[] }[];
  devices: { name: string; site: string; address: string; snmp?: string }[];
  credentials: Record<string, { version: string; community: string }>;
  intervals: { ping: string; snmp: string; flows: string };
}

export interface WatchOptions {
  /** The node that the agent runs in, and the agent's name. */
  probe?: string;
  /** The probe's port to capture on, as segment `users`; null for none. */
  capture?: string | null;
}

/** The content of a netverdict.yaml that tells only names, addresses and the community. */
export function productConfig(lab: Lab, options: WatchOptions = {}): ProductConfig {
  const { probe = PROBE, capture = 'eth0' } = options;
  const watched = lab.spec.nodes.filter(
    (node) => node.name !== probe && (node.role !== 'switch' || node.address),
  );
  const captures = capture ? [{ interface: capture, segment: 'users' }] : [];
  return {
    agents: [{ name: probe, site: SITE, capture: captures }],
    devices: watched.map(({ name, snmp }) => ({
      name,
      site: SITE,
      address: lab.address(name),
      ...(snmp ? { snmp: SITE } : {}),
    })),
    credentials: { [SITE]: { version: '2c', community: lab.community } },
    intervals: { ping: '1s', snmp: '2s', flows: '1s' },
  };
}
