import type { SeriesPoint, SeriesReply } from './api-schema.ts';
import { type Column, emptyRow, mergeRow, type Row, tidy } from './frame.ts';
import { columnIndex, findMember, type GroupPlace, isValueColumn } from './group.ts';
import type { HistoryReader, Piece, TimeRange } from './reader.ts';

/** A hole of this share of a sample's span is more than the jitter of a timer. */
const GAP_SHARE = 0.75;
/** Some values come with only every few samples. A gap is longer than their usual distance. */
const GAP_IN_USUAL_DISTANCES = 1.75;
const ROUGH_DIGITS = 3;

export interface SeriesRequest extends TimeRange {
  place: GroupPlace;
  metrics: string[];
  points: number;
}

/** Pieces that make one point. */
interface Cluster {
  firstMs: number;
  lastMs: number;
  sum: Row;
  peak: number;
  followsGap: boolean;
}

/** A sample is drawn when it was taken, and a roll-up in its middle. */
function timeOf({ stepMs, fromMs, toMs }: Piece): number {
  return stepMs === 0 ? toMs : (fromMs + toMs) / 2;
}

function usualDistanceMs(pieces: Piece[]): number {
  const times = pieces.filter(({ stepMs }) => stepMs === 0).map(timeOf);
  const distances = times.slice(1).map((timeMs, index) => timeMs - (times[index] as number));
  return distances.length < 3 ? 0 : (distances.sort((a, b) => a - b)[distances.length >> 1] ?? 0);
}

function isGap(before: Piece, after: Piece, usualMs: number): boolean {
  const holeMs = after.fromMs - before.toMs;
  const spanMs = 1_000 * Math.min(before.row.seconds, after.row.seconds);
  return holeMs > GAP_SHARE * spanMs && after.toMs - before.toMs > GAP_IN_USUAL_DISTANCES * usualMs;
}

function pointsOf(all: Piece[], columns: Column[], metric: string, stepMs: number): SeriesPoint[] {
  const value = columns.findIndex((column) => column.metric === metric && isValueColumn(column));
  const [max, low] = [columnIndex(columns, metric, 'max'), columnIndex(columns, metric, 'low')];
  const pieces = all.filter(({ row }) => Number.isFinite(row.values[value]));
  const usualMs = usualDistanceMs(pieces);
  const clusters: Cluster[] = [];
  pieces.forEach((piece, index) => {
    const [timeMs, before] = [timeOf(piece), pieces[index - 1]];
    let cluster = clusters.at(-1);
    if (!cluster || Math.floor(timeMs / stepMs) !== Math.floor(cluster.lastMs / stepMs)) {
      const followsGap = before !== undefined && isGap(before, piece, usualMs);
      cluster = { firstMs: timeMs, lastMs: timeMs, sum: emptyRow(0), peak: -Infinity, followsGap };
      clusters.push(cluster);
    }
    const { values } = piece.row;
    cluster.lastMs = timeMs;
    cluster.peak = Math.max(cluster.peak, values[value] as number, values[max] || -Infinity);
    mergeRow(cluster.sum, piece.row, piece.share, columns);
  });

  const rough = (number = Number.NaN): number | null =>
    low < 0 || Number.isNaN(number) ? null : tidy(number, ROUGH_DIGITS);
  return clusters.flatMap(({ firstMs, lastMs, sum: { values }, peak, followsGap }, index) => {
    const point = {
      timeMs: Math.round((firstMs + lastMs) / 2),
      value: tidy(values[value] as number),
      max: tidy(peak),
      low: rough(values[low]),
      high: rough(values[low + 1]),
    };
    if (!followsGap) return point;
    const timeMs = Math.round(((clusters[index - 1] as Cluster).lastMs + firstMs) / 2);
    return [{ timeMs, value: null, max: null, low: null, high: null }, point];
  });
}

/** A resource or metric of which nothing is recorded has no points. */
export async function readSeries(
  reader: HistoryReader,
  { place, metrics, points, fromMs, toMs }: SeriesRequest,
): Promise<SeriesReply> {
  const stepMs = (toMs - fromMs) / points;
  const group = await reader.group(place);
  const memberId = group && findMember(group, place)?.id;
  const pieces: Piece[] = [];
  if (group && memberId !== undefined) {
    await reader.visit(group, { fromMs, toMs, stepMs, memberId }, (piece) => pieces.push(piece));
  }
  const columns = group?.columns ?? [];
  const anomalies = await reader.anomalies(place, { fromMs, toMs });
  const series = metrics.map((metric) => ({
    metric,
    points: pointsOf(pieces, columns, metric, stepMs),
    anomalies: anomalies.filter((span) => span.metric === metric),
  }));
  const recorded = columns.filter(isValueColumn).map(({ metric }) => metric);
  return { fromMs, toMs, recorded, series };
}
