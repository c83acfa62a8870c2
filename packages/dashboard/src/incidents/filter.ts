import type { IncidentBrief } from '@netverdict/manager';
import type { Severity } from '@netverdict/proto';
import { hasWords } from '../format/text.ts';
import { SEVERITY_RANKS } from '../live/incident-book.ts';

export interface IncidentFilter {
  site?: string;
  /** This one or worse. */
  severity?: string;
  device?: string;
  q?: string;
}

function wordsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return value ? Object.values(value).flatMap(wordsIn) : [];
}

export function involves({ cause, affected }: IncidentBrief, device: string): boolean {
  return cause.device === device || cause.peer?.device === device || affected.includes(device);
}

/** Selects among live incidents as the API does among stored ones. */
export function passes(
  incident: IncidentBrief,
  { site, severity, device, q }: IncidentFilter,
): boolean {
  if (site && site !== incident.site) return false;
  if (SEVERITY_RANKS[incident.severity] > SEVERITY_RANKS[severity as Severity]) return false;
  if (device && !involves(incident, device)) return false;
  if (!q) return true;
  const notes = incident.comments?.map(({ text }) => text);
  const { id, summary, owner, cause, affected } = incident;
  return hasWords(wordsIn([id, incident.site, summary, owner, cause, affected, notes]), q);
}
