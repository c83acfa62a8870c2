import type { Finding } from '../pipeline/finding.ts';
import type { NetworkView } from '../topology/network-view.ts';
import type { Hop } from './ranking.ts';

const DIRECTIONS = new Map<string, 'in' | 'out'>([
  ['inBps', 'in'],
  ['ipInReceivesPps', 'in'],
  ['tcpInPps', 'in'],
  ['outBps', 'out'],
  ['ipOutRequestsPps', 'out'],
  ['tcpOutPps', 'out'],
]);

/** Excess traffic on one counter of one device or port. */
export interface Sighting {
  /** The finding's key. */
  key: string;
  device: string;
  port?: string;
  /** Absent where a counter of the whole device cannot tell which link it was. */
  hop?: Hop;
  /** The end of `hop` that is no monitored device. */
  outside?: string;
  firstMs: number;
  lastMs: number;
  count: number;
  excessBps: number;
  active: boolean;
}

/** Undefined unless the finding is about too much traffic. */
export function sightingOf(
  key: string,
  finding: Finding,
  network: NetworkView,
): Sighting | undefined {
  const { device, interface: port } = finding.resource;
  const direction = DIRECTIONS.get(finding.anomaly?.metric ?? '');
  if (device === undefined || !direction || finding.anomaly?.direction !== 'high') return undefined;

  const links = network.neighbors(device).filter((link) => !port || link.interface === port);
  const peers = [...new Set(links.map(({ peer }) => peer.device))];
  const outside = port && peers.length !== 1 ? outsideName(device, port, peers) : undefined;
  const other = peers.length === 1 ? peers[0] : outside;
  const hop =
    other && (direction === 'out' ? { from: device, to: other } : { from: other, to: device });
  return {
    key,
    device,
    ...(port && { port }),
    ...(hop && { hop }),
    ...(outside && { outside }),
    firstMs: finding.timeMs,
    lastMs: finding.timeMs,
    count: 1,
    excessBps: port ? excessOf(finding) : 0,
    active: true,
  };
}

/** A link with several devices on it has the same name from each of them. */
function outsideName(device: string, port: string, peers: string[]): string {
  if (peers.length === 0) return `beyond ${device} ${port}`;
  return `the network of ${[device, ...peers].sort().slice(0, 3).join(', ')}`;
}

/** What lies above the detector's expected range. */
function excessOf({ values, details, anomaly }: Finding): number {
  const [, usualMost = 0]: number[] = Array.isArray(details?.expected) ? details.expected : [];
  return Math.max(0, (values[anomaly?.metric ?? ''] ?? 0) - usualMost);
}

export function nodesOf({ device, hop }: Sighting): string[] {
  return hop ? [hop.from, hop.to] : [device];
}
