import type {
  ReportJob,
  ReportJobListReply,
  ReportJobReply,
  ReportTarget,
} from '@netverdict/manager';
import type { ReactElement, ReactNode } from 'react';
import { request, withQuery } from '../api/client.ts';
import { useApi } from '../api/queries.ts';
import { capitalized, listed } from '../format/text.ts';
import { formatDuration } from '../format/time.ts';
import { FormButton } from '../ui/change-button.tsx';
import { Loaded } from '../ui/feedback.tsx';
import { type Fields, NoteField, TextField } from '../ui/fields.tsx';
import { Section } from '../ui/layout.tsx';
import { type Column, Table } from '../ui/table.tsx';
import { Span } from './controls.tsx';
import { ThresholdFields, thresholdsIn } from './thresholds.tsx';

const WEEK_MS = 7 * 86_400_000;
const MAX_TARGETS_LENGTH = 100_000;
/** Names may hold spaces, commas and slashes. */
const SEPARATOR = '|';

function targetLine({ device, interface: port }: ReportTarget): string {
  return port === undefined ? device : `${device} ${SEPARATOR} ${port}`;
}

function parseTarget(line: string): ReportTarget {
  const [device = '', ...port] = line.split(SEPARATOR);
  return { device: device.trim(), interface: port.join(SEPARATOR).trim() || undefined };
}

/** As a `datetime-local` field wants it. */
function localTime(at: string | number): string {
  const time = new Date(at);
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

function jobIn(fields: Fields, before?: ReportJob): Omit<ReportJob, 'id'> {
  const { targets = '', minutes, timeZone } = fields;
  // The field drops seconds, which must not count as a change.
  const timeIn = (name: 'start' | 'end'): string =>
    before && localTime(before[name]) === fields[name]
      ? before[name]
      : new Date(fields[name] ?? '').toISOString();
  return {
    targets: targets
      .split('\n')
      .filter((line) => line.trim())
      .map(parseTarget),
    start: timeIn('start'),
    end: timeIn('end'),
    intervalSeconds: Math.round(Number(minutes) * 60),
    timeZone,
    thresholds: thresholdsIn(fields),
  };
}

function JobFields({ job }: { job?: ReportJob }): ReactElement {
  const { start = Date.now(), end = Date.now() + WEEK_MS, intervalSeconds = 1_800 } = job ?? {};
  const time = { type: 'datetime-local', required: true };
  return (
    <>
      <NoteField
        label={`Targets, one a line: a device, or device ${SEPARATOR} interface`}
        name="targets"
        required
        maxLength={MAX_TARGETS_LENGTH}
        defaultValue={job?.targets.map(targetLine).join('\n')}
      />
      <div className="pairs">
        <TextField {...time} label="Start" name="start" defaultValue={localTime(start)} />
        <TextField {...time} label="End" name="end" defaultValue={localTime(end)} />
        <TextField
          label="Interval, minutes"
          name="minutes"
          type="number"
          min={1}
          max={240}
          step="any"
          required
          defaultValue={intervalSeconds / 60}
        />
        <TextField
          label="Time zone"
          name="timeZone"
          placeholder="That of the site"
          defaultValue={job?.timeZone}
        />
        <ThresholdFields values={job?.thresholds ?? {}} />
      </div>
    </>
  );
}

function JobButtons(job: ReportJobReply): ReactElement {
  const path = `/report-jobs/${encodeURIComponent(job.id)}`;
  const change = (fields: Fields): Promise<void> => request('PATCH', path, jobIn(fields, job));
  const remove = (): Promise<void> => request('DELETE', path);
  return (
    <div className="row">
      <FormButton label="Change" title={`Change ${job.id}`} verb="Save" submit={change}>
        <JobFields job={job} />
      </FormButton>
      <FormButton label="Remove" title={`Remove ${job.id}`} verb="Remove" submit={remove}>
        <p>What this job has collected is removed with it.</p>
      </FormButton>
    </div>
  );
}

const COLUMNS: Column<ReportJobReply>[] = [
  {
    title: 'Job',
    value: 'id',
    cell: ({ id }): ReactNode => <a href={withQuery('#/reports/summary', { job: id })}>{id}</a>,
  },
  {
    title: 'State',
    value: ({ state, warnings }): string => [capitalized(state), ...warnings].join('. '),
  },
  { title: 'Targets', cell: ({ targets }): string => listed(targets.map(targetLine), 3) },
  {
    title: 'Runs',
    value: 'start',
    cell: (job): ReactNode => <Span from={job.start} to={job.end} />,
  },
  {
    title: 'Every',
    value: 'intervalSeconds',
    cell: (job): string => formatDuration(job.intervalSeconds * 1_000),
  },
  { title: 'Change', cell: JobButtons, changes: true },
];

export function Jobs(): ReactElement {
  const query = useApi<ReportJobListReply>('/report-jobs');
  const add = (fields: Fields): Promise<void> =>
    request('POST', '/report-jobs', { id: fields.id, ...jobIn(fields) });
  const newJob = (
    <FormButton label="New job" verb="Add job" submit={add}>
      <TextField label="Name" name="id" required />
      <JobFields />
    </FormButton>
  );
  const empty = 'None. A job keeps chosen devices at a fixed interval, for a report of its own.';
  return (
    <Section title="Collection jobs" aside={newJob}>
      <Loaded query={query}>
        {({ jobs }): ReactNode => (
          <Table label="Collection jobs" rows={jobs} columns={COLUMNS} empty={empty} />
        )}
      </Loaded>
    </Section>
  );
}
