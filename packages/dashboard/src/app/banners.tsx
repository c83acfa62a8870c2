import type { ReactElement, ReactNode } from 'react';
import { useStatus } from '../api/queries.ts';
import { connection } from '../live/feed.ts';
import { useSignal } from '../live/signal.ts';
import { Icon } from '../ui/icon.tsx';
import { State } from '../ui/state.tsx';
import { Time } from '../ui/time.tsx';

const TONES = { connecting: 'unknown', live: 'good', lost: 'critical' } as const;

export function ConnectionState(): ReactElement {
  const { state } = useSignal(connection);
  return <State is={state === 'lost' ? 'offline' : state} tone={TONES[state]} />;
}

/** Says when what is on screen cannot be trusted. */
export function TrustBanner(): ReactNode {
  const link = useSignal(connection);
  const { data: status, error } = useStatus();
  // Events keep coming without Redis, though no verdict does.
  const problems = error ? [error.message] : (status?.problems ?? []);
  if (link.state === 'lost') {
    return (
      <div className="banner lost" role="alert">
        <Icon name="octagon" />
        <p>
          <strong>No connection to the manager.</strong>{' '}
          {link.lastHeardMs !== undefined && (
            <>
              This is how things stood at <Time at={link.lastHeardMs} />.{' '}
            </>
          )}
          The page keeps trying and will catch up by itself.
        </p>
      </div>
    );
  }
  if (problems.length === 0) return null;
  return (
    <div className="banner" role="status">
      <Icon name="triangle" />
      <p>
        <strong>Monitoring is impaired:</strong> {problems[0]}.{' '}
        <a href="#/system">
          {problems.length > 1 ? `See all ${problems.length} problems` : 'See System'}
        </a>
      </p>
    </div>
  );
}
