import { awaitReplies } from '../await-replies.ts';
import { type EchoError, Echoer, type EchoListener } from '../echoer.ts';
import type { Endpoint } from '../endpoint.ts';
import { describeSendError } from '../send-errors.ts';
import type { OpenSocket } from '../socket/icmp-socket.ts';
import { decodeInterfaceInformation, type InterfaceInformation } from '../wire/extensions.ts';
import { TIME_EXCEEDED } from '../wire/message-types.ts';

export interface TraceRequest {
  maxHops: number;
  /** Echoes to a hop before it counts as silent. */
  attempts: number;
  timeoutMs: number;
  signal?: AbortSignal;
}

export interface TracedHop {
  ttl: number;
  /** Null for a silent hop. */
  address: string | null;
  rttMs: number | null;
  interfaces: InterfaceInformation[];
}

export interface TracedPath {
  /** Up to the last hop that answered, which is the destination if `reached`. */
  hops: TracedHop[];
  reached: boolean;
  /** Why the path ends early, where more is known than silence. */
  error?: string;
}

export const DEFAULT_MAX_HOPS = 30;
/** The trace gives up after this many silent hops in a row. */
const MAX_SILENT_HOPS = 6;
/** How long a hop has before the next is asked as well. */
const HEAD_START_MS = 20;

/** Collects the answers to echoes that are tagged with their TTL. */
class PathRecorder implements EchoListener {
  readonly hops = new Map<number, TracedHop>();
  /** The lowest TTL at which an echo arrived or was refused. */
  end: { ttl: number; error?: string } | undefined;
  readonly #to: Endpoint;

  constructor(to: Endpoint) {
    this.#to = to;
  }

  get farthestTtl(): number {
    return this.end?.ttl ?? Math.max(0, ...this.hops.keys());
  }

  get isComplete(): boolean {
    return this.end !== undefined && this.path().hops.every(({ address }) => address !== null);
  }

  onReply(ttl: number, rttMs: number): void {
    this.hops.set(ttl, { ttl, address: this.#to.ip, rttMs, interfaces: [] });
    if (ttl <= (this.end?.ttl ?? ttl) || this.end?.error !== undefined) this.end = { ttl };
  }

  onIcmpError(ttl: number, error: EchoError, rttMs: number): void {
    const interfaces = decodeInterfaceInformation(error.extension);
    this.hops.set(ttl, { ttl, address: error.from, rttMs, interfaces });
    if (error.type === TIME_EXCEEDED[this.#to.family]) return;
    if (this.end === undefined || (this.end.error !== undefined && ttl < this.end.ttl)) {
      this.end = { ttl, error: `${error.reason}, says ${error.from}` };
    }
  }

  onSendError(ttl: number, cause: string): void {
    this.end ??= { ttl: ttl - 1, error: describeSendError(cause) };
  }

  path(): TracedPath {
    const hops = Array.from({ length: this.farthestTtl }, (_, index) => {
      const ttl = index + 1;
      return this.hops.get(ttl) ?? { ttl, address: null, rttMs: null, interfaces: [] };
    });
    const error = this.end?.error;
    if (error === undefined) return { hops, reached: this.end !== undefined };
    // A router that refuses an echo has usually been heard one hop earlier already.
    if (hops.at(-1)?.address === hops.at(-2)?.address) hops.pop();
    return { hops, reached: false, error };
  }
}

/** Steps the TTL of echoes to one destination. Nothing is ever addressed to a hop. */
export async function tracePath(
  to: Endpoint,
  request: TraceRequest,
  openSocket: OpenSocket,
): Promise<TracedPath> {
  const echoer = new Echoer(openSocket, request.maxHops * request.attempts);
  const recorder = new PathRecorder(to);
  const waitFor = (isDone: () => boolean, timeoutMs: number): Promise<void> =>
    awaitReplies(
      () => echoer.exchange(),
      () => isDone() || request.signal?.aborted === true,
      timeoutMs,
    );
  const lastTtl = (): number =>
    recorder.end?.ttl ?? Math.min(recorder.farthestTtl + MAX_SILENT_HOPS, request.maxHops);
  try {
    echoer.prepare(to.family);
    for (let attempt = 0; attempt < request.attempts && !recorder.isComplete; attempt++) {
      for (let ttl = 1; ttl <= lastTtl() && !request.signal?.aborted; ttl++) {
        if (!recorder.hops.has(ttl)) {
          echoer.send(to, recorder, ttl, ttl);
          await waitFor(() => recorder.hops.has(ttl), HEAD_START_MS);
        }
        // A late answer may yet move the horizon.
        if (ttl >= lastTtl()) {
          await waitFor(() => recorder.isComplete || ttl < lastTtl(), request.timeoutMs);
        }
      }
    }
    return recorder.path();
  } finally {
    echoer.close();
  }
}
