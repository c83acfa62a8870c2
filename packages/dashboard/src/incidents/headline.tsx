import type { IncidentBrief } from '@netverdict/manager';
import type { ReactElement } from 'react';
import { useStatus } from '../api/queries.ts';
import { counted } from '../format/text.ts';
import { connection } from '../live/feed.ts';
import { useSignal } from '../live/signal.ts';
import { Icon } from '../ui/icon.tsx';
import { State, toneOf } from '../ui/state.tsx';

function Tally({ open }: { open: IncidentBrief[] }): ReactElement {
  const counts = new Map<string, number>();
  for (const { severity } of open) counts.set(severity, (counts.get(severity) ?? 0) + 1);
  const waiting = open.filter(({ acknowledged }) => !acknowledged).length;
  return (
    <div className="meta">
      {[...counts].map(([severity, count]) => (
        <State
          key={severity}
          is={`${count.toLocaleString('en')} ${severity}`}
          tone={toneOf(severity)}
        />
      ))}
      <span>
        {waiting === 0 ? 'All acknowledged' : `${waiting.toLocaleString('en')} not acknowledged`}
      </span>
    </div>
  );
}

/** "All clear" is said only while the page is live and monitoring itself is whole. */
export function Headline({ open }: { open: IncidentBrief[] }): ReactElement {
  const { data: status, isError } = useStatus();
  const isLive = useSignal(connection).state === 'live';
  if (open.length > 0) {
    return (
      <header className="headline" aria-live="polite">
        <h1>{counted(open.length, 'open incident')}</h1>
        <Tally open={open} />
      </header>
    );
  }
  const isTrusted = isLive && !isError && status?.problems.length === 0;
  return (
    <header className="headline calm" data-tone={isTrusted ? 'good' : 'unknown'} aria-live="polite">
      <Icon name={isTrusted ? 'good' : 'question'} />
      <h1>{isTrusted ? 'All clear' : 'No known incidents'}</h1>
      <p className="muted">
        {isTrusted
          ? `No open incidents, and ${counted(status.agents.length, 'agent')} reporting.`
          : 'Monitoring is not confirmed to be whole, so a fault could go unseen.'}
      </p>
    </header>
  );
}
