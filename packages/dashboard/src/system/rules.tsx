import type { RuleDescription } from '@netverdict/manager';
import type { ReactElement } from 'react';
import { useApi } from '../api/queries.ts';
import { useQueryParams } from '../app/location.ts';
import { hasWords } from '../format/text.ts';
import { Empty, Loaded } from '../ui/feedback.tsx';
import { ParamSearch } from '../ui/fields.tsx';
import { Facts } from '../ui/layout.tsx';
import { State } from '../ui/state.tsx';

function Rule({ rule }: { rule: RuleDescription }): ReactElement {
  const { name, type, description, enabled, severity, when, until, limits } = rule;
  const facts = {
    On: rule.on.join(', '),
    When: when && <code>{when}</code>,
    For: rule.for,
    Until: until && <code>{until}</code>,
    'Clears after': rule.clearFor,
    Limits: Object.entries(limits)
      .map(([limit, value]) => `${limit} ${value}`)
      .join(', '),
    Steps: rule.steps?.join(', '),
    'Leads to': rule.concludes.join(', '),
    Overrides: rule.overrides.join('; '),
  };
  return (
    <li>
      <div className="row">
        <strong>{name}</strong>
        <span className="tag">{type}</span>
        {severity && <State is={severity} />}
        {!enabled && <State is="disabled" />}
      </div>
      <p>{description}</p>
      <details>
        <summary>Definition, from {rule.source}</summary>
        <div className="inset">
          <Facts facts={facts} />
        </div>
      </details>
    </li>
  );
}

function RuleList({ rules }: { rules: RuleDescription[] }): ReactElement {
  const { q = '' } = useQueryParams();
  const found = rules.filter((rule) =>
    hasWords([rule.name, rule.description, ...rule.concludes], q),
  );
  if (found.length === 0) return <Empty title="No rule matches" />;
  return (
    <ul className="card lines">
      {found.map((rule) => (
        <Rule key={rule.name} rule={rule} />
      ))}
    </ul>
  );
}

export function Rules(): ReactElement {
  const query = useApi<{ rules: RuleDescription[] }>('/rules', { refreshMs: 60_000 });
  return (
    <>
      <div className="toolbar">
        <ParamSearch param="q" label="Filter rules" />
      </div>
      <Loaded query={query}>{(reply): ReactElement => <RuleList {...reply} />}</Loaded>
    </>
  );
}
