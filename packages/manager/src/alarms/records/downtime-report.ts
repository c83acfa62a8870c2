import { z } from 'zod';
import type { StateReader } from '../../api/route-context.ts';
import { compareText } from '../../collections.ts';
import type { Catalog } from '../../pipeline/catalog.ts';
import { isoTime } from '../alarm.ts';
import {
  type DowntimeSpan,
  DROPPED_UNTIL_MAP,
  ENDED_SPANS_MAP,
  OPEN_SPANS_MAP,
} from './downtime.ts';

const totalsShape = {
  site: z.string(),
  downSeconds: z.number().describe('Time without an answer, whatever the cause'),
  causeSeconds: z.number().describe('The part of that in which the device itself was the cause'),
  unknownSeconds: z.number().describe('Time in which nobody could tell'),
  outages: z.int(),
};

export const downtimeReportSchema = z.object({
  from: z.string(),
  to: z.string(),
  incompleteBefore: z.string().nullable().describe('Outages that ended before this are forgotten'),
  devices: z.array(z.object({ device: z.string(), ...totalsShape })),
  sites: z.array(z.object({ ...totalsShape, devices: z.int() })).describe('Sums over devices'),
});

export type DowntimeReport = z.output<typeof downtimeReportSchema>;
type DeviceRow = DowntimeReport['devices'][number];
type SiteRow = DowntimeReport['sites'][number];
type Period = Pick<Required<DowntimeSpan>, 'state' | 'fromMs' | 'toMs'>;

export interface DowntimeQuery {
  fromMs: number;
  /** Not in the future: outages that go on are counted until then. */
  toMs: number;
  site?: string;
  device?: string;
}

/** Lists the monitored devices that had an outage or unknown time in the range, worst first. */
export async function readDowntime(
  stored: StateReader,
  catalog: Catalog,
  query: DowntimeQuery,
): Promise<DowntimeReport> {
  const open = await stored.decided<DowntimeSpan[]>(OPEN_SPANS_MAP);
  const ended = await stored.decided<DowntimeSpan>(ENDED_SPANS_MAP);
  const droppedUntilMs = await stored.decidedEntry<number>(DROPPED_UNTIL_MAP, '');
  const spans = [...ended.values(), ...[...open.values()].flat()];

  const devices: DeviceRow[] = [];
  for (const [device, periods] of periodsByDevice(spans, query)) {
    const site = catalog.devices.get(device)?.site;
    if (site === undefined || site !== (query.site ?? site)) continue;
    if (device === (query.device ?? device)) devices.push(deviceRow(device, site, periods));
  }
  devices.sort((a, b) => b.downSeconds - a.downSeconds || compareText(a.device, b.device));
  return {
    from: isoTime(query.fromMs),
    to: isoTime(query.toMs),
    incompleteBefore: droppedUntilMs === undefined ? null : isoTime(droppedUntilMs),
    devices,
    sites: siteRows(devices),
  };
}

function periodsByDevice(spans: DowntimeSpan[], range: DowntimeQuery): Map<string, Period[]> {
  const byDevice = new Map<string, Period[]>();
  for (const span of spans.toSorted((a, b) => a.fromMs - b.fromMs)) {
    const fromMs = Math.max(span.fromMs, range.fromMs);
    const toMs = Math.min(span.toMs ?? Infinity, range.toMs);
    if (toMs <= fromMs) continue;
    const period = { state: span.state, fromMs, toMs };
    for (const device of span.devices) {
      if (!byDevice.has(device)) byDevice.set(device, []);
      byDevice.get(device)?.push(period);
    }
  }
  return byDevice;
}

function deviceRow(device: string, site: string, periods: Period[]): DeviceRow {
  const down = union(periods.filter(({ state }) => state !== 'unknown'));
  return {
    device,
    site,
    downSeconds: down.lengthMs / 1_000,
    causeSeconds: union(periods.filter(({ state }) => state === 'down')).lengthMs / 1_000,
    unknownSeconds: (union(periods).lengthMs - down.lengthMs) / 1_000,
    outages: down.pieces,
  };
}

/** Takes periods in order of their start. Those that overlap or touch count once. */
function union(periods: Period[]): { lengthMs: number; pieces: number } {
  let lengthMs = 0;
  let pieces = 0;
  let reachedMs = -Infinity;
  for (const { fromMs, toMs } of periods) {
    if (fromMs > reachedMs) pieces += 1;
    lengthMs += Math.max(0, toMs - Math.max(fromMs, reachedMs));
    reachedMs = Math.max(reachedMs, toMs);
  }
  return { lengthMs, pieces };
}

function siteRows(devices: DeviceRow[]): SiteRow[] {
  const rows = new Map<string, SiteRow>();
  const nothing = { downSeconds: 0, causeSeconds: 0, unknownSeconds: 0, outages: 0, devices: 0 };
  for (const device of devices) {
    const row = rows.get(device.site) ?? { site: device.site, ...nothing };
    for (const total of ['downSeconds', 'causeSeconds', 'unknownSeconds', 'outages'] as const) {
      row[total] = Math.round(1_000 * (row[total] + device[total])) / 1_000;
    }
    row.devices += 1;
    rows.set(device.site, row);
  }
  return [...rows.values()].sort((a, b) => b.downSeconds - a.downSeconds);
}
