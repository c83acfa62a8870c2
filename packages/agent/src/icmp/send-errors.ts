import { SEND_BUFFER_FULL } from './socket/icmp-socket.ts';

const DESCRIPTIONS: Record<string, string> = {
  [SEND_BUFFER_FULL]: 'the send buffer is full (raise net.core.wmem_max)',
  ENOBUFS: 'the interface queue or the neighbour table is full (see gc_thresh3)',
  ENETUNREACH: 'no route from this machine',
  EHOSTUNREACH: 'this machine has an unreachable route to it',
  ENETDOWN: 'the local interface is down',
  EADDRNOTAVAIL: 'this machine has no source address for it',
  EPERM: 'the local firewall forbids it',
  EACCES: 'it is a broadcast address, or a local route prohibits it',
  EINVAL: 'a local route discards it, or a link-local address lacks its %interface',
};

export function describeSendError(cause: string): string {
  return DESCRIPTIONS[cause] ?? cause;
}

/**
 * Whether a failed send says something about the network and not about this machine. A route that
 * has gone was withdrawn; one that never worked, as with IPv6 on an IPv4 host, is a set-up mistake.
 */
export function meansUnreachable(cause: string, hasAnswered: boolean): boolean {
  if (cause === 'EHOSTUNREACH') return true;
  return hasAnswered && (cause === 'ENETUNREACH' || cause === 'ENETDOWN');
}
