import { type Bus, MessageTooLargeError, pause } from '@netverdict/proto';
import type { Logger } from 'pino';
import type { Outgoing, PartitionStore } from '../store/partition-store.ts';

const RETRY_MS = 250;

export interface OutboxOptions {
  store: PartitionStore;
  bus: Bus;
  log: Logger;
  /** Ends the retrying. */
  signal: AbortSignal;
}

async function append(message: Required<Outgoing>, options: OutboxOptions): Promise<void> {
  const { bus, log, signal } = options;
  for (;;) {
    try {
      await bus.append(message.subject, message.data, message.id);
      return;
    } catch (error) {
      if (error instanceof MessageTooLargeError) {
        log.error(`dropped a message on ${message.subject}: ${error.message}`);
        return;
      }
      if (signal.aborted) throw error;
      await pause(RETRY_MS, signal);
    }
  }
}

/** Publishes committed messages in order, and then takes them out of the store. */
export async function emptyOutbox(messages: Outgoing[], options: OutboxOptions): Promise<void> {
  for (const { subject, data, id } of messages) {
    if (id === undefined) options.bus.publish(subject, data);
    else await append({ subject, data, id }, options);
  }
  if (messages.some(({ id }) => id !== undefined)) await options.store.clearOutbox();
}
