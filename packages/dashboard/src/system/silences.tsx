import type {
  AlarmFilterStatus,
  AlarmMatcher,
  MaintenanceWindow,
  Silence,
} from '@netverdict/manager';
import type { ReactElement, ReactNode } from 'react';
import { request } from '../api/client.ts';
import { useApi } from '../api/queries.ts';
import { incidentHref } from '../app/location.ts';
import { SILENCE_DURATIONS } from '../incidents/actions.tsx';
import { ChangeButton, FormButton } from '../ui/change-button.tsx';
import { Loaded } from '../ui/feedback.tsx';
import { type Fields, SelectField, TextField } from '../ui/fields.tsx';
import { Section } from '../ui/layout.tsx';
import { type Column, Table } from '../ui/table.tsx';
import { Time } from '../ui/time.tsx';

interface SilenceList {
  silences: Silence[];
  maintenance: MaintenanceWindow[];
}

function describeMatch({ match: { labels, ...fields } }: { match: AlarmMatcher }): string {
  const parts = [...Object.entries(fields), ...Object.entries(labels ?? {})];
  const texts = parts.map(([name, patterns]) => `${name} ${[patterns].flat().join(' or ')}`);
  return texts.join(', ') || 'everything';
}

function describeWindow({ days, weeks, from, to, timeZone }: MaintenanceWindow): string {
  const when = [days?.join(', ') ?? 'daily', weeks && `(week ${weeks.join(', ')})`];
  return [...when, `${from} to ${to}`, timeZone].filter(Boolean).join(' ');
}

function Subject(silence: Silence): ReactNode {
  const { incidentId } = silence;
  return incidentId ? (
    <a href={incidentHref(incidentId)}>Incident {incidentId}</a>
  ) : (
    describeMatch(silence)
  );
}

function EndButton({ id }: Silence): ReactElement {
  const end = (): Promise<void> => request('DELETE', `/silences/${encodeURIComponent(id)}`);
  return <ChangeButton key={id} label="End now" change={end} />;
}

function SuspendButton({ name, suspended }: AlarmFilterStatus): ReactElement {
  const path = `/filters/${encodeURIComponent(name)}/${suspended ? 'resume' : 'suspend'}`;
  const change = (): Promise<void> => request('POST', path);
  return <ChangeButton key={name} label={suspended ? 'Resume' : 'Suspend'} change={change} />;
}

const SILENCE_COLUMNS: Column<Silence>[] = [
  { title: 'Silenced', cell: Subject },
  { title: 'From', value: 'startsAt', cell: (row): ReactNode => <Time at={row.startsAt} /> },
  { title: 'Until', value: 'endsAt', cell: (row): ReactNode => <Time at={row.endsAt} /> },
  { title: 'By', value: 'by' },
  { title: 'Reason', value: 'comment' },
  { title: 'Change', cell: EndButton, changes: true },
];

const WINDOW_COLUMNS: Column<MaintenanceWindow>[] = [
  { title: 'Window', value: 'name' },
  { title: 'Silences', cell: describeMatch },
  { title: 'When', cell: describeWindow },
];

const FILTER_COLUMNS: Column<AlarmFilterStatus>[] = [
  { title: 'Filter', value: 'name' },
  { title: 'Stops', cell: describeMatch },
  {
    title: 'Except',
    value: ({ except }): string | undefined => except && describeMatch({ match: except }),
  },
  { title: 'Action', value: (row): string => (row.suspended ? 'suspended' : row.action) },
  { title: 'Change', cell: SuspendButton, changes: true },
];

function NewSilence(): ReactElement {
  const add = ({ duration, comment, ...match }: Fields): Promise<void> =>
    request('POST', '/silences', { match, duration, comment });
  return (
    <FormButton label="New silence" verb="Silence" submit={add}>
      <p className="muted">
        Incidents that fit all you give here still show, but do not notify. * is any text.
      </p>
      <div className="row">
        <TextField label="Device" name="device" />
        <TextField label="Interface" name="interface" />
      </div>
      <div className="row">
        <TextField label="Site" name="site" />
        <TextField label="Kind of fault" name="kind" />
      </div>
      <SelectField label="For" name="duration" choices={SILENCE_DURATIONS} />
      <TextField label="Reason" name="comment" />
    </FormButton>
  );
}

export function Silences(): ReactElement {
  const muting = useApi<SilenceList>('/silences');
  const filtering = useApi<{ filters: AlarmFilterStatus[] }>('/filters');
  const unset = 'The configuration has none.';
  return (
    <>
      <Loaded query={muting}>
        {({ silences, maintenance }): ReactNode => (
          <>
            <Section title="Silences" aside={<NewSilence />}>
              <Table
                label="Silences"
                rows={silences}
                columns={SILENCE_COLUMNS}
                empty="Nothing is silenced."
              />
            </Section>
            <Section title="Maintenance windows">
              <Table
                label="Maintenance windows"
                rows={maintenance}
                columns={WINDOW_COLUMNS}
                empty={unset}
              />
            </Section>
          </>
        )}
      </Loaded>
      <Section title="Filters">
        <Loaded query={filtering}>
          {({ filters }): ReactNode => (
            <Table label="Filters" rows={filters} columns={FILTER_COLUMNS} empty={unset} />
          )}
        </Loaded>
      </Section>
    </>
  );
}
