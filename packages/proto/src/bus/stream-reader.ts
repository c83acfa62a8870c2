import { createInbox, type JetStreamManager, type Msg, type NatsConnection, nanos } from 'nats';
import type { FollowOptions, StoredMessage } from './bus.ts';
import { createConsumer, deleteConsumer } from './create-consumer.ts';

/** No more than this is ever asked for ahead of the reader, however long the backlog. */
const BATCH = 200;
const HEARTBEAT_MS = 1_000;
const SILENCE_MS = 2_500;
const PULL = JSON.stringify({
  batch: BATCH,
  expires: nanos(10_000),
  idle_heartbeat: nanos(HEARTBEAT_MS),
});
const STATUS_HEARTBEAT = 100;
const STATUS_PULL_EXPIRED = 408;

export interface ReaderConnection {
  connection: NatsConnection;
  manager: JetStreamManager;
  inboxPrefix: string;
}

/** The reply subject is `$JS.ACK.[domain.account.]stream.consumer.` and then five numbers. */
function readDelivery({ subject, data, reply = '' }: Msg): [number, StoredMessage] {
  const tokens = reply.split('.');
  const [, sequence, serial, storedNanos = '', pending] = tokens.slice(tokens.length > 9 ? 6 : 4);
  const storedMs = Number(storedNanos.slice(0, -6));
  const stored = { subject, data, storedMs, sequence: Number(sequence), pending: Number(pending) };
  return [Number(serial), stored];
}

function confirmsAllArrived({ headers }: Msg, received: number): boolean {
  const isHeartbeat = headers?.code === STATUS_HEARTBEAT;
  return isHeartbeat && Number(headers.get('Nats-Last-Consumer')) <= received;
}

/**
 * Reads through one throw-away consumer, and ends at the first gap or silence so that the caller
 * starts another. The client's own ordered consumer is not used: it fetches a whole backlog into
 * memory, and goes on recreating itself after it was stopped.
 */
export async function* readStream(
  { connection, manager, inboxPrefix }: ReaderConnection,
  options: FollowOptions,
  signal: AbortSignal,
): AsyncIterable<StoredMessage> {
  const { stream, onIdle } = options;
  const name = await createConsumer(manager, options);
  const inbox = createInbox(inboxPrefix);
  const deliveries = connection.subscribe(inbox);
  const stop = (): void => deliveries.unsubscribe();
  const watchdog = setTimeout(stop, SILENCE_MS);
  signal.addEventListener('abort', stop);
  let received = 0;
  let asked = 0;

  function pull(): void {
    asked = received + BATCH;
    connection.publish(`$JS.API.CONSUMER.MSG.NEXT.${stream}.${name}`, PULL, { reply: inbox });
  }

  try {
    if (signal.aborted) return;
    pull();
    for await (const message of deliveries) {
      if (signal.aborted) return;
      watchdog.refresh();
      if (message.subject === inbox) {
        if (message.headers?.code === STATUS_PULL_EXPIRED) pull();
        else if (!confirmsAllArrived(message, received)) return;
        onIdle?.();
        continue;
      }
      const [serial, stored] = readDelivery(message);
      if (serial !== ++received) return;
      if (received === asked && !deliveries.isClosed()) pull();
      yield stored;
    }
  } finally {
    clearTimeout(watchdog);
    signal.removeEventListener('abort', stop);
    stop();
    deleteConsumer(manager, stream, name);
  }
}
