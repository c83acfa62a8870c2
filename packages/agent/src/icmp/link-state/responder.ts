import { performance } from 'node:perf_hooks';
import { pause } from '@netverdict/proto';
import { ownAddresses } from '../../own-addresses.ts';
import { isWithin, parseRange, type Range } from '../address-ranges.ts';
import { addressBytes, type Endpoint, endpointFromBytes, type Family } from '../endpoint.ts';
import type { PingOptions } from '../options.ts';
import { RateLimit } from '../rate-limit.ts';
import { ExpiryTap } from '../socket/expiry-tap.ts';
import { copyMessage, type IcmpSocket, outgoingMessage } from '../socket/icmp-socket.ts';
import { openRawSocket } from '../socket/open.ts';
import { decodeLinkState, LINK_STATE_CODE, stampLinkState } from '../wire/link-state.ts';
import { ECHO_REQUEST } from '../wire/message-types.ts';
import { describePortTowards, sampleOctets } from './local-ports.ts';

const POLL_MS = 50;
/** Load is measured over one to two of these. */
const SAMPLE_MS = 2_000;
const BURST_MS = 1_000;

interface Listener {
  socket: IcmpSocket;
  tap: ExpiryTap;
}

interface Request {
  from: Endpoint;
  bytes: Buffer;
}

/** Decides which requests get an answer: well-formed ones, from listed sources, within the rate. */
export class RequestGate {
  readonly families: Family[];
  readonly #ranges: Range[];
  readonly #limit: RateLimit;

  constructor(options: PingOptions['linkState'], nowMs: number) {
    this.#ranges = options.answer.map(parseRange);
    this.families = [...new Set(this.#ranges.map(([base]) => (base.kind() === 'ipv4' ? 4 : 6)))];
    this.#limit = new RateLimit(options.maxPerSecond, BURST_MS);
    this.#limit.take(nowMs - BURST_MS);
  }

  admits({ from, bytes }: Request, nowMs: number): boolean {
    if (!isWithin(this.#ranges, from) || bytes[0] !== ECHO_REQUEST[from.family]) return false;
    return decodeLinkState(from.family, bytes)?.records.length === 0 && this.#limit.take(nowMs);
  }
}

function listen(family: Family): Listener {
  const typeAndCode = (ECHO_REQUEST[family] << 8) | LINK_STATE_CODE;
  const socket = openRawSocket(family, { offset: 0, value: typeAndCode });
  try {
    return { socket, tap: new ExpiryTap(family, typeAndCode) };
  } catch (error) {
    socket.close();
    throw error;
  }
}

function takeRequests({ socket, tap }: Listener, gate: RequestGate): Request[] {
  const requests: Request[] = [];
  const consider = (request: Request): void => {
    if (gate.admits(request, performance.now())) requests.push(request);
  };
  socket.receive((message) => {
    if (message.error !== undefined) return;
    consider({ from: endpointFromBytes(addressBytes(message.peer)), bytes: copyMessage(message) });
  });
  const expiring = tap.receive();
  if (expiring.length === 0) return requests;
  // What is addressed to this machine has come through the socket, or the firewall stopped it.
  const own = ownAddresses();
  for (const message of expiring) {
    if (!own.some(({ address }) => address === message.to.ip)) consider(message);
  }
  return requests;
}

/**
 * Answers the link-state requests that are addressed to this machine or, on a router, whose TTL
 * ends here, until the signal aborts. Rejects when it cannot open its sockets.
 */
export async function answerLinkState(
  device: string,
  options: PingOptions['linkState'],
  signal: AbortSignal,
): Promise<void> {
  if (options.answer.length === 0) return;
  const gate = new RequestGate(options, performance.now());
  const listeners: Listener[] = [];
  let earlier = sampleOctets();
  let latest = earlier;
  try {
    for (const family of gate.families) listeners.push(listen(family));
    while (!signal.aborted) {
      if (performance.now() - latest.atMs >= SAMPLE_MS)
        [earlier, latest] = [latest, sampleOctets()];
      for (const listener of listeners) {
        for (const { from, bytes } of takeRequests(listener, gate)) {
          const record = { device, ...(await describePortTowards(from, earlier)) };
          const reply = stampLinkState(from.family, bytes, record);
          listener.socket.send([outgoingMessage(from, reply)], 1);
        }
      }
      await pause(POLL_MS, signal);
    }
  } finally {
    for (const { socket, tap } of listeners) {
      socket.close();
      tap.close();
    }
  }
}
