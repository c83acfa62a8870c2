import type { Cause } from '@netverdict/proto';
import type { Link, LinkEnd, LinkSource } from '../topology/graph.ts';

const MAX_NAMES = 5;

const SOURCE_NAMES: Record<LinkSource, string> = {
  declared: 'the configuration',
  host: "the agent's addresses",
  lldp: 'LLDP',
  cdp: 'CDP',
  forwarding: 'forwarding tables',
  subnet: 'a shared subnet',
  trace: 'a trace',
};

/** `a, b and c`, or the first few `and 9 more`. */
export function listNames(names: string[]): string {
  const shown = names.slice(0, MAX_NAMES);
  if (names.length > MAX_NAMES) shown.push(`${names.length - MAX_NAMES} more`);
  const last = shown.pop() ?? '';
  return shown.length > 0 ? `${shown.join(', ')} and ${last}` : last;
}

export function countDevices(count: number): string {
  return count === 1 ? '1 device' : `${count} devices`;
}

/** The tail of a summary, which is empty when nothing is cut off. */
export function unreachableBehind(count: number): string {
  if (count === 0) return '';
  return `; ${countDevices(count)} behind it ${count === 1 ? 'is' : 'are'} unreachable`;
}

export function nameEnd({ node, interface: port }: LinkEnd): string {
  const name = node.kind === 'agent' ? `agent ${node.name}` : node.name;
  return port === undefined ? name : `${name} ${port}`;
}

export function describeLink({ ends, sources, remembered }: Link): string {
  const known = `${remembered ? 'remembered' : 'known'} from`;
  const how = listNames(sources.map((source) => SOURCE_NAMES[source]));
  return `${nameEnd(ends[0])} is linked to ${nameEnd(ends[1])} (${known} ${how}).`;
}

/** For a fault that was over before it was confirmed. */
export function describeBlip(cause: Cause): string {
  if (cause.kind !== 'link-down') return `${cause.device ?? cause.segment} stopped answering`;
  const peer = cause.peer ? ` to ${cause.peer.device}` : '';
  return `The link from ${cause.device} ${cause.interface ?? ''}`.trim().concat(peer, ' went down');
}
