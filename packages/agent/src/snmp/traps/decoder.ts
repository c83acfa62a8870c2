import { createHash } from 'node:crypto';
import snmp from 'net-snmp';
import type { Credential } from '../credentials.ts';
import type { Envelope } from '../wire/ber.ts';
import {
  type Deliver,
  libraryUser,
  securityLevel,
  standInSocket,
  type Varbind,
} from '../wire/library.ts';
import { timeReport } from './time-report.ts';
import { fitsOwnClock, ownStamp } from './timeliness.ts';

/** A trap or inform as `net-snmp` decodes it. The last three are for version 1 traps. */
export interface Notification {
  varbinds: Varbind[];
  user?: string;
  enterprise?: string;
  generic?: number;
  specific?: number;
}

export interface Decoded {
  /** Absent unless the message is authentic. */
  notification?: Notification | undefined;
  /** The acknowledgement of an inform, or a version 3 report. */
  reply?: Buffer | undefined;
  /** An authentic inform with the wrong time. The reply gives the right one. */
  isStale?: boolean;
}

/** The library keeps a key for every engine id it meets, made-up ones too. */
const FAILURES_PER_KEY_FLUSH = 10_000;

/** An id in RFC 3411's format "octets", equal on every start so that senders can configure it. */
export function engineIdOf(agentName: string): string {
  return `8000000005${createHash('sha256').update(agentName).digest('hex').slice(0, 16)}`;
}

/** Reads the notifications that were sent under one credential. */
export class TrapDecoder {
  readonly #credential: Credential;
  readonly #deliver: Deliver;
  readonly #engineId: string;
  /** The library's clock, which it shows in discovery but neither advances nor checks. */
  readonly #engine: { engineBoots: number; engineTime: number };
  #decoded: Decoded = {};
  #failures = 0;

  constructor(credential: Credential, engineID: string) {
    const { dgramModule, deliver } = standInSocket((reply) => {
      this.#decoded.reply = reply;
    });
    const options = { dgramModule, engineID, includeAuthentication: true };
    const receiver = snmp.createReceiver(
      options,
      (_error: unknown, read?: { pdu: Notification }) => {
        this.#decoded.notification = read?.pdu;
      },
    );
    if (credential.version === '3') receiver.getAuthorizer().addUser(libraryUser(credential));
    else receiver.getAuthorizer().addCommunity(credential.community.reveal());
    this.#credential = credential;
    this.#deliver = deliver;
    this.#engineId = engineID;
    this.#engine = (receiver as unknown as { engine: never }).engine;
  }

  decode(bytes: Buffer, envelope: Envelope): Decoded {
    const credential = this.#credential;
    if (envelope.isVersion3 !== (credential.version === '3')) return {};
    const own = ownStamp(this.#engineId);
    this.#engine.engineBoots = own.boots;
    this.#engine.engineTime = own.seconds;
    this.#decoded = {};
    try {
      // Checking the digest overwrites it, so the library gets a copy.
      this.#deliver(Buffer.from(bytes), {});
    } catch {
      return {};
    }
    const { notification } = this.#decoded;
    if (credential.version !== '3') return this.#decoded;
    if (!notification) {
      if (++this.#failures % FAILURES_PER_KEY_FLUSH === 0) flushKeys();
      return this.#decoded;
    }
    // The library lets a message without any user through.
    const isAuthentic =
      notification.user === credential.user && envelope.securityLevel === securityLevel(credential);
    if (!isAuthentic) return {};
    const { signed } = envelope;
    if (signed?.stamp.engineId !== own.engineId || fitsOwnClock(signed.stamp)) return this.#decoded;
    const isInform = this.#decoded.reply !== undefined;
    const reply = isInform ? timeReport(credential, signed.messageId, own) : undefined;
    return { isStale: true, reply };
  }
}

function flushKeys(): void {
  const library = snmp as unknown as { Authentication: { authToKeyCache: object } };
  library.Authentication.authToKeyCache = {};
}
