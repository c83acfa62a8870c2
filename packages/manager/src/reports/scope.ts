import { ApiError } from '../api/route-context.ts';
import { HistoryReader, type HistorySource, type TimeRange } from '../history/reader.ts';
import { rangeOf } from '../history/routes.ts';
import { DAY_MS } from '../history/settings.ts';
import { jobPieces } from './job-collector.ts';
import { JobStore, periodOfJob, type StoredJob } from './job-store.ts';
import { historyPieces, type ReadPieces } from './measures.ts';

export interface ScopeQuery {
  from?: string;
  to?: string;
  job?: string;
}

/** What a report reads: a range of the history, or of one job. */
export interface Scope {
  source: HistorySource;
  reader: HistoryReader;
  range: TimeRange;
  job: StoredJob | undefined;
  readPieces: ReadPieces;
}

export async function openScope(source: HistorySource, query: ScopeQuery): Promise<Scope> {
  const reader = new HistoryReader(source);
  const store = new JobStore(source.redis);
  const job = query.job === undefined ? undefined : await store.get(query.job);
  const asked = rangeOf({ from: query.from ?? job?.start, to: query.to ?? job?.end }, DAY_MS);
  const bounds = job ? periodOfJob(job) : asked;
  const range = {
    fromMs: Math.max(asked.fromMs, bounds.fromMs),
    toMs: Math.min(asked.toMs, bounds.toMs, reader.nowMs),
  };
  if (range.toMs <= range.fromMs) {
    throw new ApiError(400, `the range is in the future${job ? ', or outside the job' : ''}`);
  }
  const readPieces = job ? jobPieces(reader, await store.collected(job)) : historyPieces(reader);
  return { source, reader, range, job, readPieces };
}

export function isoRange({ fromMs, toMs }: TimeRange): { from: string; to: string } {
  return { from: new Date(fromMs).toISOString(), to: new Date(toMs).toISOString() };
}
