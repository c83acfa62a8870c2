import { FLAG, KEY, PROTOCOL } from './packet.ts';
import {
  ETHER_TYPE_NAMES,
  PROTOCOL_NAMES,
  TCP_PORT_NAMES,
  UDP_PORT_NAMES,
} from './service-names.ts';

/** A service id is one of these, with the protocol in the third byte and a number below it. */
const BY_PORT = 1 << 24;
const BY_PROTOCOL = 2 << 24;
const BY_ETHER_TYPE = 3 << 24;
const FIRST_EPHEMERAL_PORT = 32_768;

/** Ports that share a name share an id, so that they are counted together. */
function portIds(protocol: number, names: Readonly<Record<number, string>>): [number, number][] {
  const entries = Object.entries(names);
  const idOf = (port: string): number => BY_PORT | (protocol << 16) | Number(port);
  return entries.map(([port, name]) => {
    const [firstPort] = entries.find((entry) => entry[1] === name) ?? [port];
    return [idOf(port), idOf(firstPort)];
  });
}

const NAMED_PORTS = new Map([
  ...portIds(PROTOCOL.tcp, TCP_PORT_NAMES),
  ...portIds(PROTOCOL.udp, UDP_PORT_NAMES),
]);

/**
 * The service of the flow whose key begins at `at`. That is the destination port, except that a
 * unicast reply belongs to the port it comes from.
 */
export function serviceOf(words: Int32Array, at: number): number {
  const flags = words[at + KEY.flags] as number;
  const protocol = (flags & FLAG.protocolMask) << 16;
  if (!(flags & FLAG.isIp)) {
    return BY_ETHER_TYPE | ((words[at + KEY.typeAndMacHigh] as number) >>> 16);
  }
  if (!(flags & FLAG.hasPorts)) return BY_PROTOCOL | protocol;

  const source = (words[at + KEY.ports] as number) >>> 16;
  const destination = (words[at + KEY.ports] as number) & 0xffff;
  const base = BY_PORT | protocol;
  const named = NAMED_PORTS.get(base | destination);
  if (named !== undefined) return named;
  if (flags & (FLAG.broadcast | FLAG.multicast)) return base | destination;
  const isReply = destination >= FIRST_EPHEMERAL_PORT && source < FIRST_EPHEMERAL_PORT;
  return NAMED_PORTS.get(base | source) ?? base | (isReply ? source : destination);
}

export function protocolName(protocol: number): string {
  return PROTOCOL_NAMES[protocol] ?? `ip/${protocol}`;
}

export function serviceName(service: number): string {
  const protocol = (service >> 16) & 0xff;
  const number = service & 0xffff;
  if (service >= BY_ETHER_TYPE) {
    return ETHER_TYPE_NAMES.get(number) ?? `ether/0x${number.toString(16).padStart(4, '0')}`;
  }
  if (service >= BY_PROTOCOL) return protocolName(protocol);
  if (!NAMED_PORTS.has(service)) return `${protocolName(protocol)}/${number}`;
  return (protocol === PROTOCOL.tcp ? TCP_PORT_NAMES : UDP_PORT_NAMES)[number] as string;
}
