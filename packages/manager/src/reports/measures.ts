import { type Column, emptyRow, mergeRow, type Row } from '../history/frame.ts';
import { columnIndex, findMember, type GroupPlace } from '../history/group.ts';
import { clip, type HistoryReader, type Piece, type TimeRange } from '../history/reader.ts';
import type { ReportTarget } from './api-schema.ts';

/** What reports are made from. Jobs store rows in this order, so add only at the end. */
const MEASURES = [
  ...['utilizationPercent', 'inBps', 'outBps', 'inPps', 'outPps', 'nonUnicastPps'],
  ...['inErrorsPps', 'outErrorsPps', 'inDiscardsPps', 'outDiscardsPps', 'inUnknownProtocolPps'],
  ...['ipInReceivesPps', 'ipOutRequestsPps', 'ipForwardedPps', 'ipRoutedPps', 'ipNoRoutePps'],
  ...['ipInLostPps', 'ipOutLostPps', 'ipDiscardedPps', 'managementPps'],
  ...['availabilityPercent', 'restartsPerSecond', 'reachable', 'unanswered'],
] as const;

export type Measure = (typeof MEASURES)[number];

export const MEASURE_COLUMNS: readonly Column[] = MEASURES.map((metric) => ({
  metric,
  part: 'mean',
}));

/** The measures of one target over some time. What was not measured is NaN. */
export class Totals {
  readonly row: Row = emptyRow(0);

  add({ row, share }: Piece): void {
    mergeRow(this.row, row, share, MEASURE_COLUMNS);
  }

  mean(measure: Measure): number {
    return this.row.values[MEASURES.indexOf(measure)] ?? Number.NaN;
  }

  seconds(measure: Measure): number {
    return this.row.weights?.[MEASURES.indexOf(measure)] ?? 0;
  }

  /** For a rate, the count behind it. */
  sum(measure: Measure): number {
    return this.mean(measure) * this.seconds(measure);
  }
}

export interface MeasureQuery extends TimeRange {
  /** The coarsest step that will do. */
  stepMs: number;
}

/** Gives the pieces of one target in a range, as rows of `MEASURE_COLUMNS`. */
export type ReadPieces = (target: ReportTarget, query: MeasureQuery) => Promise<Piece[]>;

async function piecesOf(
  reader: HistoryReader,
  place: GroupPlace,
  query: MeasureQuery,
): Promise<Piece[]> {
  const group = await reader.group(place);
  const memberId = group && findMember(group, place)?.id;
  if (group === undefined || memberId === undefined) return [];
  const sources = MEASURES.map((measure) => columnIndex(group.columns, measure, 'mean'));
  const pieces: Piece[] = [];
  await reader.visit(group, { ...query, memberId }, (piece) => {
    const { seconds, values, weights } = piece.row;
    const row = {
      id: 0,
      seconds,
      values: sources.map((source) => values[source] ?? Number.NaN),
      weights: weights && sources.map((source) => weights[source] ?? seconds),
    };
    pieces.push({ ...piece, row });
  });
  return pieces;
}

async function pingPieces(
  reader: HistoryReader,
  device: string,
  query: MeasureQuery,
): Promise<Piece[]> {
  for (const name of reader.pingersOf(device)) {
    const pieces = await piecesOf(reader, { type: 'reachability', device, name }, query);
    if (pieces.length > 0) return pieces;
  }
  return [];
}

async function unansweredPieces(
  reader: HistoryReader,
  device: string,
  range: TimeRange,
): Promise<Piece[]> {
  const span = await reader.unanswered(device);
  if (span === undefined) return [];
  const known: Partial<Record<Measure, number>> = { availabilityPercent: 0, unanswered: 1 };
  const values = MEASURES.map((measure) => known[measure] ?? Number.NaN);
  const row = { id: 0, seconds: (span.toMs - span.fromMs) / 1_000, values };
  const piece = clip({ ...span, row, share: 1, stepMs: 0 }, range);
  return piece ? [piece] : [];
}

export function historyPieces(reader: HistoryReader): ReadPieces {
  return async ({ device, interface: port }, query): Promise<Piece[]> => {
    const parts = await Promise.all([
      port ? piecesOf(reader, { type: 'interface', device, interface: port }, query) : [],
      piecesOf(reader, { type: 'device', device }, query),
      piecesOf(reader, { type: 'availability', device }, query),
      pingPieces(reader, device, query),
      unansweredPieces(reader, device, query),
    ]);
    return parts.flat();
  };
}
