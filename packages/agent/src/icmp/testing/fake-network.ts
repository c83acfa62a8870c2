import { viewOf } from '../../bytes.ts';
import { type Endpoint, parseEndpoint } from '../endpoint.ts';
import type {
  ErrorReport,
  IcmpSocket,
  IncomingMessage,
  OpenSocket,
  OutgoingMessage,
} from '../socket/icmp-socket.ts';
import { ECHO_REPLY } from '../wire/message-types.ts';

/** What becomes of one echo. Undefined is silence. */
export type Fate =
  | { rttMs: number; from?: string; copies?: number; error?: Omit<ErrorReport, 'extension'> }
  | { sendError: string }
  | undefined;

export interface SentEcho {
  ip: string;
  ttl: number;
  atMs: number;
}

/** Like raw sockets without a filter, every socket here sees every reply. */
export class FakeNetwork {
  nowMs = 0;
  dropped = 0;
  fate: (echo: SentEcho) => Fate;
  readonly sent: SentEcho[] = [];
  readonly inboxes = new Set<IncomingMessage[]>();

  constructor(fate: (echo: SentEcho) => Fate) {
    this.fate = fate;
  }

  readonly open: OpenSocket = (): IcmpSocket => {
    const inbox: IncomingMessage[] = [];
    this.inboxes.add(inbox);
    return {
      send: (messages, count): void => {
        for (const message of messages.slice(0, count)) this.#carry(message);
      },
      receive: (receiver): void => {
        const waiting = inbox.splice(0).sort((a, b) => a.receivedAtMs - b.receivedAtMs);
        for (const message of waiting) {
          if (message.receivedAtMs <= this.nowMs) receiver(message);
          else inbox.push(message);
        }
      },
      droppedMessages: (): number => this.dropped,
      close: (): void => void this.inboxes.delete(inbox),
    };
  };

  #carry(message: OutgoingMessage): void {
    const echo = { ip: message.to.ip, ttl: message.ttl, atMs: this.nowMs };
    const fate = this.fate(echo);
    message.sentAtMs = this.nowMs;
    message.sendError = fate !== undefined && 'sendError' in fate ? fate.sendError : undefined;
    if (message.sendError === undefined) this.sent.push(echo);
    if (fate === undefined || 'sendError' in fate) return;

    const bytes = message.bytes.slice();
    if (fate.error === undefined) bytes[0] = ECHO_REPLY[message.to.family];
    const incoming: IncomingMessage = {
      view: viewOf(bytes),
      start: 0,
      // An error quotes as little as RFC 792 allows.
      end: fate.error === undefined ? bytes.length : 8,
      peer: (parseEndpoint(fate.from ?? echo.ip) as Endpoint).words,
      receivedAtMs: this.nowMs + fate.rttMs,
      error: fate.error && { ...fate.error, extension: new Uint8Array() },
    };
    for (const inbox of this.inboxes) inbox.push(...Array(fate.copies ?? 1).fill(incoming));
  }
}
