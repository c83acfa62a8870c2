import type { LinkLoadsReply, TopologyReply } from '@netverdict/manager';
import type { Incident } from '@netverdict/proto';
import type { ElementDefinition } from 'cytoscape';
import { distinctSorted } from '../format/text.ts';
import { toneOf } from '../ui/state.tsx';
import { layOut, neighborsOf, type Place } from './layout.ts';
import { causeNodes, deviceNode, propagationHops } from './marks.ts';

const MAX_LABEL_LENGTH = 18;
const HUB_LINKS = 8;
const MAX_LANDMARKS = 40;
const LOAD_LABELLED_PERCENT = 10;

export interface Scene {
  topology: TopologyReply;
  loads: LinkLoadsReply['loads'];
  /** Those to mark, worst first. */
  incidents: Incident[];
}

/** Incidents change far more often than the topology does. */
const layouts = new WeakMap<TopologyReply, Map<string, Place>>();

/** Names differ most at their ends. */
function shortened(name: string): string {
  if (name.length <= MAX_LABEL_LENGTH) return name;
  return `${name.slice(0, 9)}…${name.slice(10 - MAX_LABEL_LENGTH)}`;
}

function positionOf({ column, row }: Place, isUpright: boolean): { x: number; y: number } {
  return isUpright ? { x: row * 112, y: column * 84 } : { x: column * 124, y: row * 68 };
}

/** The nodes whose names stay readable from afar: the worst causes, then the largest hubs. */
function landmarksOf({ topology, incidents }: Omit<Scene, 'loads'>): Set<string> {
  const hubs = [...neighborsOf(topology)]
    .filter(([, neighbors]) => neighbors.length >= HUB_LINKS)
    .sort(([, a], [, b]) => b.length - a.length);
  const causes = incidents.slice(0, MAX_LANDMARKS / 4).flatMap(causeNodes);
  return new Set([...causes, ...hubs.map(([id]) => id)].slice(0, MAX_LANDMARKS));
}

function nodeElements({ topology, incidents }: Scene, isUpright: boolean): ElementDefinition[] {
  const places = layouts.get(topology) ?? layOut(topology);
  layouts.set(topology, places);
  const landmarks = landmarksOf({ topology, incidents });
  const sites = distinctSorted(topology.nodes.map(({ site }) => site));
  const frames = sites.length > 1 ? sites : [];
  const affected = new Set(incidents.flatMap((incident) => incident.affected.map(deviceNode)));
  const causes = new Map(
    incidents
      .toReversed()
      .flatMap((incident) => causeNodes(incident).map((id) => [id, incident] as const)),
  );

  const nodes = topology.nodes.map(({ id, kind, name, site, state }) => {
    const { severity, cause } = causes.get(id) ?? {};
    const isQuiet = state === 'up' || (kind === 'segment' && state === 'unknown');
    const notes = [!isQuiet && state, cause && (cause.peer ? 'link fault' : 'cause')].filter(
      Boolean,
    );
    const note = notes.join(', ') || (affected.has(id) ? 'affected' : '');
    const label = `${shortened(name)}\n${note}`.trim();
    const parent = frames.length > 0 ? `site:${site}` : undefined;
    const halo = severity ? toneOf(severity) : 'none';
    const position = positionOf(places.get(id) as Place, isUpright);
    const landmark = Number(landmarks.has(id));
    return { data: { id, parent, label, kind, state, halo, landmark }, position };
  });
  const frameNodes = frames.map((site) => ({ data: { id: `site:${site}`, label: site } }));
  return [...frameNodes, ...nodes];
}

function linkElements({ topology, loads }: Scene): ElementDefinition[] {
  const percents = new Map(loads.map(({ link, utilizationPercent }) => [link, utilizationPercent]));
  return topology.links.map(({ id, from, to, state }) => {
    const load = state === 'up' ? Math.round(percents.get(id) ?? 0) : 0;
    const loadLabel = load >= LOAD_LABELLED_PERCENT ? `${load}%` : '';
    const label = state === 'down' || state === 'disabled' ? state : loadLabel;
    return { data: { id, source: from.node, target: to.node, state, load, label } };
  });
}

function hopElements({ topology, incidents }: Scene): ElementDefinition[] {
  const known = new Set(topology.nodes.map(({ id }) => id));
  return incidents
    .flatMap(propagationHops)
    .filter(({ from, to }) => known.has(from) && known.has(to))
    .map(({ from, to, onBestPath }) => {
      const id = `hop:${JSON.stringify([from, to])}`;
      const hop = onBestPath ? 'best' : 'other';
      return { data: { id, source: from, target: to, hop, label: '', load: 0 } };
    });
}

/** What to draw. An upright map, for a narrow screen, grows downwards instead of to the right. */
export function elementsOf(scene: Scene, isUpright: boolean): ElementDefinition[] {
  return [...nodeElements(scene, isUpright), ...linkElements(scene), ...hopElements(scene)];
}
