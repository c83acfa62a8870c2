import type { IncidentBrief, LinkLoadsReply, TopologyReply } from '@netverdict/manager';
import { type Tone, toneOf } from '../ui/state.tsx';
import { type Box, boxAround, curveBetween, loopAt, type Point } from './geometry.ts';
import { groupBy } from './group-by.ts';
import { layOut, neighborsOf, type Place } from './layout.ts';
import { deviceNode, propagationHops, worstByCause } from './marks.ts';

const HUB_LINKS = 8;
const MAX_LANDMARK_CAUSES = 10;
const LOAD_LABELLED_PERCENT = 10;
/** Room for the names of a site's outermost nodes. */
const SITE_MARGIN = 52;
/** How far apart two cables between the same nodes are drawn, and a hop from its cable. */
const CABLE_BEND = 18;
const HOP_BEND = 34;
/** A hop ends this far before its node, so that the arrow shows. */
const HOP_CLEARANCE = 16;

type MapNode = TopologyReply['nodes'][number];
type MapLink = TopologyReply['links'][number];

export interface Scene {
  topology: TopologyReply;
  loads: LinkLoadsReply['loads'];
  /** Those to mark, worst first. */
  incidents: IncidentBrief[];
}

export interface NodeMark extends MapNode, Point {
  /** What is the matter with it, in a word or two. */
  note: string;
  /** The tone of the worst incident that it causes. */
  halo?: Tone;
  /** It is named even from afar. */
  isLandmark: boolean;
}

export interface LinkMark extends Pick<MapLink, 'id' | 'state'> {
  path: string;
  middle: Point;
  loadPercent: number;
  label: string;
}

export interface HopMark {
  path: string;
  onBestPath: boolean;
}

/** A scene in the map's own coordinates, which are pixels at a zoom of 1. */
export interface Picture {
  /** Those whose names matter most come first. */
  nodes: NodeMark[];
  links: LinkMark[];
  hops: HopMark[];
  /** None if there is only one. */
  sites: (Box & { name: string })[];
  bounds: Box;
}

/** Incidents change far more often than the topology does. */
const layouts = new WeakMap<TopologyReply, Map<string, Place>>();

function positionsOf(topology: TopologyReply, isUpright: boolean): Map<string, Point> {
  const places = layouts.get(topology) ?? layOut(topology);
  layouts.set(topology, places);
  const positionOf = ({ column, row }: Place): Point =>
    isUpright ? { x: row * 112, y: column * 84 } : { x: column * 124, y: row * 68 };
  return new Map([...places].map(([id, place]) => [id, positionOf(place)]));
}

/** The worst causes, then the hubs by size. */
function landmarksOf(topology: TopologyReply, causes: Map<string, IncidentBrief>): Set<string> {
  const hubs = [...neighborsOf(topology)]
    .filter(([, neighbors]) => neighbors.length >= HUB_LINKS)
    .sort(([, a], [, b]) => b.length - a.length);
  return new Set([...[...causes.keys()].slice(0, MAX_LANDMARK_CAUSES), ...hubs.map(([id]) => id)]);
}

/** A switch is not to blame for the host that is plugged into it. */
function roleIn({ cause }: IncidentBrief): string {
  if (cause.peer) return 'link fault';
  return cause.host && cause.interface ? `source on ${cause.interface}` : 'cause';
}

function nodeMarks({ topology, incidents }: Scene, positions: Map<string, Point>): NodeMark[] {
  const causes = worstByCause(incidents);
  const landmarks = landmarksOf(topology, causes);
  const affected = new Set(incidents.flatMap((incident) => incident.affected.map(deviceNode)));
  const marks = topology.nodes.map((node): NodeMark => {
    const { id, kind, state } = node;
    const caused = causes.get(id);
    const isQuiet = state === 'up' || (kind === 'segment' && state === 'unknown');
    // The far end of a dead link is merely unreachable.
    const isBlamed = caused && (isQuiet || !caused.cause.peer);
    const notes = [!isQuiet && state, isBlamed && roleIn(caused)].filter(Boolean);
    return {
      ...node,
      ...(positions.get(id) as Point),
      note: notes.join(', ') || (affected.has(id) ? 'affected' : ''),
      halo: caused && toneOf(caused.severity),
      isLandmark: landmarks.has(id),
    };
  });
  const ranks = new Map([...landmarks].map((id, index) => [id, index]));
  const rankOf = ({ id, note }: NodeMark): number => ranks.get(id) ?? ranks.size + Number(!note);
  return marks.sort((a, b) => rankOf(a) - rankOf(b));
}

function linkMarks({ topology, loads }: Scene, positions: Map<string, Point>): LinkMark[] {
  const percents = new Map(loads.map(({ link, utilizationPercent }) => [link, utilizationPercent]));
  const bundles = groupBy(topology.links, ({ from, to }) =>
    JSON.stringify([from.node, to.node].sort()),
  );
  return [...bundles.values()].flatMap((bundle) =>
    bundle.map(({ id, from, to, state }, index) => {
      const [start, end] = [from.node, to.node].sort().map((node) => positions.get(node) as Point);
      const bend = (index - (bundle.length - 1) / 2) * CABLE_BEND;
      const curve =
        start === end
          ? loopAt(start as Point, (index + 2) * CABLE_BEND)
          : curveBetween(start as Point, end as Point, bend);
      const loadPercent = state === 'up' ? Math.min(100, Math.round(percents.get(id) ?? 0)) : 0;
      const loadLabel = loadPercent >= LOAD_LABELLED_PERCENT ? `${loadPercent}%` : '';
      const label = state === 'down' || state === 'disabled' ? state : loadLabel;
      return { id, state, ...curve, loadPercent, label };
    }),
  );
}

function hopMarks({ incidents }: Scene, positions: Map<string, Point>): HopMark[] {
  const hops = new Map<string, HopMark>();
  for (const { from, to, onBestPath } of incidents.flatMap(propagationHops)) {
    const [start, end] = [positions.get(from), positions.get(to)];
    if (!start || !end || start === end) continue;
    const { path } = curveBetween(start, end, HOP_BEND, HOP_CLEARANCE);
    if (onBestPath || !hops.has(path)) hops.set(path, { path, onBestPath });
  }
  return [...hops.values()];
}

/** An upright map, for a narrow screen, grows downwards instead of to the right. */
export function pictureOf(scene: Scene, isUpright: boolean): Picture {
  const positions = positionsOf(scene.topology, isUpright);
  const nodes = nodeMarks(scene, positions);
  const sites = [...groupBy(nodes, ({ site }) => site)].map(([name, own]) => ({
    name,
    ...boxAround(own, SITE_MARGIN),
  }));
  return {
    nodes,
    links: linkMarks(scene, positions),
    hops: hopMarks(scene, positions),
    sites: sites.length > 1 ? sites : [],
    bounds: boxAround(nodes, SITE_MARGIN),
  };
}
