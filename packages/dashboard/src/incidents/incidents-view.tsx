import type { IncidentBrief } from '@netverdict/manager';
import { type ReactElement, type ReactNode, useEffect, useMemo, useState } from 'react';
import { withQuery } from '../api/client.ts';
import { useApi, useStatus } from '../api/queries.ts';
import { setParams, useQueryParams } from '../app/location.ts';
import { connection, type IncidentPage, incidentBook, openIncidents } from '../live/feed.ts';
import { Signal, useSignal } from '../live/signal.ts';
import { useSetup, Welcome } from '../setup/setup-view.tsx';
import { Empty, Loaded, Loading } from '../ui/feedback.tsx';
import {
  type Choices,
  ParamSearch,
  ParamSelect,
  ParamTabs,
  SiteSelect,
  useChoice,
} from '../ui/fields.tsx';
import { Section, useViewTitle } from '../ui/layout.tsx';
import { passes } from './filter.ts';
import { Headline } from './headline.tsx';
import { IncidentList } from './incident-list.tsx';
import { IncidentRows } from './incident-row.tsx';

const HISTORY_STEP = 200;
const MAX_HISTORY = 10_000;
const HISTORY_REFRESH_MS = 10_000;

const STATES: Choices = [
  ['open', 'Open'],
  ['unacknowledged', 'Unacknowledged'],
  ['cleared', 'History'],
  ['all', 'All'],
];

const SEVERITIES: Choices = [
  ['', 'Any severity'],
  ['critical', 'Critical'],
  ['major', 'Major or worse'],
  ['minor', 'Minor or worse'],
  ['warning', 'Warning or worse'],
];

/** The list as it was last filtered, to come back to. */
export const listHref = new Signal('#/');

function RecentlyCleared(): ReactNode {
  const path = '/incidents?state=cleared&limit=5';
  const { data } = useApi<IncidentPage>(path, { refreshMs: HISTORY_REFRESH_MS });
  if (!data?.incidents.length) return null;
  return (
    <Section title="Recently cleared" aside={<a href="#/?state=cleared">All history</a>}>
      <IncidentRows incidents={data.incidents} />
    </Section>
  );
}

function Filters({ open }: { open: IncidentBrief[] }): ReactElement {
  const { device } = useQueryParams();
  const agents = useStatus().data?.agents ?? [];
  return (
    <div className="toolbar">
      <ParamTabs param="state" label="State" choices={STATES} />
      <ParamSearch param="q" label="Search incidents" />
      <ParamSelect param="severity" label="Severity" choices={SEVERITIES} />
      <SiteSelect sites={[...agents, ...open].map(({ site }) => site)} />
      {device && (
        <button type="button" onClick={(): void => setParams({ device: '' })}>
          Only {device} ×
        </button>
      )}
    </div>
  );
}

function Results({ open }: { open: IncidentBrief[] }): ReactElement {
  const { site, severity, device, q } = useQueryParams();
  const state = useChoice('state', STATES);
  const [limit, setLimit] = useState(HISTORY_STEP);
  const hasHistory = state === 'cleared' || state === 'all';
  const path = withQuery('/incidents', { state: 'cleared', site, severity, device, q, limit });
  const history = useApi<IncidentPage>(hasHistory ? path : undefined, {
    refreshMs: HISTORY_REFRESH_MS,
    keepPrevious: hasHistory,
  });

  const shown = useMemo(() => {
    const live = open
      .filter((incident) => state !== 'unacknowledged' || !incident.acknowledged)
      .filter((incident) => state !== 'cleared' && passes(incident, { site, severity, device, q }));
    const past = (history.data?.incidents ?? [])
      .map((incident) => incidentBook.latest(incident))
      .filter((incident) => incident.state === 'cleared');
    return [...live, ...past];
  }, [open, history.data, state, site, severity, device, q]);

  const isFiltered = Boolean(site || severity || device || q);
  const nothing = shown.length === 0 && (
    <Empty title={isFiltered ? 'No incident matches' : 'No such incidents'}>
      {isFiltered && <a href={withQuery('#/', { state })}>Remove the filters</a>}
    </Empty>
  );
  const more = ({ incidents, total }: IncidentPage): ReactNode =>
    incidents.length < Math.min(total, MAX_HISTORY) && (
      <button type="button" onClick={(): void => setLimit(Math.min(limit * 2, MAX_HISTORY))}>
        Show older ones ({incidents.length} of {total.toLocaleString('en')})
      </button>
    );
  return (
    <>
      <IncidentList incidents={shown} />
      {hasHistory && <Loaded query={history}>{(page): ReactNode => nothing || more(page)}</Loaded>}
      {!hasHistory && (open.length === 0 ? <RecentlyCleared /> : nothing)}
    </>
  );
}

export function IncidentsView(): ReactElement {
  useViewTitle('Incidents');
  const open = useSignal(openIncidents);
  const setup = useSetup();
  const params = useQueryParams();
  useEffect(() => listHref.set(withQuery('#/', params)), [params]);
  const isLost = useSignal(connection).state === 'lost';
  if (!open && isLost) return <Empty icon="question" title="The incidents are unknown" />;
  if (!open || (open.length === 0 && setup.isLoading)) return <Loading />;
  if (open.length === 0 && setup.data?.empty && !params.state) return <Welcome />;
  return (
    <>
      <Headline open={open} />
      <Filters open={open} />
      <Results open={open} />
    </>
  );
}
