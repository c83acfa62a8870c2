import type { EchoError, Echoer, EchoListener } from '../echoer.ts';
import type { Endpoint } from '../endpoint.ts';
import { describeSendError, meansUnreachable } from '../send-errors.ts';
import { PathHistory } from './path-history.ts';

/** `unknown` is a failure of this machine; `new` lasts until the first round ends. */
export type AddressState = 'new' | 'up' | 'down' | 'unknown';

export interface RoundRules {
  intervalMs: number;
  /** Unanswered echoes that make an address down. */
  attempts: number;
}

// Shares of the interval. Together they confirm a failure just before the next round is due.
const FIRST_WAIT_SHARE = 0.1;
const RETRY_SPAN_SHARE = 0.45;
const LAST_WAIT_SHARE = 0.35;
const MIN_LAST_WAIT_MS = 200;
/** ARP and neighbour discovery ask three times, a second apart. */
const FIRST_CONTACT_MS = 3_200;
/** Staying down needs less proof than going down. */
const ATTEMPTS_WHILE_DOWN = 2;
const TAG_MASK = 2 ** 30 - 1;

/**
 * Probes one address in rounds: one echo, then quick retries until a reply or enough silence.
 * Every wait runs from a moment when an echo was really sent, so a stalled agent only delays.
 */
export class AddressProbe implements EchoListener {
  /** As the operator wrote it. */
  readonly address: string;
  state: AddressState = 'new';
  history = new PathHistory();
  endpoint: Endpoint | undefined;
  /** Why there is no endpoint; undefined while the name is first being looked up. */
  lookupFailure: string | undefined;
  /** Echoes of the last round, without any that followed the answered one. */
  sent = 0;
  /** What the last round learned beyond silence. */
  reason: string | undefined;
  reportedBy: string | undefined;
  isOpen = false;
  /** When the open round next sends or gives up. */
  dueAtMs = 0;

  readonly #rules: RoundRules;
  readonly #onRoundEnd: (probe: AddressProbe) => void;
  #firstTag = 0;
  #tries = 0;
  #attempts = 0;
  #localFailures = 0;
  #startedAtMs = 0;

  constructor(address: string, rules: RoundRules, onRoundEnd: (probe: AddressProbe) => void) {
    this.address = address;
    this.#rules = rules;
    this.#onRoundEnd = onRoundEnd;
  }

  get startedAtMs(): number {
    return this.#startedAtMs;
  }

  get hasEchoesLeft(): boolean {
    return this.#tries < this.#attempts;
  }

  /** A new address is a new path, of which nothing is known. */
  moveTo(endpoint: Endpoint): void {
    this.endpoint = endpoint;
    this.history = new PathHistory();
    this.state = 'new';
    this.isOpen = false;
  }

  startRound(echoer: Echoer, nowMs: number): void {
    this.#firstTag = (this.#firstTag + this.#tries) & TAG_MASK;
    this.#tries = 0;
    this.#localFailures = 0;
    this.#startedAtMs = nowMs;
    this.reason = undefined;
    this.reportedBy = undefined;
    if (this.endpoint === undefined) {
      if (this.lookupFailure !== undefined) this.abandonRound(this.lookupFailure);
      return;
    }
    this.#attempts = this.#attemptsNeeded();
    this.isOpen = true;
    this.sendEcho(echoer, nowMs);
  }

  sendEcho(echoer: Echoer, nowMs: number): void {
    const tag = (this.#firstTag + this.#tries++) & TAG_MASK;
    this.dueAtMs = this.#nextDueMs(nowMs);
    echoer.send(this.endpoint as Endpoint, this, tag);
  }

  /** Ends a round whose last wait has passed. */
  endInSilence(): void {
    this.sent = this.#tries - this.#localFailures;
    if (this.#localFailures > 0) this.abandonRound(this.reason ?? 'echoes could not be sent');
    else this.#endRound('down');
  }

  abandonRound(reason: string): void {
    this.sent = 0;
    this.reason = reason;
    this.reportedBy = undefined;
    this.#endRound('unknown');
  }

  onReply(tag: number, rttMs: number): void {
    const position = this.#positionInRound(tag);
    // A reply to an earlier round proves nothing now, but shows a path too slow for our waits.
    if (position < 0) {
      if (this.state === 'down') this.history.addLateReply(rttMs);
      return;
    }
    this.history.addReply(rttMs, this.state !== 'up');
    this.sent = Math.max(position + 1 - this.#localFailures, 1);
    if (this.state === 'up') this.history.addRound(this.sent > 1);
    else this.sent = 1;
    this.#endRound('up');
  }

  /** Routers limit and delay their errors, so one about an earlier round is evidence too. */
  onIcmpError(_tag: number, error: EchoError): void {
    if (this.#localFailures > 0) return;
    this.reason = error.reason;
    this.reportedBy = error.from;
  }

  onSendError(tag: number, cause: string): void {
    if (this.#positionInRound(tag) < 0) return;
    if (!meansUnreachable(cause, this.history.hasAnswered)) this.#localFailures++;
    this.reason = describeSendError(cause);
    this.reportedBy = undefined;
  }

  #positionInRound(tag: number): number {
    const position = (tag - this.#firstTag) & TAG_MASK;
    return this.isOpen && position < this.#tries ? position : -1;
  }

  #attemptsNeeded(): number {
    const { attempts } = this.#rules;
    if (this.state === 'down') return Math.min(ATTEMPTS_WHILE_DOWN, attempts);
    return this.history.isLossy ? 2 * attempts : attempts;
  }

  #nextDueMs(nowMs: number): number {
    const { intervalMs } = this.#rules;
    const { expectedReplyMs, hasAnswered } = this.history;
    const isFirstContact = !hasAnswered && this.state !== 'down';
    const roundMs = isFirstContact ? Math.max(intervalMs, FIRST_CONTACT_MS) : intervalMs;
    if (!this.hasEchoesLeft) {
      return nowMs + Math.max(LAST_WAIT_SHARE * roundMs, MIN_LAST_WAIT_MS, expectedReplyMs);
    }
    if (this.#tries === 1) return nowMs + Math.max(FIRST_WAIT_SHARE * roundMs, expectedReplyMs);
    // A late retry shortens the next gap, but retries never bunch up: loss comes in bursts.
    const gapMs = (RETRY_SPAN_SHARE * roundMs) / (this.#attempts - 2);
    return Math.max(this.dueAtMs + gapMs, nowMs + gapMs / 2);
  }

  #endRound(state: AddressState): void {
    this.isOpen = false;
    this.state = state;
    this.#onRoundEnd(this);
  }
}
