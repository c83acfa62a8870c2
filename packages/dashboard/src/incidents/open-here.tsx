import type { IncidentBrief } from '@netverdict/manager';
import type { ReactNode } from 'react';
import { openIncidents } from '../live/feed.ts';
import { useSignal } from '../live/signal.ts';
import { IncidentRows } from './incident-row.tsx';

const MAX_SHOWN = 5;

/** The worst open incidents that concern what a view shows. */
export function OpenHere({ where }: { where(incident: IncidentBrief): boolean }): ReactNode {
  const incidents = useSignal(openIncidents)?.filter(where) ?? [];
  return incidents.length > 0 && <IncidentRows incidents={incidents.slice(0, MAX_SHOWN)} />;
}
