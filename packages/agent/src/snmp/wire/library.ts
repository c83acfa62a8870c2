import snmp from 'net-snmp';
import type { Credential, UserCredential } from '../credentials.ts';

/** One value as `net-snmp` decodes it. `type` is its BER tag. */
export interface Cell {
  type: number;
  value: unknown;
}

export interface Varbind extends Cell {
  oid: string;
  /** The OID up to its last dot and after it, where the decoder had those at hand. */
  stem?: string;
  leaf?: string;
}

/** The part of `dgram.Socket` that the library calls. We hand it ours, to see every datagram. */
export interface LibrarySocket {
  on(event: string, listener: (bytes: Buffer, from?: unknown) => void): void;
  send(
    bytes: Buffer,
    offset: number,
    length: number,
    port: number,
    host: string,
    sent: (error: null) => void,
  ): void;
  bind(): void;
  ref(): void;
  unref(): void;
}

export type Deliver = (bytes: Buffer, from?: unknown) => void;

/** A stand-in for the `dgram` module, and the way to pass a datagram to whoever uses it. */
export function standInSocket(send: (bytes: Buffer, port: number, host: string) => void): {
  dgramModule: { createSocket(): LibrarySocket };
  deliver: Deliver;
} {
  let onMessage: Deliver | undefined;
  const ignore = (): void => {};
  const socket: LibrarySocket = {
    on(event, listener): void {
      if (event === 'message') onMessage = listener;
    },
    send(bytes, _offset, _length, port, host, sent): void {
      sent(null);
      send(bytes, port, host);
    },
    bind: ignore,
    ref: ignore,
    unref: ignore,
  };
  return {
    dgramModule: { createSocket: () => socket },
    deliver: (bytes, from) => onMessage?.(bytes, from),
  };
}

export function securityLevel(credential: Credential): number {
  if (credential.version !== '3' || !credential.auth) return 0;
  return credential.privacy ? 2 : 1;
}

const PRIVACY_NAMES = { aes: 'aes', aes256: 'aes256b', 'aes256-cisco': 'aes256r' } as const;

export function libraryUser(credential: UserCredential): snmp.User {
  const { user, auth, privacy } = credential;
  return {
    name: user,
    level: snmp.SecurityLevel.noAuthNoPriv + securityLevel(credential),
    ...(auth && {
      authProtocol: snmp.AuthProtocols[auth.protocol],
      authKey: auth.password.reveal(),
    }),
    ...(privacy && {
      privProtocol: snmp.PrivProtocols[PRIVACY_NAMES[privacy.protocol]],
      privKey: privacy.password.reveal(),
    }),
  };
}

export type LibraryError = Error & { status?: number; code?: number };
export type Reply<Result> = (error: LibraryError | null, result: Result) => void;

/** What we call of a session; the published types lack some of it. */
export interface LibrarySession {
  retries: number;
  get(oids: string[], reply: Reply<Varbind[]>): void;
  getNext(oids: string[], reply: Reply<Varbind[]>): void;
  getBulk(oids: string[], nonRepeaters: 0, repetitions: number, reply: Reply<Varbind[][]>): void;
  cancelRequests(error: Error): void;
  on(event: 'error', listener: () => void): void;
}

export function createLibrarySession(
  credential: Credential,
  given: { timeout: number; dgramModule: unknown },
): LibrarySession {
  // The stand-in socket knows the real address.
  const host = 'device';
  // Values are filed under the OID that they come with, so a wrong one costs only itself.
  const options = { ...given, reportOidMismatchErrors: false };
  if (credential.version === '3') {
    const withContext = { ...options, context: credential.context ?? '' };
    const session = snmp.createV3Session(host, libraryUser(credential), withContext as never);
    return session as unknown as LibrarySession;
  }
  const version = credential.version === '1' ? snmp.Version1 : snmp.Version2c;
  const community = credential.community.reveal();
  const session = snmp.createSession(host, community, { ...options, version } as never);
  return session as unknown as LibrarySession;
}
