export interface NodeSpec {
  /** Letters, digits and dashes. Also its host name and sysName. */
  name: string;
  role: 'router' | 'switch' | 'host';
  /** With a prefix length. A switch has it on its bridge, any other node on its loopback. */
  address?: string;
  /** Runs snmpd. */
  snmp?: boolean;
  /** Runs lldpd. By default, wherever snmpd runs. */
  lldp?: boolean;
  /** A switch with snmpd also serves BRIDGE-MIB. */
  bridgeMib?: boolean;
  /** A switch's port that only sends a copy of every frame that enters its other ports. */
  mirrorPort?: string;
  /** Further lines of snmpd.conf. */
  snmpdConfig?: string[];
}

export interface LinkEnd {
  node: string;
  port: string;
  /** IPv4, with a prefix length. */
  address?: string;
}

export interface LinkSpec {
  a: LinkEnd;
  b: LinkEnd;
  /** Shapes both directions, and is what snmpd reports as the ports' speed. */
  rateBps?: number;
}

export interface NetworkSpec {
  nodes: NodeSpec[];
  links: LinkSpec[];
  /** The read community of every snmpd. */
  community?: string;
  /** Routes go round a failed link or node at once, as under a routing protocol. */
  reroute?: boolean;
  /** Leaves snmpd's own three-second cache of interface data on. */
  cachedCounters?: boolean;
}

function parseEnd(text: string): LinkEnd {
  const [, node, port, address] = /^([^:\s]+):(\S+)(?:\s+(\S+))?$/.exec(text) ?? [];
  if (!node || !port) throw new Error(`"${text}" is not "NODE:PORT" or "NODE:PORT ADDRESS/BITS"`);
  return address ? { node, port, address } : { node, port };
}

/** For example `link('r1:eth1 10.77.0.1/24', 'sw1:p1')`. */
export function link(a: string, b: string, options: { rateBps?: number } = {}): LinkSpec {
  return { a: parseEnd(a), b: parseEnd(b), ...options };
}
