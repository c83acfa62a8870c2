import type { Incident } from '@netverdict/proto';
import type { ReactElement } from 'react';
import { useApi } from '../api/queries.ts';
import { navigate } from '../app/location.ts';
import { useShortcuts } from '../app/shortcuts.ts';
import { listHref } from '../incidents/incidents-view.tsx';
import { incidentBook, openIncidents } from '../live/feed.ts';
import { useSignal } from '../live/signal.ts';
import { Loaded } from '../ui/feedback.tsx';
import { Section, useViewTitle } from '../ui/layout.tsx';
import { EvidenceList } from './evidence.tsx';
import { Particulars } from './particulars.tsx';
import { Comments, Deliveries, EarlierFixes, Timeline } from './record.tsx';
import { ChartsAround, MapExcerpt } from './surroundings.tsx';
import { Verdict } from './verdict.tsx';

function IncidentBody({ read }: { read: Incident }): ReactElement {
  // The book changes whenever this signal does.
  useSignal(openIncidents);
  const incident = incidentBook.latestInFull(read);
  useViewTitle(incident.summary);
  return (
    <>
      <Verdict incident={incident} />
      <div className="with-aside">
        <div className="stack">
          <EarlierFixes incident={incident} />
          <MapExcerpt incident={incident} />
          <Section title="Why we think so">
            <EvidenceList evidence={incident.evidence} />
          </Section>
          <ChartsAround incident={incident} />
        </div>
        <div className="stack">
          <Particulars incident={incident} />
          <Comments incident={incident} />
          <Timeline incident={incident} />
          <Deliveries incident={incident} />
        </div>
      </div>
    </>
  );
}

export function IncidentView({ id }: { id: string }): ReactElement {
  const query = useApi<Incident>(`/incidents/${encodeURIComponent(id)}`, { refreshMs: 30_000 });
  useShortcuts({ Escape: (): void => navigate(listHref.get()) });
  return (
    <>
      <div className="crumbs">
        <a href={listHref.get()}>Incidents</a> / {id}
      </div>
      {!query.data && <h1 className="unseen">Incident {id}</h1>}
      <Loaded query={query}>{(read): ReactElement => <IncidentBody read={read} />}</Loaded>
    </>
  );
}
