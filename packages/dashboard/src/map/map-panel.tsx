import type { TopologyReply } from '@netverdict/manager';
import type { ReactElement } from 'react';
import { deviceHref, incidentHref, setParams } from '../app/location.ts';
import { formatPercent } from '../format/numbers.ts';
import { capitalized, compareNames, hasWords } from '../format/text.ts';
import { SEVERITY_RANKS } from '../live/incident-book.ts';
import { IconButton } from '../ui/icon.tsx';
import { State } from '../ui/state.tsx';
import { causeNodes, deviceNode, worstByCause } from './marks.ts';
import type { Scene } from './picture.ts';

const MAX_LISTED = 60;
const STATE_ORDER = ['down', 'unreachable', 'unknown', 'up'];

type MapNode = TopologyReply['nodes'][number];

function NodeButton({ node }: { node: MapNode }): ReactElement {
  return (
    <button type="button" className="link" onClick={(): void => setParams({ node: node.id })}>
      {node.name}
    </button>
  );
}

/** The map as a list, worst first, which also serves the keyboard. */
export function NodeList({ scene, words }: { scene: Scene; words: string }): ReactElement {
  const causes = worstByCause(scene.incidents);
  const stateRank = ({ state }: MapNode): number => STATE_ORDER.indexOf(state);
  function causeRank({ id }: MapNode): number {
    const severity = causes.get(id)?.severity;
    return severity ? SEVERITY_RANKS[severity] : Object.keys(SEVERITY_RANKS).length;
  }
  const standingOf = ({ id, state }: MapNode): string =>
    (state === 'up' && causes.get(id)?.severity) || state;
  const found = scene.topology.nodes
    .filter(({ kind, name }) => (words ? hasWords([name], words) : kind !== 'segment'))
    .sort(
      (a, b) =>
        causeRank(a) - causeRank(b) || stateRank(a) - stateRank(b) || compareNames(a.name, b.name),
    );
  return (
    <>
      <h2>{words ? `${found.length} found` : 'Worst first'}</h2>
      <ul className="lines">
        {found.slice(0, MAX_LISTED).map((node) => (
          <li key={node.id} className="spread">
            <NodeButton node={node} />
            <State is={standingOf(node)} />
          </li>
        ))}
      </ul>
      {found.length > MAX_LISTED && (
        <p className="muted">Search to reach the other {found.length - MAX_LISTED}.</p>
      )}
    </>
  );
}

function NodeLinks({ node, scene }: { node: MapNode; scene: Scene }): ReactElement {
  const nodes = new Map(scene.topology.nodes.map((each) => [each.id, each]));
  const links = scene.topology.links.filter(({ from, to }) =>
    [from.node, to.node].includes(node.id),
  );
  const loads = new Map(scene.loads.map((load) => [load.link, load.utilizationPercent]));
  return (
    <ul className="lines">
      {links.map(({ id, from, to, state, sources, remembered }) => {
        const [near, far] = from.node === node.id ? [from, to] : [to, from];
        const peer = nodes.get(far.node);
        const load = loads.get(id);
        const notes = [
          load != null && `${formatPercent(load)} load`,
          remembered && 'no longer reported',
          `source: ${sources.join(', ')}`,
        ];
        return (
          <li key={id}>
            <div className="spread">
              <span>
                {near.interface} → {peer && <NodeButton node={peer} />} {far.interface}
              </span>
              <State is={state} />
            </div>
            <small>{notes.filter(Boolean).join(', ')}</small>
          </li>
        );
      })}
    </ul>
  );
}

export function NodeDetails({ node, scene }: { node: MapNode; scene: Scene }): ReactElement {
  const incidents = scene.incidents.filter((incident) =>
    [...causeNodes(incident), ...incident.affected.map(deviceNode)].includes(node.id),
  );
  return (
    <>
      <div className="spread">
        <h2>
          {node.kind === 'device' ? <a href={deviceHref(node.name)}>{node.name}</a> : node.name}
        </h2>
        <IconButton
          icon="close"
          label="Back to the list"
          onClick={(): void => setParams({ node: '' })}
        />
      </div>
      <div className="meta">
        <State is={node.state} /> {capitalized(node.kind)} at {node.site}
      </div>
      {incidents.slice(0, MAX_LISTED).map(({ id, severity, summary }) => (
        <p key={id}>
          <State is={severity} /> <a href={incidentHref(id)}>{summary}</a>
        </p>
      ))}
      <NodeLinks node={node} scene={scene} />
    </>
  );
}
