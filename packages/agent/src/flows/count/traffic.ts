import type { FlowWindow, HostTraffic } from '@netverdict/proto';

/** What traffic can be ranked by. */
export const MEASURES = ['packets', 'bytes', 'broadcast', 'multicast'] as const;
export type Measure = (typeof MEASURES)[number];

export interface Traffic extends Record<Measure, number> {
  broadcastBytes: number;
  multicastBytes: number;
}

export interface ServiceDetail extends Traffic {
  service: string;
}

/** A sender has both a MAC and an IP address only where the one is the other's own. */
export interface SenderDetail extends Traffic {
  mac?: string;
  ip?: string;
  services: ServiceDetail[];
}

/** What was counted in one window. */
export interface Counts
  extends Omit<FlowWindow, 'segment' | 'source' | 'durationMs' | 'dropped' | 'topHosts'> {
  /** The leaders in each measure by MAC, or by IP address where there is no MAC. */
  hosts: SenderDetail[];
  /** The leaders in each measure by source IP address. */
  talkers: SenderDetail[];
}

export interface WindowReport {
  source: FlowWindow['source'];
  endMs: number;
  durationMs: number;
  dropped: number;
  counts: Counts;
}

/** Those of `items` that are among the first `count` in any measure, most packets first. */
export function leaders<T>(
  items: readonly T[],
  count: number,
  amountOf: (item: T, measure: Measure) => number,
): T[] {
  const chosen = new Set<T>();
  for (const measure of MEASURES) {
    for (const item of largest(items, count, (each) => amountOf(each, measure))) chosen.add(item);
  }
  return [...chosen].sort((a, b) => amountOf(b, 'packets') - amountOf(a, 'packets'));
}

/** The first `count` items with an amount above zero, found without sorting them all. */
export function largest<T>(items: readonly T[], count: number, amountOf: (item: T) => number): T[] {
  const best: T[] = [];
  let amountToBeat = 0;
  for (const item of items) {
    const amount = amountOf(item);
    if (amount <= amountToBeat) continue;
    const place = best.findIndex((other) => amountOf(other) < amount);
    best.splice(place < 0 ? best.length : place, 0, item);
    if (best.length > count) best.pop();
    if (best.length === count) amountToBeat = amountOf(best[count - 1] as T);
  }
  return best;
}

export function toHostTraffic(sender: SenderDetail): HostTraffic {
  const { services, broadcastBytes, multicastBytes, ...host } = sender;
  return host;
}
