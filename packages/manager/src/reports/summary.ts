import { ApiError } from '../api/route-context.ts';
import { compareNames } from '../devices/device-rows.ts';
import { inBatches } from '../devices/in-batches.ts';
import { requireDevice } from '../history/routes.ts';
import type { ReportTarget, ReportThresholds, SummaryReport, SummaryRow } from './api-schema.ts';
import { availability, downCount, figure, reachable, utilization } from './items.ts';
import { type MeasureQuery, Totals } from './measures.ts';
import { busiestPort } from './ports.ts';
import { isoRange, type Scope } from './scope.ts';

const MAX_DEVICES = 2_500;
const TARGETS_AT_ONCE = 4;
/** A range is read in at least this many steps, so that its cut ends matter little. */
const MIN_STEPS = 24;
const WORST_FIRST: readonly SummaryRow['level'][] = ['critical', 'warning', 'ok', 'unknown'];

const DEFAULT_THRESHOLDS: ReportThresholds = {
  utilizationWarning: 80,
  utilizationCritical: 90,
  availability: 99.9,
  downCount: 1,
};

export interface SummaryQuery {
  site?: string;
  device?: string;
  thresholds: Partial<ReportThresholds>;
}

/** Without SNMP, the answered pings stand in for availability. */
function judge(totals: Totals, limits: ReportThresholds): Pick<SummaryRow, 'level' | 'flags'> {
  const percent = figure(utilization(totals)) ?? Number.NaN;
  const upPercent = figure(availability(totals)) ?? figure(reachable(totals)) ?? Number.NaN;
  const isCritical = percent >= limits.utilizationCritical;
  const flags: SummaryRow['flags'] = [];
  if (isCritical || percent >= limits.utilizationWarning) flags.push('utilization');
  // A device that never answers a ping filters them.
  const pingPercent = figure(reachable(totals)) || Number.NaN;
  if (upPercent < limits.availability || pingPercent < limits.availability)
    flags.push('availability');
  if (downCount(totals) >= limits.downCount) flags.push('downCount');
  if (flags.length > 0) return { level: isCritical ? 'critical' : 'warning', flags };
  return { level: Number.isNaN(percent) && Number.isNaN(upPercent) ? 'unknown' : 'ok', flags };
}

async function summarize(
  { source, reader, job, readPieces }: Scope,
  target: ReportTarget,
  query: MeasureQuery,
  limits: ReportThresholds,
): Promise<SummaryRow> {
  const { device } = target;
  const port = job ? target.interface : await busiestPort(source, reader, device, query);
  const totals = new Totals();
  for (const piece of await readPieces({ device, interface: port }, query)) totals.add(piece);
  const seconds = Math.max(totals.seconds('availabilityPercent'), totals.seconds('reachable'));
  const coverage = Math.min(1, (1_000 * seconds) / (query.toMs - query.fromMs));
  return {
    site: source.catalog.devices.get(device)?.site ?? '',
    device,
    interface: port ?? null,
    utilizationPercent: figure(utilization(totals)),
    availabilityPercent: figure(availability(totals)),
    downCount: figure(downCount(totals)),
    reachablePercent: figure(reachable(totals)),
    coveragePercent: figure(100 * coverage) ?? 0,
    ...judge(totals, limits),
  };
}

function worstFirst(a: SummaryRow, b: SummaryRow): number {
  return (
    WORST_FIRST.indexOf(a.level) - WORST_FIRST.indexOf(b.level) ||
    (b.utilizationPercent ?? -1) - (a.utilizationPercent ?? -1) ||
    compareNames(a.device, b.device)
  );
}

/** One row for each target of the job, or else for each device. */
export async function summaryReport(scope: Scope, query: SummaryQuery): Promise<SummaryReport> {
  const { source, range, job } = scope;
  const { devices } = source.catalog;
  if (query.device !== undefined && !job) requireDevice(source.catalog, query.device);
  const all: ReportTarget[] = job?.targets ?? [...devices.keys()].map((device) => ({ device }));
  const targets = all
    .filter(({ device }) => device === (query.device ?? device))
    .filter(({ device }) => query.site === undefined || devices.get(device)?.site === query.site);
  if (targets.length > MAX_DEVICES) {
    throw new ApiError(
      400,
      `a summary covers at most ${MAX_DEVICES} devices; choose a site or job`,
    );
  }
  const thresholds = { ...DEFAULT_THRESHOLDS, ...job?.thresholds, ...query.thresholds };
  const steps = { ...range, stepMs: (range.toMs - range.fromMs) / MIN_STEPS };
  const rows = await inBatches(targets, TARGETS_AT_ONCE, (target) =>
    summarize(scope, target, steps, thresholds),
  );
  return { ...isoRange(range), thresholds, rows: rows.sort(worstFirst), total: rows.length };
}
