import type { DeliveryRecord } from '@netverdict/manager';
import type { ReactElement, ReactNode } from 'react';
import { withQuery } from '../api/client.ts';
import { useApi, useStatus } from '../api/queries.ts';
import { incidentHref } from '../app/location.ts';
import { Loaded } from '../ui/feedback.tsx';
import { Pager, usePaging } from '../ui/pager.tsx';
import { State } from '../ui/state.tsx';
import { type Column, Table } from '../ui/table.tsx';
import { Time } from '../ui/time.tsx';

const COLUMNS: Column<DeliveryRecord>[] = [
  { title: 'Time', value: 'updatedAt', cell: (row): ReactNode => <Time at={row.updatedAt} /> },
  { title: 'State', value: 'status', cell: (row): ReactNode => <State is={row.status} /> },
  { title: 'Receiver', value: 'receiver' },
  {
    title: 'Incident',
    cell: ({ incidentId }): ReactNode => <a href={incidentHref(incidentId)}>{incidentId}</a>,
  },
  { title: 'Event', value: 'event' },
  { title: 'Attempts', value: 'attempts', numeric: true },
  { title: 'Last error', value: 'error' },
];

/** What to say where no notification is listed. */
export function useNoneSent(): string {
  if (useStatus().data?.receivers !== 0) return 'None has been sent.';
  return 'None has been sent: the configuration has no receiver under "notify".';
}

export function DeliveryLog(): ReactElement {
  const empty = useNoneSent();
  const path = withQuery('/deliveries', usePaging());
  const query = useApi<{ deliveries: DeliveryRecord[]; total: number }>(path);
  return (
    <Loaded query={query}>
      {({ deliveries, total }): ReactNode => (
        <>
          <Table label="Notifications" rows={deliveries} columns={COLUMNS} empty={empty} />
          <Pager total={total} />
        </>
      )}
    </Loaded>
  );
}
