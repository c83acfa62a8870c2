import type { DeliveryRecord } from '@netverdict/manager';
import type { Incident } from '@netverdict/proto';
import type { ReactElement, ReactNode } from 'react';
import { withQuery } from '../api/client.ts';
import { useApi } from '../api/queries.ts';
import { incidentHref } from '../app/location.ts';
import { counted } from '../format/text.ts';
import { useNoneSent } from '../system/deliveries.tsx';
import { Loaded } from '../ui/feedback.tsx';
import { Section } from '../ui/layout.tsx';
import { State } from '../ui/state.tsx';
import { Time } from '../ui/time.tsx';

interface Props {
  incident: Incident;
}

export function Timeline({ incident: { timeline, foldedCount } }: Props): ReactElement {
  const folded = foldedCount > 0 && <small>{counted(foldedCount, 'alarm')} folded in</small>;
  return (
    <Section title="Timeline" aside={folded}>
      <ol className="timeline">
        {timeline.map(({ at, type, text, by }, index) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: entries have no id and hold no state
          <li key={index} data-type={type}>
            <small>
              <Time at={at} /> · {type}
              {by && ` by ${by}`}
            </small>
            <p>{text}</p>
          </li>
        ))}
      </ol>
    </Section>
  );
}

export function Comments({ incident: { comments } }: Props): ReactNode {
  if (comments.length === 0) return null;
  return (
    <Section title="Comments">
      <ol className="card lines">
        {comments.map(({ id, at, by, text }) => (
          <li key={id}>
            <small>
              {by}, <Time at={at} />
            </small>
            <p className="note">{text}</p>
          </li>
        ))}
      </ol>
    </Section>
  );
}

export function EarlierFixes({ incident: { earlierFixes } }: Props): ReactNode {
  if (earlierFixes.length === 0) return null;
  return (
    <Section title="What fixed it before">
      <ol className="card lines">
        {earlierFixes.map(({ incidentId, summary, at, by, text, samePlace, verdictRight }) => (
          <li key={incidentId}>
            <p className="note">{text}</p>
            <small>
              {by}, <Time at={at} />, {samePlace ? 'at the same place' : 'elsewhere'}
              {verdictRight === false && ', where the verdict was wrong'}:{' '}
              <a href={incidentHref(incidentId)}>{summary}</a>
            </small>
          </li>
        ))}
      </ol>
    </Section>
  );
}

function DeliveryList({ deliveries }: { deliveries: DeliveryRecord[] }): ReactElement {
  const noneSent = useNoneSent();
  if (deliveries.length === 0) return <p className="none">{noneSent}</p>;
  return (
    <ul className="card lines">
      {deliveries.map(({ serial, receiver, event, status, attempts, updatedAt, error }) => (
        <li key={serial}>
          <div className="spread">
            {receiver} <State is={status} />
          </div>
          <small>
            {event}, <Time at={updatedAt} />, {counted(attempts, 'attempt')}
            {error && `: ${error}`}
          </small>
        </li>
      ))}
    </ul>
  );
}

export function Deliveries({ incident }: Props): ReactElement {
  const path = withQuery('/deliveries', { incident: incident.id });
  const query = useApi<{ deliveries: DeliveryRecord[] }>(path);
  return (
    <Section title="Notifications">
      <Loaded query={query}>{(reply): ReactElement => <DeliveryList {...reply} />}</Loaded>
    </Section>
  );
}
