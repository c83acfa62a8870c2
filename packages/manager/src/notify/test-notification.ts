import type { Incident } from '@netverdict/proto';
import { notificationOf } from './notification.ts';
import { type Receiver, sendNotification } from './receivers.ts';

export function testIncident(nowMs: number): Incident {
  const now = new Date(nowMs).toISOString();
  return {
    id: `test-${nowMs.toString(36)}`,
    state: 'open',
    severity: 'warning',
    openedAt: now,
    updatedAt: now,
    clearedAt: null,
    since: now,
    revision: 1,
    site: 'test',
    summary: 'This is a test from Netverdict; nothing has failed',
    cause: { kind: 'test' },
    alternatives: [],
    affected: [],
    evidence: [],
    advice: 'Nothing. This incident clears by itself.',
    x733: {
      eventType: 'communications',
      probableCause: 'indeterminate',
      specificProblem: 'test',
      managedObject: 'site=test',
      trend: 'noChange',
    },
    stale: false,
    recovering: false,
    flapping: false,
    count: 1,
    foldedCount: 0,
    announced: true,
    silencedBy: [],
    acknowledged: null,
    owner: null,
    comments: [],
    resolution: null,
    mergedInto: null,
    earlierFixes: [],
    timeline: [],
  };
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
