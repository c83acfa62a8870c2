import type { Cause, Evidence } from '@netverdict/proto';
import { type Alarm, isoTime } from '../alarms/alarm.ts';
import { type Episode, linkCount, neededBridges, seenHops } from './episode.ts';
import type { LinkWeights } from './link-weights.ts';
import {
  type Edge,
  type Hop,
  hopKey,
  type RankedPath,
  type Ranking,
  rankPaths,
} from './ranking.ts';
import type { PropagationSettings } from './settings.ts';
import { nodesOf } from './sighting.ts';

const KIND = 'anomalous-traffic';
const BRIDGE_WEIGHT = 0.1;
const MAX_PATHS_SHOWN = 20;

const ADVICE =
  'The source is where the excess enters the monitored network. Look at the top hosts there, and ' +
  'check whether a backup or another planned transfer explains it.';

export function pathVerdict(
  episode: Episode,
  weights: LinkWeights,
  settings: PropagationSettings,
  clearAfterMs: number,
): Alarm {
  const { sightings, startedMs } = episode;
  const edges = edgesOf(episode, weights);
  const ranking = rankPaths(edges, settings.q);
  const [best, ...others] = ranking.paths;
  const cause = causeAt(episode, best?.nodes[0]);
  const outside = new Set(sightings.map((sighting) => sighting.outside));
  const devices = [...new Set(sightings.flatMap(nodesOf))].filter((node) => !outside.has(node));
  const firstHops = edges.filter(({ from }) => ranking.sources.includes(from));
  const untrained =
    others.length > 0 && firstHops.some((hop) => !weights.isTrained(hop, startedMs));
  const rivals = ranking.status === 'ambiguous' ? others.slice(0, MAX_PATHS_SHOWN) : [];
  return {
    key: episode.id,
    site: episode.site,
    severity: settings.notify ? 'minor' : 'warning',
    cause,
    alternatives: rivals.map(({ nodes }) => causeAt(episode, nodes[0])),
    affected: devices.filter((device) => device !== cause.device).sort(),
    summary: summaryOf(ranking, devices.length),
    advice: ADVICE,
    evidence: [pathEvidence(episode, edges, ranking, untrained)],
    sinceMs: Math.min(...sightings.map(({ firstMs }) => firstMs)),
    clearAfterMs,
    replaces: episode.replaces,
    supporting: !settings.notify,
  };
}

function edgesOf(episode: Episode, weights: LinkWeights): Edge[] {
  const seen = seenHops(episode).map(
    (hop): Edge => ({ ...hop, weight: weights.weight(hop, episode.startedMs), inferred: false }),
  );
  const bridges = neededBridges(episode).map(
    (hop): Edge => ({ ...hop, weight: BRIDGE_WEIGHT, excessBps: 0, inferred: true }),
  );
  return [...seen, ...bridges];
}

/** A source outside the monitored network is named by the port through which it enters. */
function causeAt({ sightings }: Episode, source: string | undefined): Cause {
  if (source === undefined) return { kind: KIND };
  const entry = sightings.find(({ outside, hop }) => outside === source && hop?.from === source);
  if (!entry) return { kind: KIND, device: source };
  return { kind: KIND, device: entry.device, interface: entry.port };
}

function summaryOf({ paths, sources, status }: Ranking, deviceCount: number): string {
  const [best] = paths;
  if (!best) return `Unusually much traffic between ${deviceCount} devices, in no clear direction`;
  const route = `from ${best.nodes[0]} to ${best.nodes.at(-1)}`;
  if (sources.length === 1) return `Unusually much traffic flows ${route}`;
  const likelihood = status === 'ambiguous' ? 'for example' : 'most likely';
  return `Unusually much traffic flows from ${sources.length} sources, ${likelihood} ${route}`;
}

function hopsOf(path: RankedPath | undefined): Hop[] {
  const nodes = path?.nodes ?? [];
  return nodes.slice(1).map((to, index) => ({ from: nodes[index] ?? '', to }));
}

function pathEvidence(
  episode: Episode,
  edges: Edge[],
  ranking: Ranking,
  untrained: boolean,
): Evidence {
  const { sightings, truncated } = episode;
  const [best] = ranking.paths;
  const walked = new Set(hopsOf(best).map(hopKey));
  const alarms = sightings.reduce((sum, { count }) => sum + count, 0);
  const links = linkCount(episode);
  const lastAt = isoTime(Math.max(...sightings.map(({ lastMs }) => lastMs)));
  const route = best ? `the likeliest path is ${best.nodes.join(' > ')}` : 'both directions alarm';
  return {
    type: 'propagation',
    at: lastAt,
    text: `${alarms} traffic alarms on ${links} ${links === 1 ? 'link' : 'links'}; ${route}`,
    details: {
      ...ranking,
      paths: ranking.paths.slice(0, MAX_PATHS_SHOWN),
      edges: edges.map((edge) => ({ ...edge, onBestPath: walked.has(hopKey(edge)) })),
      outside: [...new Set(sightings.flatMap(({ outside }) => outside ?? []))],
      untrained,
      truncated,
      alarms,
      links,
      reductionPercent: Math.round(1_000 * (1 - links / alarms)) / 10,
    },
  };
}
