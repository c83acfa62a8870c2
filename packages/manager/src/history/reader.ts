import { shardOf } from '@netverdict/proto';
import type { ManagerContext } from '../api/route-context.ts';
import { shardName } from '../cluster/partition-names.ts';
import { decodeStored } from '../store/encoding.ts';
import { keys } from '../store/keys.ts';
import {
  ANOMALY_CHUNK_MS,
  ANOMALY_KEEP_MS,
  type AnomalySpan,
  anomalyListName,
  anomalyOwner,
  OPEN_ANOMALIES_MAP,
} from './anomaly-log.ts';
import { UNANSWERED_MAP, type Unanswered } from './availability.ts';
import { type Row, tidy } from './frame.ts';
import { decodeFrame, spanOfFrame } from './frame-codec.ts';
import {
  chunkMs,
  chunkName,
  GROUPS_MAP,
  type Group,
  type GroupPlace,
  groupKey,
  isValueColumn,
  type Member,
  ownerOf,
} from './group.ts';
import { type HistoryTier, tiersOf } from './settings.ts';

const FRESH_FOR_INTERVALS = 3;
const MIN_FRESH_MS = 10_000;
/** Devices refresh their counters this slowly, so a quick poll may bring no rates. */
const COUNTER_REFRESH_MS = 15_000;

export type HistorySource = Pick<ManagerContext, 'redis' | 'stored' | 'catalog' | 'settings'>;

export interface TimeRange {
  fromMs: number;
  toMs: number;
}

/** The part of a stored row that lies in a range. */
export interface Piece extends TimeRange {
  row: Row;
  share: number;
  /** Of the tier that it came from. */
  stepMs: number;
}

interface Stored extends TimeRange {
  bytes: Buffer;
}

export interface Latest extends Member {
  values: Record<string, number>;
}

/** Undefined if nothing of the piece is in the range. */
export function clip(piece: Piece, range: TimeRange): Piece | undefined {
  if (piece.fromMs >= range.fromMs && piece.toMs <= range.toMs) return piece;
  const fromMs = Math.max(piece.fromMs, range.fromMs);
  const toMs = Math.min(piece.toMs, range.toMs);
  if (toMs <= fromMs) return undefined;
  const share = (piece.share * (toMs - fromMs)) / (piece.toMs - piece.fromMs);
  return { ...piece, fromMs, toMs, share };
}

export function freshForMs(intervalMs: number): number {
  return Math.max(MIN_FRESH_MS, FRESH_FOR_INTERVALS * intervalMs);
}

function chunksOf({ fromMs, toMs }: TimeRange, lengthMs: number): number[] {
  const first = Math.floor(fromMs / lengthMs);
  const length = Math.max(0, Math.floor(toMs / lengthMs) - first + 1);
  return Array.from({ length }, (_, index) => first + index);
}

/** Reads history from Redis, as of one moment. Nothing of it stays in the manager's memory. */
export class HistoryReader {
  readonly nowMs: number;
  readonly #source: HistorySource;
  readonly #tiers: HistoryTier[];

  constructor(source: HistorySource, nowMs: number = Date.now()) {
    this.nowMs = nowMs;
    this.#source = source;
    this.#tiers = tiersOf(source.settings.history);
  }

  group(place: GroupPlace): Promise<Group | undefined> {
    return this.#entry(GROUPS_MAP, ownerOf(place), groupKey(place));
  }

  unanswered(device: string): Promise<Unanswered | undefined> {
    return this.#entry(UNANSWERED_MAP, device, device);
  }

  /** The agents that ping a device. */
  pingersOf(device: string): string[] {
    const { catalog } = this.#source;
    return catalog.agentsOf(catalog.watchingSite(device) ?? '').map(({ name }) => name);
  }

