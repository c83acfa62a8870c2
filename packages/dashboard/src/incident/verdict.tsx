import type { Incident } from '@netverdict/proto';
import type { ReactElement, ReactNode } from 'react';
import { useCanWrite } from '../api/queries.ts';
import { incidentHref } from '../app/location.ts';
import { counted } from '../format/text.ts';
import {
  acknowledge,
  type FormName,
  unacknowledge,
  useIncidentActions,
} from '../incidents/actions.tsx';
import { Flags, standingOf } from '../incidents/incident-row.tsx';
import { State, toneOf } from '../ui/state.tsx';
import { Elapsed } from '../ui/time.tsx';
import { describeCause } from './particulars.tsx';

interface Props {
  incident: Incident;
}

function Actions({ incident }: Props): ReactNode {
  const { openForm, dialog } = useIncidentActions(incident);
  if (!useCanWrite()) return null;
  const isOpen = incident.state === 'open';
  const forms: FormName[] = ['Assign', 'Silence', 'Comment', 'Resolve'];
  return (
    <div className="row">
      {isOpen && (
        <button
          type="button"
          className={incident.acknowledged ? undefined : 'primary'}
          onClick={(): void => (incident.acknowledged ? unacknowledge : acknowledge)(incident)}
        >
          {incident.acknowledged ? 'Unacknowledge' : 'Acknowledge'}
        </button>
      )}
      {forms
        .filter((name) => isOpen || name !== 'Silence')
        .map((name) => (
          <button key={name} type="button" onClick={(): void => openForm(name)}>
            {name}
          </button>
        ))}
      {dialog}
    </div>
  );
}

function Outcome({ incident: { resolution, mergedInto } }: Props): ReactNode {
  if (mergedInto) {
    return (
      <p className="advice">
        Another incident explains this one: <a href={incidentHref(mergedInto)}>{mergedInto}</a>.
      </p>
    );
  }
  if (!resolution) return null;
  const { by, text, verdictRight } = resolution;
  return (
    <p className="advice note">
      <strong>{text ? `Resolved by ${by}:` : `Cleared by ${by}.`}</strong> {text}{' '}
      {verdictRight !== null && (
        <span className="tag">Verdict {verdictRight ? 'right' : 'wrong'}</span>
      )}
    </p>
  );
}

/** What failed, what to do, and the buttons to do it. */
export function Verdict({ incident }: Props): ReactElement {
  const { site, summary, advice, affected, alternatives, since, clearedAt } = incident;
  return (
    <header className="verdict" data-tone={toneOf(standingOf(incident))}>
      <div className="meta">
        <State is={standingOf(incident)} />
        <span>{site}</span>
        <span>
          {clearedAt ? `was ${incident.severity} for` : 'for'}{' '}
          <Elapsed since={since} until={clearedAt} />
        </span>
        {affected.length > 0 && <span>{counted(affected.length, 'device')} affected</span>}
        <Flags incident={incident} />
      </div>
      <h1>{summary}</h1>
      {advice && <p className="advice">{advice}</p>}
      {alternatives.length > 0 && (
        <p className="muted">
          Fits the evidence as well: {alternatives.map(describeCause).join('; ')}.
        </p>
      )}
      <Outcome incident={incident} />
      <Actions incident={incident} />
    </header>
  );
}
