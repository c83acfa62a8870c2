import type { TopologyReply } from '@netverdict/manager';
import type { Incident } from '@netverdict/proto';
import { type ReactNode, useMemo } from 'react';
import { withQuery } from '../api/client.ts';
import { useApi } from '../api/queries.ts';
import { navigate } from '../app/location.ts';
import { Chart, ChartsOf } from '../charts/chart.tsx';
import type { Measured } from '../charts/specs.ts';
import { excerptFor, MAX_AFFECTED } from '../map/excerpt.ts';
import { causeNodes } from '../map/marks.ts';
import { NetworkMap, useLinkLoads } from '../map/network-map.tsx';
import { Loaded } from '../ui/feedback.tsx';
import { Section } from '../ui/layout.tsx';

const MARGIN_MS = 20 * 60_000;
const MAX_RESOURCES = 3;

interface Props {
  incident: Incident;
}

export function MapExcerpt({ incident }: Props): ReactNode {
  const topology = useApi<TopologyReply>('/topology');
  const loads = useLinkLoads(incident.site);
  const incidents = useMemo(() => [incident], [incident]);
  const excerpt = useMemo(
    () => topology.data && excerptFor(topology.data, incident),
    [topology.data, incident],
  );
  if (excerpt?.nodes.length === 0) return null;
  const mapHref = (node?: string): string => withQuery('#/map', { node });
  return (
    <Section
      title={incident.state === 'open' ? 'Where' : 'Where, as it is now'}
      aside={<a href={mapHref(causeNodes(incident)[0])}>Whole map</a>}
    >
      <Loaded query={topology}>
        {(): ReactNode =>
          excerpt && (
            <NetworkMap
              isExcerpt
              topology={excerpt}
              loads={loads}
              incidents={incidents}
              onSelect={(node): void => {
                if (node) navigate(mapHref(node));
              }}
            />
          )
        }
      </Loaded>
      {incident.affected.length > MAX_AFFECTED && (
        <small>Only some of the {incident.affected.length} affected devices are drawn.</small>
      )}
    </Section>
  );
}

/** What the rules looked at comes before the place of the cause. One resource of each type. */
function resourcesOf({ cause, evidence, affected }: Incident): Measured[] {
  const { device, interface: port, segment } = cause;
  const pinged = port ? (affected[0] ?? device) : device;
  const candidates = [
    ...evidence.map(({ details }) => details?.resource),
    segment && { type: 'segment', segment },
    device && port && { type: 'interface', device, interface: port },
    pinged && { type: 'reachability', device: pinged },
  ].filter(Boolean) as Measured[];
  return candidates
    .filter(({ type }, index) => candidates.findIndex((each) => each.type === type) === index)
    .slice(0, MAX_RESOURCES)
    .map(({ type, device, segment, interface: port, name }) => ({
      type,
      device,
      segment,
      interface: port,
      name,
    }));
}

function nameOf({ type, device, segment, interface: port, name }: Measured): string {
  return [device ?? segment, port, type === 'storage' && name].filter(Boolean).join(' ');
}

export function ChartsAround({ incident }: Props): ReactNode {
  const resources = resourcesOf(incident);
  const [first] = resources;
  if (!first) return null;
  const markMs = Date.parse(incident.since);
  const endMs = incident.clearedAt ? Date.parse(incident.clearedAt) : Number.MAX_SAFE_INTEGER;
  const common = { markMs, range: { fromMs: markMs - MARGIN_MS, toMs: endMs + MARGIN_MS } };
  const anomaly = incident.evidence.find(({ type }) => type === 'anomaly');
  const metric = incident.cause.kind === 'anomaly' && anomaly?.details?.metric;
  return (
    <Section title="Around that time">
      <div className="charts">
        {typeof metric === 'string' && (
          <Chart {...common} title={metric} resource={first} metrics={{ [metric]: metric }} />
        )}
        {resources.map((resource) => (
          <ChartsOf
            key={resource.type}
            {...common}
            resource={resource}
            of={nameOf(resource)}
            limit={2}
          />
        ))}
      </div>
    </Section>
  );
}
