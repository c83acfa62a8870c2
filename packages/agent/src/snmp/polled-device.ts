import type { Device } from '@netverdict/proto';
import type { CollectorContext } from '../collector.ts';
import type { Credential } from './credentials.ts';
import { DevicePoller, type TimedPoll } from './device-poller.ts';
import type { MemoryStore } from './memory.ts';
import type { SnmpOptions } from './options.ts';
import type { PollLimit, Ticket } from './poll-limit.ts';
import { PollLoop, type PollTiming } from './poll-loop.ts';

export interface Polling {
  context: CollectorContext;
  options: SnmpOptions;
  memories: MemoryStore;
  limit: PollLimit;
  /** Told of every poll, after it was emitted. */
  onPoll(device: PolledDevice, poll: TimedPoll): void;
}

/** A device that is polled on schedule or, without `timing`, only to confirm its traps. */
export class PolledDevice {
  readonly device: Device;
  readonly poller: DevicePoller;
  readonly #polling: Polling;
  readonly #loop: PollLoop;

  constructor(device: Device, credential: Credential, polling: Polling, timing?: PollTiming) {
    this.device = device;
    this.#polling = polling;
    this.poller = new DevicePoller({
      device,
      credential,
      options: polling.options,
      intervalMs: polling.context.assignment.intervals.snmpMs,
      memory: polling.memories.of(device),
      limit: polling.limit,
      onLateFacts: (): void => void this.pollSoon(),
    });
    this.#loop = new PollLoop(this.#poll.bind(this), polling.limit, timing);
  }

  /** Reads the ports' status out of turn. Undefined once the collector has stopped. */
  pollSoon(): Promise<TimedPoll | undefined> {
    return this.#loop.pollSoon();
  }

  async stop(): Promise<void> {
    this.poller.stop();
    await this.#loop.stop();
    await this.#polling.memories.review(this.device, true);
  }

  async #poll(urgent: boolean, ticket: Ticket): Promise<TimedPoll | undefined> {
    const { context, memories, onPoll } = this.#polling;
    try {
      const poll = await this.poller.poll(urgent, ticket);
      if (poll === undefined || context.signal.aborted) return undefined;
      // Whether the device answers is for the agent that polls it to say.
      if (this.device.snmp === undefined && poll.snmp.status !== 'ok') return poll;
      context.emit({ type: 'snmp', ...poll });
      onPoll(this, poll);
      await memories.review(this.device);
      return poll;
    } catch (error) {
      context.log.error({ err: error, device: this.device.name }, 'the SNMP poll failed');
      return undefined;
    }
  }
}
