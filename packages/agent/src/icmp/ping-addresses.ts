import { performance } from 'node:perf_hooks';
import { pause } from '@netverdict/proto';
import { awaitReplies } from './await-replies.ts';
import { type EchoError, Echoer, type EchoListener } from './echoer.ts';
import type { Endpoint } from './endpoint.ts';
import { resolveEndpoint } from './host-names.ts';
import { RateLimit } from './rate-limit.ts';
import { describeSendError, meansUnreachable } from './send-errors.ts';
import type { OpenSocket } from './socket/icmp-socket.ts';
import { openEchoSocket } from './socket/open.ts';

export interface PingRequest {
  /** Echoes to each address. */
  count: number;
  perSecond: number;
  /** How long to wait for replies after the last echo. */
  timeoutMs: number;
  /** Sends no more to an address that has answered. */
  untilAnswered?: boolean;
  signal?: AbortSignal | undefined;
  /** Called now and then with the share of the echoes that are dealt with, from 0 to 1. */
  onProgress?(share: number): void;
}

export interface PingResult {
  /** As it was given. */
  address: string;
  /** An echo without a route counts as lost. One that this machine failed on does not count. */
  sent: number;
  received: number;
  /** The median. */
  rttMs: number | null;
  /** Echoes that never left, whether for lack of a route or for a fault of this machine. */
  sendFailures: number;
  /** Why echoes failed, where more is known than silence. */
  error: string | undefined;
}

const STEP_MS = 10;

function medianMs(values: number[]): number | null {
  if (values.length === 0) return null;
  const sorted = values.toSorted((left, right) => left - right);
  const lower = sorted[(sorted.length - 1) >> 1] ?? 0;
  const upper = sorted[sorted.length >> 1] ?? 0;
  return Math.round(((lower + upper) / 2) * 1000) / 1000;
}

class Tally implements EchoListener {
  readonly address: string;
  readonly rttsMs: number[] = [];
  endpoint: Endpoint | undefined;
  error: string | undefined;
  sent = 0;
  sendFailures = 0;
  /** Echoes of which nothing has been heard. */
  awaited = 0;

  constructor(address: string) {
    this.address = address;
  }

  sendEcho(echoer: Echoer, endpoint: Endpoint): void {
    this.sent++;
    this.awaited++;
    echoer.send(endpoint, this, 0);
  }

  onReply(_tag: number, rttMs: number): void {
    this.awaited--;
    this.rttsMs.push(rttMs);
  }

  onIcmpError(_tag: number, error: EchoError): void {
    this.awaited--;
    this.error = `${error.reason}, says ${error.from}`;
  }

  onSendError(_tag: number, cause: string): void {
    this.awaited--;
    if (!meansUnreachable(cause, true)) this.sent--;
    this.sendFailures++;
    this.error = describeSendError(cause);
  }

  result(): PingResult {
    const { address, sent, sendFailures, rttsMs, error } = this;
    return { address, sent, received: rttsMs.length, rttMs: medianMs(rttsMs), sendFailures, error };
  }
}

/** Goes over the list once for each echo, so that those to one address are not adjacent. */
async function sendAll(echoer: Echoer, tallies: Tally[], request: PingRequest): Promise<void> {
  const limit = new RateLimit(request.perSecond, 2 * STEP_MS);
  const total = tallies.length * request.count;
  let nowMs = performance.now();
  for (let done = 0; done < total && !request.signal?.aborted; ) {
    const tally = tallies[done % tallies.length] as Tally;
    if (tally.endpoint === undefined || (request.untilAnswered && tally.rttsMs.length > 0)) {
      done++;
    } else if (limit.take(nowMs)) {
      tally.sendEcho(echoer, tally.endpoint);
      done++;
    } else {
      echoer.exchange();
      request.onProgress?.(done / total);
      await pause(STEP_MS);
      nowMs = performance.now();
    }
  }
  echoer.exchange();
  request.onProgress?.(1);
}

/** Pings addresses or host names a fixed number of times. Rejects if it may not send ICMP. */
export async function pingAddresses(
  addresses: string[],
  request: PingRequest,
  openSocket: OpenSocket = openEchoSocket,
): Promise<PingResult[]> {
  const inFlight = (request.perSecond * request.timeoutMs) / 500;
  const echoer = new Echoer(openSocket, Math.min(addresses.length * request.count, inFlight));
  const tallies = addresses.map((address) => new Tally(address));
  try {
    echoer.prepare(4);
    const resolve = async (tally: Tally): Promise<void> => {
      try {
        tally.endpoint = await resolveEndpoint(tally.address);
      } catch (error) {
        tally.error = (error as Error).message;
      }
    };
    await Promise.all(tallies.map(resolve));
    await sendAll(echoer, tallies, request);
    const isDone = (): boolean =>
      request.signal?.aborted === true || tallies.every(({ awaited }) => awaited === 0);
    await awaitReplies(() => echoer.exchange(), isDone, request.timeoutMs);
    return tallies.map((tally) => tally.result());
  } finally {
    echoer.close();
  }
}
