import {
  LAST_WINDOWS_MAP,
  type LastWindow,
  seenKey,
  watchedSegments,
} from '../history/last-seen.ts';
import { freshForMs, HistoryReader, type HistorySource } from '../history/reader.ts';
import type { SegmentListReply, SegmentRow } from './api-schema.ts';
import { compareNames, DEVICES_AT_ONCE, type Paging, pageOf } from './device-rows.ts';
import { inBatches } from './in-batches.ts';

type Tops = Pick<SegmentRow, 'topHosts' | 'topServices' | 'addressConflicts'>;
type Rates = Omit<SegmentRow['topServices'][number], 'service'>;

const NO_TOPS: Tops = { topHosts: [], topServices: [], addressConflicts: [] };

function topsOf(window: LastWindow): Tops {
  const seconds = window.durationMs / 1_000;
  const ratesOf = ({ packets, bytes }: { packets: number; bytes: number }): Rates => ({
    pps: packets / seconds,
    bps: (8 * bytes) / seconds,
    bytePercent: window.bytes > 0 ? (100 * bytes) / window.bytes : null,
  });
  return {
    topHosts: window.topHosts.map((host) => ({
      ip: host.ip || null,
      mac: host.mac || null,
      ...ratesOf(host),
      broadcastPps: host.broadcast / seconds,
    })),
    topServices: window.topServices.map((each) => ({ service: each.service, ...ratesOf(each) })),
    addressConflicts: window.addressConflicts,
  };
}

export async function listSegments(
  source: HistorySource,
  query: Paging & { site?: string },
): Promise<SegmentListReply> {
  const { catalog, stored } = source;
  const found = watchedSegments(catalog)
    .filter(({ site }) => site === (query.site ?? site))
    .sort((a, b) => compareNames(a.site, b.site) || compareNames(a.segment, b.segment));
  const windows = await stored.evaluated<LastWindow>(LAST_WINDOWS_MAP);
  const reader = new HistoryReader(source);
  const freshSinceMs = reader.nowMs - freshForMs(catalog.intervals.flowsMs);
  const segments = await inBatches(pageOf(found, query), DEVICES_AT_ONCE, async (watched) => {
    const { segment, agent } = watched;
    const window = windows.get(seenKey(segment, agent));
    const [latest] = await reader.latest({ type: 'segment', segment, name: agent });
    const stale = window === undefined || window.timeMs < freshSinceMs;
    const at = window ? new Date(window.timeMs).toISOString() : null;
    const tops = stale ? NO_TOPS : topsOf(window);
    return { ...watched, at, stale, values: latest?.values ?? {}, ...tops };
  });
  return { segments, total: found.length };
}
