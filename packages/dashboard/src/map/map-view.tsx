import type { TopologyReply } from '@netverdict/manager';
import { type ReactElement, useMemo } from 'react';
import { withQuery } from '../api/client.ts';
import { useApi, useStatus } from '../api/queries.ts';
import { setParams, useQueryParams } from '../app/location.ts';
import { counted } from '../format/text.ts';
import { openIncidents } from '../live/feed.ts';
import { useSignal } from '../live/signal.ts';
import { Empty, Loaded } from '../ui/feedback.tsx';
import { ParamSearch, SiteSelect } from '../ui/fields.tsx';
import { ViewHeading } from '../ui/layout.tsx';
import { NodeDetails, NodeList } from './map-panel.tsx';
import { NetworkMap, useLinkLoads } from './network-map.tsx';

const LEGEND = [
  ['good', '●', 'Up'],
  ['critical', '⬣', 'Down'],
  ['major', '△', 'Unreachable'],
  ['unknown', '◇', 'Unknown'],
  ['good', '■', 'Agent'],
  ['unknown', '▬', 'Subnet or unmanaged hop'],
  ['major', '━', 'Thicker with load'],
  ['path', '➜', 'Anomalous traffic'],
];

function MapBody({ topology }: { topology: TopologyReply }): ReactElement {
  const { site, node: selectedId, q = '' } = useQueryParams();
  const loads = useLinkLoads(site);
  const open = useSignal(openIncidents);
  const incidents = useMemo(() => open ?? [], [open]);
  if (!topology.nodes.some(({ kind }) => kind === 'device')) {
    return (
      <Empty icon="map" title="Nothing to draw yet">
        <p>The map grows from what devices tell of their neighbours, and from traced paths.</p>
      </Empty>
    );
  }
  const scene = { topology, loads, incidents };
  const selected = topology.nodes.find(({ id }) => id === selectedId);
  return (
    <>
      <div className="map-layout">
        <NetworkMap
          key={site}
          {...scene}
          selectedId={selectedId}
          onSelect={(node): void => setParams({ node })}
        />
        <section className="card map-panel" aria-label="Nodes">
          {selected ? (
            <NodeDetails node={selected} scene={scene} />
          ) : (
            <NodeList scene={scene} words={q} />
          )}
        </section>
      </div>
      <ul className="meta" aria-label="Legend">
        {LEGEND.map(([tone, glyph, meaning]) => (
          <li key={meaning}>
            <span className="glyph" data-tone={tone} data-glyph={glyph} /> {meaning}
          </li>
        ))}
      </ul>
    </>
  );
}

export function MapView(): ReactElement {
  const { site } = useQueryParams();
  const topology = useApi<TopologyReply>(withQuery('/topology', { site }));
  const { nodes = [], links = [] } = topology.data ?? {};
  const agents = useStatus().data?.agents ?? [];
  const size = `${counted(nodes.length, 'node')}, ${counted(links.length, 'link')}`;
  return (
    <>
      <ViewHeading title="Map" below={topology.data ? size : 'Reading the topology'}>
        <ParamSearch param="q" label="Find on the map" resets="node" />
        <SiteSelect sites={[...agents, ...nodes].map((each) => each.site)} />
      </ViewHeading>
      <Loaded query={topology}>{(reply): ReactElement => <MapBody topology={reply} />}</Loaded>
    </>
  );
}
