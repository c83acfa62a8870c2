import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import {
  type Assignment,
  type AssignmentReply,
  type Bus,
  FORMAT_VERSION,
  pause,
  subjects,
  unpackJson,
} from '@netverdict/proto';
import type { Logger } from 'pino';

const ASK_EVERY_MS = 1_000;
const FIRST_RETRY_MS = 200;
const REPLY_TIMEOUT_MS = 5_000;
/** Managers that are starting or handing over answer again well within this. */
const WARN_AFTER_MS = 10_000;
/** Smaller errors are left alone, so that network jitter does not shake the agent's clock. */
const CLOCK_TOLERANCE_MS = 500;

interface Cache {
  digest: string;
  assignment: Assignment;
  clockOffsetMs: number;
}

export interface AssignmentFeedOptions {
  agent: string;
  cachePath: string;
  log: Logger;
  onAssignment(assignment: Assignment): void;
}

/** Keeps an agent's assignment and clock up to date, and remembers both for when it is cut off. */
export class AssignmentFeed {
  readonly #options: AssignmentFeedOptions;
  #cache: Cache | undefined;
  #lastComplaint: string | undefined;

  constructor(options: AssignmentFeedOptions) {
    this.#options = options;
  }

  /** What to add to this machine's clock to get the managers'. */
  get clockOffsetMs(): number {
    return this.#cache?.clockOffsetMs ?? 0;
  }

  /** Starts on the remembered assignment, unless a manager has given one. */
  fallBackOnCache(): void {
    if (this.#cache !== undefined) return;
    try {
      const cache: Cache = JSON.parse(readFileSync(this.#options.cachePath, 'utf8'));
      if (cache.assignment.formatVersion !== FORMAT_VERSION) return;
      this.#cache = cache;
    } catch {
      return;
    }
    this.#options.log.info('starting from the remembered assignment');
    this.#options.onAssignment(this.#cache.assignment);
  }

  async run(bus: Bus, signal: AbortSignal): Promise<void> {
    let failingSinceMs: number | undefined;
    while (!signal.aborted) {
      const askedMs = performance.now();
      try {
        if (bus.connected) await this.#ask(bus, signal);
        else this.fallBackOnCache();
        failingSinceMs = undefined;
      } catch (error) {
        this.#options.log.debug(`no assignment: ${(error as Error).message}`);
        failingSinceMs ??= askedMs;
        if (performance.now() - failingSinceMs >= WARN_AFTER_MS) {
          this.#complain('no manager answers; asking again until one does');
        }
        if (!signal.aborted) this.fallBackOnCache();
      }
      await pause(this.#cache ? ASK_EVERY_MS : FIRST_RETRY_MS, signal);
    }
  }

  async #ask(bus: Bus, signal: AbortSignal): Promise<void> {
    const request = JSON.stringify({ digest: this.#cache?.digest });
    const subject = subjects.assignment(this.#options.agent);
    const askedMs = Date.now();
    const bytes = await bus.request(subject, request, REPLY_TIMEOUT_MS);
    const reply = unpackJson<AssignmentReply>(bytes);
    if (signal.aborted) return;
    if ('error' in reply) return this.#complain(reply.error);
    this.#lastComplaint = undefined;

    const assignment = reply.assignment ?? this.#cache?.assignment;
    const clockOffsetMs = this.#offsetFrom(reply.nowMs, askedMs, Date.now());
    if (assignment === undefined) return;
    if (reply.assignment === undefined && clockOffsetMs === this.clockOffsetMs) return;
    this.#remember({ digest: reply.digest, assignment, clockOffsetMs });
    if (reply.assignment) this.#options.onAssignment(reply.assignment);
  }

  /** The manager read its clock somewhere between question and answer. */
  #offsetFrom(managerMs: number, askedMs: number, answeredMs: number): number {
    const measuredMs = Math.round(managerMs - (askedMs + answeredMs) / 2);
    const uncertaintyMs = CLOCK_TOLERANCE_MS + Math.abs(answeredMs - askedMs) / 2;
    if (Math.abs(measuredMs - this.clockOffsetMs) <= uncertaintyMs) return this.clockOffsetMs;
    const error = `${Math.abs(measuredMs)} ms ${measuredMs < 0 ? 'ahead of' : 'behind'}`;
    this.#options.log.warn(`this clock is ${error} the manager's; correcting`);
    return measuredMs;
  }

  #remember(cache: Cache): void {
    const { cachePath, log } = this.#options;
    this.#cache = cache;
    try {
      writeFileSync(`${cachePath}.new`, JSON.stringify(cache), { mode: 0o600 });
      renameSync(`${cachePath}.new`, cachePath);
    } catch (error) {
      log.warn(`cannot remember the assignment: ${(error as Error).message}`);
    }
  }

  #complain(message: string): void {
    if (message !== this.#lastComplaint) this.#options.log.warn(message);
    this.#lastComplaint = message;
  }
}
