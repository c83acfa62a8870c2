import { isIP } from 'node:net';
import type { ListenAddress } from '@netverdict/proto';

/** The last label is no number, so that a mistyped IP address is not looked up as a name. */
export const HOST_NAME = /^(?=.{1,253}$)(?:\w[\w-]{0,62}\.)*(?!\d+\.?$)\w[\w-]{0,62}\.?$/;

/** Reads `HOST:PORT` or `[IPV6]:PORT`. */
export function parseListenAddress(text: string): ListenAddress | undefined {
  const [, ipv6, host = ipv6, port] = /^(?:\[([^\]]+)\]|([^:]+)):(\d{1,5})$/.exec(text) ?? [];
  if (host === undefined || Number(port) > 65_535) return undefined;
  return isIP(host) !== 0 || HOST_NAME.test(host) ? { host, port: Number(port) } : undefined;
}
