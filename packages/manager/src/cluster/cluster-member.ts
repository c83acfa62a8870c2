import { type Bus, pause } from '@netverdict/proto';
import type { Redis } from 'ioredis';
import type { Logger } from 'pino';
import { type ClusterView, type HeldLease, LEASE_MS, renewLeases } from './leases.ts';
import { PartitionRun } from './partition-run.ts';
import type { PartitionSpec } from './stage.ts';
import { Turns } from './turns.ts';

const RENEW_EVERY_MS = 400;
/** Time enough for a shard's owner to renew a few times. */
const FRESH_MS = 1_500;
/** After Redis was away, the other managers get this many renewals to return and take their shares. */
const RETURN_RENEWALS = 4;
const REPEAT_WARNING_MS = 60_000;

export interface MemberOptions {
  /** Unique to this process. */
  id: string;
  partitions: PartitionSpec[];
  inventoryDigest(): string;
  /** Makes the streams again, should NATS have lost them. */
  prepare(): Promise<void>;
  redis: Redis;
  bus: Bus;
  log: Logger;
}

/** This manager's part in the cluster: it holds a fair share of the leases and runs what they cover. */
export class ClusterMember {
  readonly #options: MemberOptions;
  readonly #runs = new Map<string, PartitionRun>();
  readonly #turns = new Turns();
  readonly #abort = new AbortController();
  #loop: Promise<void> = Promise.resolve();
  #view: ClusterView = { nowMs: 0, managers: [], leases: {} };
  /** When the last successful renewal was sent. */
  #renewedMs = Number.NEGATIVE_INFINITY;
  #awaited = { managers: 1, renewals: 0 };
  readonly #warnedMs = new Map<string, number>();

  constructor(options: MemberOptions) {
    this.#options = options;
  }

  get view(): ClusterView {
    return this.#view;
  }

  /** Whether its leases are certain to hold. */
  get inGoodStanding(): boolean {
    return performance.now() - this.#renewedMs < LEASE_MS;
  }

  /** Whether each of these partitions has a live owner that keeps up with its stream. */
  areCaughtUp(partitions: readonly string[]): boolean {
    const nowMs = this.#view.nowMs + (performance.now() - this.#renewedMs);
    return partitions.every(
      (name) => nowMs - (this.#view.leases[name]?.caughtUpMs ?? 0) < FRESH_MS,
    );
  }

  async start(): Promise<void> {
    this.#options.redis.on('close', this.#abandonRuns);
    await this.#renew();
    this.#loop = this.#keepRenewing();
  }

  /** Ends every run. Each is taken up again and built afresh, by this manager or another. */
  async restartRuns(): Promise<void> {
    const runs = [...this.#runs.values()];
    for (const run of runs) run.stop();
    await Promise.allSettled(runs.map((run) => run.finished));
  }

  /** Checkpoints and frees the leases, so that others take over at once. */
  async stop(): Promise<void> {
    this.#abort.abort();
    await this.#loop;
    await this.restartRuns();
    await this.#renew().catch(() => undefined);
    this.#options.redis.off('close', this.#abandonRuns);
  }

  /**
   * The server that answers next may lack the latest commits, as after a failover. A commit holds
   * only what changed, so a run that went on would leave those changes out for good.
   */
  readonly #abandonRuns = (): void => {
    const managers = Math.max(this.#view.managers.length, this.#expectedManagers);
    this.#awaited = { managers, renewals: RETURN_RENEWALS };
    const reason = new Error('the connection to Redis was lost');
    for (const run of this.#runs.values()) run.abandon(reason);
  };

  get #expectedManagers(): number {
    return this.#awaited.renewals > 0 ? this.#awaited.managers : 1;
  }

  async #keepRenewing(): Promise<void> {
    const { signal } = this.#abort;
    for (;;) {
      await pause(RENEW_EVERY_MS, signal);
      if (signal.aborted) return;
      if (this.#options.redis.status !== 'ready') continue;
      await this.#renew().catch((error) => this.#warn('cannot renew the leases', error));
    }
  }

  async #renew(): Promise<void> {
    const { id, partitions, redis, bus } = this.#options;
    const inventory = this.#options.inventoryDigest();
    const held: Record<string, HeldLease> = {};
    for (const [name, { token, caughtUp, lag }] of this.#runs) {
      held[name] = { token, caughtUp: caughtUp && bus.connected, lag, inventory };
    }
    const sentMs = performance.now();
    // Cut off from NATS it can do no work, so it leaves the partitions to those who can.
    const leaving = this.#abort.signal.aborted || !bus.connected;
    const names = partitions.map((spec) => spec.name);
    this.#view = await renewLeases(redis, {
      manager: id,
      partitions: names,
      held,
      leaving,
      expectedManagers: this.#expectedManagers,
    });
    this.#awaited.renewals--;
    this.#renewedMs = sentMs;

    const fairShare = leaving ? 0 : Math.ceil(partitions.length / this.#view.managers.length);
    let kept = 0;
    for (const spec of partitions) {
      const lease = this.#view.leases[spec.name];
      const run = this.#runs.get(spec.name);
      const token = lease?.owner === id && ++kept <= fairShare ? lease.token : undefined;
      if (run !== undefined && run.token !== token) run.stop();
      const isNewLease = token !== undefined && token !== held[spec.name]?.token;
      if (run === undefined && isNewLease) this.#startRun(spec, token);
    }
  }

  #startRun(spec: PartitionSpec, token: string): void {
    const { redis, bus, prepare } = this.#options;
    const log = this.#options.log.child({ partition: spec.name });
    const ownsPartition = (): boolean =>
      this.inGoodStanding && this.#view.leases[spec.name]?.token === token;
    const turns = this.#turns;
    const run = new PartitionRun({ spec, token, redis, bus, log, turns, ownsPartition, prepare });
    this.#runs.set(spec.name, run);
    run.finished
      .catch((error) => this.#warn('work is interrupted and will be taken up again', error))
      .finally(() => this.#runs.delete(spec.name));
  }

  /** One cause stops every partition at once, and is worth one line. */
  #warn(what: string, error: Error): void {
    const nowMs = performance.now();
    for (const [message, warnedMs] of this.#warnedMs) {
      if (nowMs - warnedMs > REPEAT_WARNING_MS) this.#warnedMs.delete(message);
    }
    if (this.#warnedMs.has(error.message)) return;
    this.#warnedMs.set(error.message, nowMs);
    this.#options.log.warn(`${what}: ${error.message}`);
  }
}
