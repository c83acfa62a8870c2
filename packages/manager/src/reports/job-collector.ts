import { pause } from '@netverdict/proto';
import type { ManagerContext } from '../api/route-context.ts';
import { decodeFrame, encodeFrame } from '../history/frame-codec.ts';
import { clip, HistoryReader, type HistorySource, type Piece } from '../history/reader.ts';
import { settlingMs } from '../history/series-writer.ts';
import { MINUTE_MS } from '../history/settings.ts';
import type { ReportTarget } from './api-schema.ts';
import { type Collected, JobStore, periodOfJob, type StoredJob, targetKey } from './job-store.ts';
import { historyPieces, MEASURE_COLUMNS, type ReadPieces } from './measures.ts';
import { type Period, totalsByLabel } from './periods.ts';

const COLLECT_EVERY_MS = 2 * MINUTE_MS;
const MAX_INTERVALS_AT_ONCE = 2_000;
const MAX_LAG_MESSAGES = 100;

/** The job's whole intervals from one time up to another. Its last one may be shorter. */
function intervalsOf(job: StoredJob, startMs: number, untilMs: number): Period[] {
  const intervals: Period[] = [];
  const endMs = periodOfJob(job).toMs;
  for (let fromMs = startMs; fromMs < endMs && intervals.length < MAX_INTERVALS_AT_ONCE; ) {
    const toMs = Math.min(fromMs + 1_000 * job.intervalSeconds, endMs);
    if (toMs > untilMs) break;
    intervals.push({ fromMs, toMs, label: String(fromMs) });
    fromMs = toMs;
  }
  return intervals;
}

async function collectTarget(
  source: HistorySource,
  reader: HistoryReader,
  job: StoredJob,
  target: ReportTarget,
): Promise<void> {
  const store = new JobStore(source.redis);
  const before = await store.covered(job, target);
  const settledMs = reader.nowMs - settlingMs(source.settings.history);
  // Only the next answer will tell what unanswered polls meant.
  const doubtfulMs = (await reader.unanswered(target.device))?.fromMs ?? Infinity;
  const untilMs = Math.min(settledMs - source.catalog.intervals.snmpMs, doubtfulMs);
  const fromMs = before?.toMs ?? periodOfJob(job).fromMs;
  const intervals = intervalsOf(job, fromMs, untilMs);
  const toMs = intervals.at(-1)?.toMs;
  if (toMs === undefined) return;

  const pieces = await historyPieces(reader)(target, { fromMs, toMs, stepMs: 0 });
  const totals = totalsByLabel(pieces, intervals);
  const frames = intervals.flatMap((interval) => {
    const row = totals.get(interval.label)?.row;
    if (!row?.seconds) return [];
    const rows = [{ ...row, seconds: (interval.toMs - interval.fromMs) / 1_000 }];
    return [encodeFrame({ ...interval, rows }, MEASURE_COLUMNS, ['mean'])];
  });
  await store.extend(job, target, before, { fromMs, toMs, frames });
}

/** Copies settled history into the jobs, where it does not expire. Any manager may, at any time. */
export async function collectJobs(source: HistorySource, nowMs: number): Promise<void> {
  const reader = new HistoryReader(source, nowMs);
  for (const job of await new JobStore(source.redis).list()) {
    for (const target of job.targets) await collectTarget(source, reader, job, target);
  }
}

export async function runJobCollector(context: ManagerContext, signal: AbortSignal): Promise<void> {
  for (;;) {
    await pause(COLLECT_EVERY_MS, signal);
    if (signal.aborted) return;
    // History is incomplete while a shard has a backlog.
    const isBehind = Object.values(context.cluster.leases).some(
      ({ lag }) => (lag ?? 0) > MAX_LAG_MESSAGES,
    );
    if (isBehind) continue;
    await collectJobs(context, Date.now()).catch((error: Error) => {
      if (!signal.aborted) context.log.warn(`collection jobs wait: ${error.message}`);
    });
  }
}

/** What the job has collected, and the history for the time around that. */
export function jobPieces(reader: HistoryReader, collected: Map<string, Collected>): ReadPieces {
  const fromHistory = historyPieces(reader);
  return async (target, query): Promise<Piece[]> => {
    const own = collected.get(targetKey(target));
    if (own === undefined) return fromHistory(target, query);
    const kept = own.frames.flatMap((bytes) => {
      const { rows, ...span } = decodeFrame(bytes, MEASURE_COLUMNS);
      const stepMs = span.toMs - span.fromMs;
      return rows.flatMap((row) => clip({ ...span, row, share: 1, stepMs }, query) ?? []);
    });
    const around = await Promise.all([
      fromHistory(target, { ...query, toMs: Math.min(query.toMs, own.fromMs) }),
      fromHistory(target, { ...query, fromMs: Math.max(query.fromMs, own.toMs) }),
    ]);
    return [...kept, ...around.flat()];
  };
}
