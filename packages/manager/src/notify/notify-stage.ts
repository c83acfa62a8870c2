import { FORMAT_VERSION, type IncidentEvent, pause } from '@netverdict/proto';
import type { ManagerContext } from '../api/route-context.ts';
import type { Stage, StageHost } from '../cluster/stage.ts';
import { DeliveryError, type Failure } from './channel.ts';
import { type Delivery, DeliveryQueue } from './delivery-queue.ts';
import { needsReminders, type Receiver, sendNotification } from './receivers.ts';
import { NotificationRouter } from './router.ts';

const IDLE_MS = 50;
const ESCALATE_EVERY_MS = 1_000;
const REMIND_EVERY_MS = 60_000;

async function repeat(work: () => void, everyMs: number, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    work();
    await pause(everyMs, signal);
  }
}

/** Reads incident events and delivers them, at least once. Each receiver has its own pace. */
export function buildNotifyStage(
  host: StageHost,
  { catalog, settings, log }: ManagerContext,
): Stage {
  const receivers = settings.notify;
  const router = new NotificationRouter({ catalog, state: host.state }, receivers);
  const queue = new DeliveryQueue(host.state);
  const names = receivers.map((receiver) => receiver.name);
  queue.keepOnly(names, Date.now());

  /** Runs to its end even during a shutdown, so that a clean stop repeats nothing. */
  async function attempt(receiver: Receiver, delivery: Delivery): Promise<void> {
    try {
      await sendNotification(receiver, delivery.notification);
      queue.delivered(delivery, Date.now());
    } catch (error) {
      const { message } = error as Error;
      const failure: Failure = error instanceof DeliveryError ? error.failure : { type: 'retry' };
      if (delivery.attempts === 0) log.warn(`cannot notify ${receiver.name}: ${message}`);
      queue.failed(delivery, failure, message, Date.now());
    }
    host.requestCommit();
  }

  async function serve(receiver: Receiver, signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      const delivery = host.ownsPartition() ? queue.next(receiver.name, Date.now()) : undefined;
      await (delivery ? attempt(receiver, delivery) : pause(IDLE_MS, signal));
    }
  }

  function remind(): void {
    for (const receiver of receivers.filter(needsReminders)) {
      if (!queue.isEmpty(receiver.name)) continue;
      for (const routed of router.reminders(receiver)) queue.add(routed, Date.now(), true);
    }
  }

  function escalate(): void {
    // An acknowledgement may still be waiting in the stream.
    if (!host.isCaughtUp()) return;
    for (const routed of router.escalate(Date.now())) queue.add(routed, Date.now());
  }

  return {
    apply({ data, storedMs }): void {
      const event: IncidentEvent = JSON.parse(new TextDecoder().decode(data));
      if (event.formatVersion !== FORMAT_VERSION) throw new Error('unknown format version');
      if (event.notify) {
        log.info(`incident ${event.incident.id} ${event.event}: ${event.incident.summary}`);
      }
      for (const routed of router.routeEvent(event, storedMs)) queue.add(routed, Date.now());
    },
    async run(signal): Promise<void> {
      await Promise.all([
        repeat(escalate, ESCALATE_EVERY_MS, signal),
        repeat(remind, REMIND_EVERY_MS, signal),
        ...receivers.map((receiver) => serve(receiver, signal)),
      ]);
    },
  };
}