  /** The members of a group that have recent values. */
  async latest(place: GroupPlace): Promise<Latest[]> {
    const group = await this.group(place);
    if (group === undefined) return [];
    const { pingMs, flowsMs, snmpMs } = this.#source.catalog.intervals;
    const pushedMs = { reachability: pingMs, segment: flowsMs }[place.type];
    const count = pushedMs === undefined ? 1 + Math.round(COUNTER_REFRESH_MS / snmpMs) : 1;
    const range = { fromMs: this.nowMs - freshForMs(pushedMs ?? snmpMs), toMs: this.nowMs };
    const names = chunksOf(range, chunkMs(0)).map((chunk) => chunkName(group.id, 0, chunk));
    const frames = (await this.#lists(names, -count))
      .slice(-count)
      .map((bytes) => decodeFrame(bytes, group.columns))
      .filter(({ toMs }) => toMs >= range.fromMs);

    const valuesById = new Map<number, Latest['values']>();
    for (const row of frames.flatMap(({ rows }) => rows)) {
      const values = valuesById.get(row.id) ?? {};
      valuesById.set(row.id, values);
      group.columns.forEach((column, index) => {
        const value = row.values[index] ?? Number.NaN;
        if (isValueColumn(column) && !Number.isNaN(value)) values[column.metric] = tidy(value);
      });
    }
    return group.members.flatMap((member) => {
      const values = valuesById.get(member.id);
      return values ? { ...member, values } : [];
    });
  }

  /**
   * Visits what is known of a range, each moment once. It comes from the coarsest tier whose step
   * is within `stepMs`, from coarser ones where that has expired, and from finer ones at the end.
   */
  async visit(
    group: Group,
    query: TimeRange & { stepMs: number; memberId?: number | undefined },
    take: (piece: Piece) => void,
  ): Promise<void> {
    const base = this.#tiers.findLastIndex(({ step }) => step <= query.stepMs);
    const older = await this.#framesFromTier(group, base, query);
    let reachedMs = query.fromMs;
    for (const [index, tier] of [...this.#tiers.entries()].reverse()) {
      const rest = { fromMs: reachedMs, toMs: query.toMs };
      const frames = index >= base ? older.get(index) : await this.#frames(group, tier, rest);
      for (const { bytes } of frames ?? []) {
        const { fromMs, toMs, rows } = decodeFrame(bytes, group.columns, query.memberId);
        reachedMs = Math.max(reachedMs, toMs);
        for (const row of rows) {
          const startMs = tier.step === 0 ? toMs - 1_000 * row.seconds : fromMs;
          const piece = clip({ row, share: 1, stepMs: tier.step, fromMs: startMs, toMs }, rest);
          if (piece) take(piece);
        }
      }
    }
  }

  async anomalies(place: GroupPlace, { fromMs, toMs }: TimeRange): Promise<AnomalySpan[]> {
    const owner = anomalyOwner(place);
    const kept = { fromMs: Math.max(fromMs, this.nowMs - ANOMALY_KEEP_MS), toMs: this.nowMs };
    const names = chunksOf(kept, ANOMALY_CHUNK_MS).map((chunk) => anomalyListName(owner, chunk));
    const ended = (await this.#lists(names)).map((bytes) => decodeStored<AnomalySpan>(bytes));
    const { stored } = this.#source;
    const open = await stored.evaluated<AnomalySpan>(OPEN_ANOMALIES_MAP, ownerOf(place));
    return [...ended, ...open.values()].filter(
      (span) => span.owner === owner && span.fromMs <= toMs && (span.toMs ?? Infinity) >= fromMs,
    );
  }

  /** By tier: the frames of one, and those of coarser ones for the time before its first. */
  async #framesFromTier(
    group: Group,
    base: number,
    range: TimeRange,
  ): Promise<Map<number, Stored[]>> {
    const byTier = new Map<number, Stored[]>();
    let untilMs = range.toMs;
    let finerSinceMs = Infinity;
    for (const [index, tier] of this.#tiers.entries()) {
      if (index < base) continue;
      const found = await this.#frames(group, tier, { fromMs: range.fromMs, toMs: untilMs });
      // A frame that reaches into finer data stands in for it only where some of that has expired.
      const frames = found.filter(({ fromMs, toMs }) => toMs <= untilMs || fromMs < finerSinceMs);
      byTier.set(index, frames);
      untilMs = Math.min(untilMs, frames[0]?.fromMs ?? untilMs);
      finerSinceMs = this.nowMs - tier.keep;
    }
    return byTier;
  }

  /** Those that overlap the range, in order of time. */
  async #frames(group: Group, { step, keep }: HistoryTier, range: TimeRange): Promise<Stored[]> {
    if (range.toMs <= range.fromMs) return [];
    // A frame is filed by its end, which may lie beyond the range.
    const reachMs = 2 * (step || this.#source.catalog.intervals.snmpMs);
    const filed = {
      fromMs: Math.max(range.fromMs, this.nowMs - keep),
      toMs: Math.min(range.toMs, this.nowMs) + reachMs,
    };
    const names = chunksOf(filed, chunkMs(step)).map((chunk) => chunkName(group.id, step, chunk));
    // After the restore of a backup that was taken in full flow, the last frames come twice.
    const bySpan = new Map<string, Stored>();
    for (const bytes of await this.#lists(names)) {
      const { fromMs, toMs } = spanOfFrame(bytes);
      const overlaps = toMs > range.fromMs && fromMs < range.toMs;
      if (overlaps) bySpan.set(`${fromMs} ${toMs}`, { fromMs, toMs, bytes });
    }
    return [...bySpan.values()].sort((a, b) => a.toMs - b.toMs);
  }

  async #lists(names: string[], start = 0): Promise<Buffer[]> {
    const { redis } = this.#source;
    const lists = names.map((name) => redis.lrangeBuffer(keys.history(name), start, -1));
    return (await Promise.all(lists)).flat();
  }

  async #entry<Saved>(map: string, owner: string, key: string): Promise<Saved | undefined> {
    const hash = keys.map(shardName(shardOf(owner)), map);
    const bytes = await this.#source.redis.hgetBuffer(hash, key);
    return bytes === null ? undefined : decodeStored<Saved>(bytes);
  }
}
