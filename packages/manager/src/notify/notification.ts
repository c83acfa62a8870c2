import type { Incident, IncidentEvent } from '@netverdict/proto';
import type { Notification, Standing } from './channel.ts';

const FULL = { affected: 1_000, evidence: 50, timeline: 20 };

export function notificationOf(event: IncidentEvent['event'], incident: Incident): Notification {
  return {
    key: `${incident.id}-${incident.revision}-${event}`,
    event,
    affectedTotal: incident.affected.length,
    incident: {
      ...incident,
      affected: incident.affected.slice(0, FULL.affected),
      evidence: incident.evidence.slice(0, FULL.evidence),
      timeline: incident.timeline.slice(-FULL.timeline),
    },
  };
}

const COMPACT_AFFECTED = 10;

/** The verdict and the true total, for a receiver that refused the full size. */
export function compacted(notification: Notification): Notification {
  const affected = notification.incident.affected.slice(0, COMPACT_AFFECTED);
  const emptied = { evidence: [], timeline: [], comments: [], earlierFixes: [] };
  return { ...notification, incident: { ...notification.incident, ...emptied, affected } };
}

export function standingOf({ severity, cause, site }: Incident): Standing {
  return { severity, kind: cause.kind, site };
}
