import type { ColumnPart } from './frame.ts';

type Values = Record<string, number | undefined>;
export type Derived = (values: Values) => number;

const INTERFACE_LEVELS = ['speedBps', 'operStatus', 'adminStatus'];
const INTERFACE_PEAKS = ['inBps', 'outBps', 'utilizationPercent'];

/** Interfaces are many, so only these of their values are recorded. Other resources keep all. */
export const INTERFACE_METRICS: readonly string[] = [
  ...INTERFACE_PEAKS,
  ...['inPps', 'outPps', 'inBroadcastPps'],
  ...['inErrorsPps', 'outErrorsPps', 'inDiscardsPps', 'outDiscardsPps'],
  ...INTERFACE_LEVELS,
];

/** The columns that a metric takes: one for its value, and perhaps one for its peak. */
export function partsOf(type: string, metric: string): [value: ColumnPart, peak?: ColumnPart] {
  if (type !== 'interface') return ['mean', 'max'];
  if (INTERFACE_LEVELS.includes(metric)) return ['level'];
  return INTERFACE_PEAKS.includes(metric) ? ['mean', 'max'] : ['mean'];
}

/** A share of nothing is absent from a sample, but the count behind it is known to be 0. */
function partOf(percent: number | undefined, whole: number): number {
  return whole === 0 ? 0 : ((percent ?? NaN) * whole) / 100;
}

/** What is left of the lost packets after errors and discards. */
function unknownProtocolPps(values: Values): number {
  const { inLossPercent = NaN, inPps = NaN, inErrorsPps = NaN, inDiscardsPps = 0 } = values;
  const lostPps = (inPps * inLossPercent) / (100 - inLossPercent);
  const rest = lostPps - inErrorsPps - inDiscardsPps;
  if (Number.isNaN(inPps)) return NaN;
  return rest > lostPps * 1e-6 ? rest : 0;
}

const received = (values: Values): number => values.ipInReceivesPps ?? NaN;
const sent = (values: Values): number => values.ipOutRequestsPps ?? NaN;
const leaving = (values: Values): number => sent(values) + (values.ipForwardedPps ?? 0);
const handled = (values: Values): number => received(values) + sent(values);

const INTERFACE_DERIVED = new Map<string, Derived>([
  ['inUnknownProtocolPps', unknownProtocolPps],
  [
    'nonUnicastPps',
    ({ nonUnicastPercent, inPps = NaN, outPps = NaN }): number =>
      partOf(nonUnicastPercent, inPps + outPps),
  ],
]);

const DEVICE_DERIVED = new Map<string, Derived>([
  ['ipInLostPps', (values): number => partOf(values.ipInLossPercent, received(values))],
  ['ipOutLostPps', (values): number => partOf(values.ipOutLossPercent, leaving(values))],
  ['ipDiscardedPps', (values): number => partOf(values.resourceLoadPercent, handled(values))],
  ['ipRoutedPps', (values): number => ((values.forwardingPercent ?? NaN) * received(values)) / 100],
  [
    'ipNoRoutePps',
    (values): number => ((values.routingFailurePercent ?? NaN) * leaving(values)) / 100,
  ],
  ['managementPps', (values): number => partOf(values.managementPercent, handled(values))],
]);

/** The loss that agents measure leaves outages out, but a chart of it must show them. */
const REACHABILITY_DERIVED = new Map<string, Derived>([
  ['lossPercent', ({ reachable, lossPercent = NaN }): number => (reachable ? lossPercent : 100)],
]);

const NONE = new Map<string, Derived>();

/** Percentages cannot be added up, so reports need the rates that they were made from. */
export function derivedOf(type: string): ReadonlyMap<string, Derived> {
  if (type === 'interface') return INTERFACE_DERIVED;
  if (type === 'reachability') return REACHABILITY_DERIVED;
  return type === 'device' ? DEVICE_DERIVED : NONE;
}
