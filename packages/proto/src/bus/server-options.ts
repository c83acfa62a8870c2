import { checkServerIdentity, type PeerCertificate } from 'node:tls';
import type { ConnectionOptions } from 'nats';
import { InputError } from '../input.ts';
import { inboxOf } from '../subjects.ts';
import type { TlsMaterial } from './bus.ts';

const EXPECTED = 'the NATS URL must look like nats://user:password@host:4222 (tls:// for TLS)';

function parseServer(part: string): URL {
  const text = part.includes('://') ? part.trim() : `nats://${part.trim()}`;
  if (!/^(nats|tls):/.test(text) || !URL.canParse(text)) throw new InputError(EXPECTED);
  return new URL(text);
}

function decodeLogin(text = ''): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new InputError(`${EXPECTED}; write a % in the password as %25`);
  }
}

/**
 * A certificate must name one of the listed servers. Left alone, the client would check a server
 * that is given by its IP address against the name "localhost".
 */
function identityCheck(servers: URL[]): typeof checkServerIdentity {
  const hosts = servers.map(({ hostname }) => hostname.replace(/^\[(.*)\]$/, '$1'));
  return (_host: string, certificate: PeerCertificate): Error | undefined => {
    const mismatches = hosts.map((host) => checkServerIdentity(host, certificate));
    return mismatches.includes(undefined) ? undefined : mismatches[0];
  };
}

/** The login is that of the first server. One `tls://` in the list requires TLS of them all. */
export function serverOptions(
  url: string,
  material: TlsMaterial = {},
): ConnectionOptions & { inboxPrefix: string } {
  const servers = url.split(',').map(parseServer);
  const user = decodeLogin(servers[0]?.username);
  const pass = decodeLogin(servers[0]?.password);
  const needsTls =
    servers.some(({ protocol }) => protocol === 'tls:') || material.ca || material.cert;
  const tls = { ...material, checkServerIdentity: identityCheck(servers) };
  return {
    servers: servers.map((server) => server.host),
    inboxPrefix: pass ? inboxOf(user) : '_INBOX',
    ...(pass ? { user, pass } : { token: user || undefined }),
    ...(needsTls ? { tls } : {}),
  };
}
