import { randomBytes } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import {
  type Bus,
  encodeObservation,
  MessageTooLargeError,
  type Observation,
  pause,
  splitByShard,
  subjects,
} from '@netverdict/proto';
import type { Logger } from 'pino';
import type { SpoolRecord } from './record-format.ts';
import type { Spool } from './spool.ts';

const RECORDS_IN_FLIGHT = 256;
const RETRY_MS = 500;

/** Carries observations through the spool to JetStream, in order within each shard. */
export class Publisher {
  readonly #agent: string;
  readonly #spool: Spool;
  readonly #log: Logger;
  readonly #arrivals = new EventEmitter();
  readonly #idPrefix = randomBytes(9).toString('base64url');
  /** A slice is tried again as a whole, perhaps after JetStream has forgotten these ids. */
  readonly #settled = new WeakSet<SpoolRecord>();
  #nextId = 0;
  #refused = 0;

  constructor(agent: string, spool: Spool, log: Logger) {
    this.#agent = agent;
    this.#spool = spool;
    this.#log = log;
  }

  get droppedBatches(): number {
    return this.#spool.dropped + this.#refused;
  }

  enqueue(observation: Observation): void {
    for (const [shard, part] of splitByShard(this.#agent, observation)) {
      const id = `${this.#idPrefix}-${this.#nextId++}`;
      this.#spool.push({ id, shard, payload: encodeObservation(part) });
    }
    this.#arrivals.emit('record');
  }

  /** Sends until `signal` aborts. What is left stays in the spool. */
  async run(bus: Bus, signal: AbortSignal): Promise<void> {
    let failing = false;
    while (!signal.aborted) {
      const slice = this.#spool.peek(RECORDS_IN_FLIGHT);
      if (slice === undefined) {
        await once(this.#arrivals, 'record', { signal }).catch(() => undefined);
        continue;
      }
      try {
        await this.#sendAll(bus, slice.records);
        slice.acknowledge();
        if (failing) this.#log.info('observations are being delivered again');
        failing = false;
      } catch (error) {
        if (!failing) this.#log.warn(`keeping observations for later: ${(error as Error).message}`);
        failing = true;
        await pause(RETRY_MS, signal);
      }
    }
  }

  async #sendAll(bus: Bus, records: SpoolRecord[]): Promise<void> {
    const lanes = new Map<number, Promise<void>>();
    for (const record of records) {
      const before = lanes.get(record.shard) ?? Promise.resolve();
      lanes.set(
        record.shard,
        before.then(() => this.#send(bus, record)),
      );
    }
    await Promise.allSettled(lanes.values());
    await Promise.all(lanes.values());
  }

  async #send(bus: Bus, record: SpoolRecord): Promise<void> {
    if (this.#settled.has(record)) return;
    const { id, shard, payload } = record;
    try {
      await bus.append(subjects.observations(shard, this.#agent), payload, id);
    } catch (error) {
      if (!(error instanceof MessageTooLargeError)) throw error;
      this.#refused++;
      this.#log.error(`dropped a batch: ${error.message}`);
    }
    this.#settled.add(record);
  }
}
