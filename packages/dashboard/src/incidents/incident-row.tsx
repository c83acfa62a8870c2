import type { IncidentBrief } from '@netverdict/manager';
import type { ReactElement } from 'react';
import { useCanWrite } from '../api/queries.ts';
import { incidentHref } from '../app/location.ts';
import { listed } from '../format/text.ts';
import { State, toneOf } from '../ui/state.tsx';
import { Elapsed, Time } from '../ui/time.tsx';
import { acknowledge } from './actions.tsx';

const AFFECTED_NAMED = 4;

/** The severity of an open incident, or else `cleared`. */
export function standingOf({ state, severity }: IncidentBrief): string {
  return state === 'open' ? severity : state;
}

export function Flags({ incident }: { incident: IncidentBrief }): ReactElement[] {
  const { state, acknowledged, owner, silencedBy, recovering, stale, flapping, count } = incident;
  const whileOpen = [
    recovering && 'Recovering',
    stale && 'Stale: no fresh data',
    flapping && `Flapping, ${count} times`,
    Boolean(silencedBy?.length) && 'Silenced',
  ];
  const flags = [
    ...(state === 'open' ? whileOpen : [incident.mergedInto && 'Merged']),
    acknowledged && `Acknowledged by ${acknowledged.by}`,
    owner && `Owner: ${owner}`,
  ];
  return flags
    .filter((flag) => typeof flag === 'string')
    .map((flag) => (
      <span key={flag} className="tag">
        {flag}
      </span>
    ));
}

interface RowProps {
  incident: IncidentBrief;
  /** The worst one is set large, with its advice. */
  isLead?: boolean;
  isSelected?: boolean;
}

export function IncidentRow({ incident, isLead, isSelected }: RowProps): ReactElement {
  const { id, state, site, summary, advice, affected, since, clearedAt } = incident;
  const canWrite = useCanWrite();
  return (
    <article
      className={isLead ? 'incident-row lead' : 'incident-row'}
      data-tone={toneOf(standingOf(incident))}
      aria-current={isSelected}
    >
      <State is={standingOf(incident)} />
      <div className="incident-text">
        <a href={incidentHref(id)}>{summary}</a>
        {isLead && advice && <p className="advice">{advice}</p>}
        <div className="meta">
          <span>{site}</span>
          <span>
            {clearedAt ? `was ${incident.severity} for` : 'for'}{' '}
            <Elapsed since={since} until={clearedAt} />
          </span>
          {clearedAt && (
            <span>
              ended <Time at={clearedAt} />
            </span>
          )}
          {affected.length > 0 && <span>affects {listed(affected, AFFECTED_NAMED)}</span>}
          <Flags incident={incident} />
        </div>
      </div>
      {canWrite && state === 'open' && !incident.acknowledged && (
        <button
          type="button"
          className={isLead ? 'primary' : undefined}
          onClick={(): void => acknowledge(incident)}
        >
          Acknowledge
        </button>
      )}
    </article>
  );
}

/** A short list, for other views. */
export function IncidentRows({ incidents }: { incidents: IncidentBrief[] }): ReactElement {
  return (
    <ul className="incident-list">
      {incidents.map((incident) => (
        <li key={incident.id}>
          <IncidentRow incident={incident} />
        </li>
      ))}
    </ul>
  );
}
