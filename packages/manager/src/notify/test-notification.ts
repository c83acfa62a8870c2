import type { Incident } from '@netverdict/proto';
import { type Description, newIncident } from '../alarms/incidents/describe.ts';
import { notificationOf } from './notification.ts';
import { type Receiver, sendNotification } from './receivers.ts';

export function testIncident(nowMs: number): Incident {
  const description: Description = {
    site: 'test',
    severity: 'warning',
    summary: 'This is a test from Netverdict; nothing has failed',
    cause: { kind: 'test' },
    alternatives: [],
    affected: [],
    evidence: [],
    advice: 'Nothing. This incident clears by itself.',
    stale: false,
    recovering: false,
    flapping: false,
    count: 1,
  };
  const incident = newIncident(`test-${nowMs.toString(36)}`, description, nowMs, nowMs);
  return { ...incident, revision: 1, announced: true };
}

/** Opens and clears a made-up incident, so that nothing stays open at the receiver. */
export async function sendTestNotification(receiver: Receiver): Promise<void> {
  const incident = testIncident(Date.now());
  await sendNotification(receiver, notificationOf('opened', incident));
  const now = new Date().toISOString();
  const cleared: Incident = {
    ...incident,
    state: 'cleared',
    clearedAt: now,
    updatedAt: now,
    revision: 2,
  };
  await sendNotification(receiver, notificationOf('cleared', cleared));
}
