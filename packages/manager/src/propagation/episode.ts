import { type Hop, hopKey, reversed } from './ranking.ts';
import type { Sighting } from './sighting.ts';

export const MAX_SIGHTINGS = 4_096;

/** Excess traffic that is connected in the network and close in time. */
export interface Episode {
  /** Also the key of its verdict. */
  id: string;
  site: string;
  startedMs: number;
  sightings: Sighting[];
  /** Links that raised no alarm, and join pieces of the path. */
  bridges: Hop[];
  /** It had more sightings than fit. */
  truncated: boolean;
  /** When its verdict was last reported. Until then, its findings are anomalies of their own. */
  reportedMs?: number;
  /** Keys of the verdicts that its next report takes over. */
  replaces: string[];
}

export type SeenHop = Hop & { excessBps: number };

/** Sightings from both ends of a link make one hop. */
export function seenHops({ sightings }: Episode): SeenHop[] {
  const hops = new Map<string, SeenHop>();
  for (const { hop, excessBps } of sightings) {
    if (!hop) continue;
    const peakBps = Math.max(excessBps, hops.get(hopKey(hop))?.excessBps ?? 0);
    hops.set(hopKey(hop), { ...hop, excessBps: peakBps });
  }
  return [...hops.values()];
}

/** A bridge is dropped once its link has raised an alarm in either direction. */
export function neededBridges(episode: Episode): Hop[] {
  const seen = new Set(seenHops(episode).map(linkKey));
  return episode.bridges.filter((bridge) => !seen.has(linkKey(bridge)));
}

export function linkCount(episode: Episode): number {
  return new Set(seenHops(episode).map(linkKey)).size;
}

/** Excess at one place is only an anomaly. A path needs two links, or both ends of one. */
export function isPath(episode: Episode): boolean {
  const devices = new Set(episode.sightings.map(({ device }) => device));
  return devices.size > 1 || linkCount(episode) > 1;
}

function linkKey(hop: Hop): string {
  return hopKey(hop.from < hop.to ? hop : reversed(hop));
}
