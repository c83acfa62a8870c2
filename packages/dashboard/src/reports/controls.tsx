import { type ReactElement, useMemo } from 'react';
import { apiUrl, type Query, withQuery } from '../api/client.ts';
import { useStatus } from '../api/queries.ts';
import { setParams, useQueryParams } from '../app/location.ts';
import { type Choices, ParamSelect, SiteSelect } from '../ui/fields.tsx';
import { Time } from '../ui/time.tsx';

const DAY_MS = 86_400_000;

const PERIODS: Choices = [
  ['', 'Last 24 hours'],
  ['7', 'Last 7 days'],
  ['30', 'Last 30 days'],
  ['365', 'Last 365 days'],
  ['dates', 'Between dates'],
];

/** The start of a local day, some days after the one given. */
function midnight(date: string | undefined, daysLater: number): string | undefined {
  const time = new Date(`${date}T00:00`);
  time.setDate(time.getDate() + daysLater);
  return Number.isNaN(time.getTime()) ? undefined : time.toISOString();
}

/** The range that the view's URL asks for. A job brings its own. */
export function usePeriod(): { from?: string; to?: string; job?: string } {
  const { days, first, last, job } = useQueryParams();
  return useMemo(() => {
    if (job) return { job };
    if (days === 'dates') return { from: midnight(first, 0), to: midnight(last, 1) };
    const count = Math.min(3_660, Math.abs(Number(days))) || 1;
    return { from: new Date(Date.now() - count * DAY_MS).toISOString() };
  }, [days, first, last, job]);
}

function DateInput({ param, label }: { param: string; label: string }): ReactElement {
  return (
    <input
      type="date"
      aria-label={label}
      defaultValue={useQueryParams()[param]}
      onChange={({ target }): void => setParams({ [param]: target.value })}
    />
  );
}

export function PeriodSelect(): ReactElement {
  const { days, job } = useQueryParams();
  if (job) {
    return (
      <button type="button" onClick={(): void => setParams({ job: '' })}>
        Job {job} ×
      </button>
    );
  }
  return (
    <>
      <ParamSelect param="days" label="Period" choices={PERIODS} />
      {days === 'dates' && <DateInput param="first" label="First day" />}
      {days === 'dates' && <DateInput param="last" label="Last day" />}
    </>
  );
}

export function ReportSiteSelect(): ReactElement {
  return <SiteSelect sites={useStatus().data?.agents.map(({ site }) => site) ?? []} />;
}

export function CsvLink({ report, query }: { report: string; query: Query }): ReactElement {
  return (
    <a className="button" href={apiUrl(withQuery(`/reports/${report}.csv`, query))} download>
      Download CSV
    </a>
  );
}

export function Span({ from, to }: { from: string; to: string }): ReactElement {
  return (
    <span>
      <Time at={from} withDate /> to <Time at={to} withDate />
    </span>
  );
}
