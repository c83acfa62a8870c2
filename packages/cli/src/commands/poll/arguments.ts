import { isIP } from 'node:net';
import { type Credential, credentialSchema, type SnmpTarget } from '@netverdict/agent';
import { InputError, parseDurationMs } from '@netverdict/proto';

export interface PollOptions {
  community?: string;
  snmpVersion?: string;
  user?: string;
  auth: string;
  authPassword?: string;
  privacy: string;
  privacyPassword?: string;
  context?: string;
  timeout: string;
  retries: string;
  json?: boolean;
}

const HOST_NAME = /^(?![\d.]+$)\w([\w.-]{0,252})$/;

/** Reads `HOST`, `HOST:PORT`, an IPv6 address, or one in brackets with a port. */
export function parseTarget(text: string): SnmpTarget {
  if (isIP(text) !== 0) return { host: text };
  const [, bracketed, plain, port] = /^(?:\[(.+)\]|([^:]+))(?::(.*))?$/.exec(text) ?? [];
  const host = bracketed ?? plain ?? '';
  if (isIP(host) === 0 && !HOST_NAME.test(host)) {
    throw new InputError(`${JSON.stringify(text)} is not an address or a host name`);
  }
  if (port === undefined) return { host };
  if (!/^\d{1,5}$/.test(port) || Number(port) < 1 || Number(port) > 65_535) {
    throw new InputError(`${JSON.stringify(text)}: the port must be from 1 to 65535`);
  }
  return { host, port: Number(port) };
}

function flagOf([key, detail]: PropertyKey[]): string {
  if (key === 'version') return '--snmp-version';
  return detail === 'password' ? `--${String(key)}-password` : `--${String(key)}`;
}

export function parseCredential(options: PollOptions): Credential {
  const { community, user, context, authPassword, privacyPassword } = options;
  const version = options.snmpVersion ?? (user === undefined ? '2c' : '3');
  const secrets =
    version === '3'
      ? {
          auth: authPassword && { protocol: options.auth, password: authPassword },
          privacy: privacyPassword && { protocol: options.privacy, password: privacyPassword },
        }
      : { community };
  const { data, error } = credentialSchema.safeParse({ version, user, context, ...secrets });
  if (data) return data;
  const problems = error.issues.map(({ path, message }) => `${flagOf(path)}: ${message}`);
  throw new InputError(problems.join('; '));
}

export function parsePatience(options: PollOptions): { timeoutMs: number; retries: number } {
  const timeoutMs = parseDurationMs(options.timeout) ?? 0;
  if (timeoutMs < 50 || timeoutMs > 60_000) {
    throw new InputError('--timeout: expected a duration from 50ms to 60s, such as 2s');
  }
  if (!/^(\d|10)$/.test(options.retries)) throw new InputError('--retries: expected 0 to 10');
  return { timeoutMs, retries: Number(options.retries) };
}
