import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactElement, ReactNode } from 'react';
import { RequestError } from '../api/client.ts';
import { capitalized } from '../format/text.ts';
import { Icon, type IconName } from './icon.tsx';
import { Time } from './time.tsx';

export function Loading(): ReactElement {
  return (
    <div className="loading" role="status" aria-label="Loading">
      <span />
      <span />
      <span />
    </div>
  );
}

interface EmptyProps {
  icon?: IconName;
  title: string;
  children?: ReactNode;
}

export function Empty({ icon = 'search', title, children }: EmptyProps): ReactElement {
  return (
    <div className="empty">
      <Icon name={icon} />
      <strong>{title}</strong>
      {children}
    </div>
  );
}

export function Problem({ children }: { children: ReactNode }): ReactElement {
  return (
    <div className="problem" role="alert">
      <Icon name="triangle" />
      <div>{children}</div>
    </div>
  );
}

export function ErrorText({ error }: { error: Error | null }): ReactNode {
  return error && <Problem>{capitalized(error.message)}</Problem>;
}

interface LoadedProps<Reply> {
  query: UseQueryResult<Reply>;
  children(reply: Reply): ReactNode;
}

/** Shows a reply, or why there is none. A reply that could not be refreshed says how old it is. */
export function Loaded<Reply>({ query, children }: LoadedProps<Reply>): ReactNode {
  const { data, error, dataUpdatedAt, refetch } = query;
  if (data !== undefined) {
    return (
      <>
        {error && (
          <Problem>
            As of <Time at={dataUpdatedAt} />: {error.message}.
          </Problem>
        )}
        {children(data)}
      </>
    );
  }
  if (!error) return <Loading />;
  if (error instanceof RequestError && error.status === 404) {
    return (
      <Empty title="Not found">
        <p role="alert">{capitalized(error.message)}.</p>
      </Empty>
    );
  }
  return (
    <Empty icon="triangle" title="This could not be loaded">
      <p role="alert">{capitalized(error.message)}.</p>
      <button type="button" onClick={(): void => void refetch()}>
        Try again
      </button>
    </Empty>
  );
}
