// The parameters of Ahn and Chung, under the item codes of Shin, Ahn and Chung. Each is a ratio of
// sums, never a mean of ratios.
import type { SpecificReport } from './api-schema.ts';
import type { Measure, Totals } from './measures.ts';

type Formula = (totals: Totals) => number;
export type Item = SpecificReport['items'][number] & { formula: Formula };

/** The first measure must be known; the others count as 0 where a device lacks them. */
function sumOf(first: Measure, ...minor: Measure[]): Formula {
  return (totals) => minor.reduce((sum, each) => sum + (totals.sum(each) || 0), totals.sum(first));
}

function plus(a: Formula, b: Formula): Formula {
  return (totals) => a(totals) + b(totals);
}

function ratio(part: Formula, whole: Formula): Formula {
  return (totals) => (100 * part(totals)) / whole(totals);
}

function meanOf(measure: Measure, factor = 1): Formula {
  return (totals) => factor * totals.mean(measure);
}

const inLost = sumOf('inErrorsPps', 'inDiscardsPps', 'inUnknownProtocolPps');
const outLost = sumOf('outErrorsPps', 'outDiscardsPps');
const received = sumOf('inPps', 'inErrorsPps', 'inDiscardsPps', 'inUnknownProtocolPps');
const sent = sumOf('outPps');
/** Many devices do not count lost packets as sent, and may lose more than they send. */
const offered: Formula = (totals) => Math.max(sent(totals), outLost(totals));
const packets = plus(received, sent);
const goodPackets = plus(sumOf('inPps'), sent);
const badPackets = plus(sumOf('inErrorsPps', 'inDiscardsPps', 'ipNoRoutePps'), outLost);
const bits = plus(sumOf('inBps'), sumOf('outBps'));
const ipIn = sumOf('ipInReceivesPps');
const ipOut = sumOf('ipOutRequestsPps');
const ipLeaving = sumOf('ipOutRequestsPps', 'ipForwardedPps');
const ipPackets = plus(ipIn, ipOut);

export const utilization: Formula = meanOf('utilizationPercent');
export const availability: Formula = meanOf('availabilityPercent');
export const reachable: Formula = meanOf('reachable', 100);

/** Restarts, and one more while polls go unanswered. */
export const downCount: Formula = (totals) => {
  if (Number.isNaN(availability(totals))) return Number.NaN;
  return Math.round(totals.sum('restartsPerSecond') || 0) + (totals.mean('unanswered') || 0);
};

const TABLE: [code: number | null, name: string, title: string, Formula, Item['unit']?][] = [
  [0, 'utilization', 'Utilization', utilization],
  [null, 'availability', 'Availability', availability],
  [null, 'down-count', 'Down count', downCount, 'count'],
  [null, 'reachable', 'Answered pings', reachable],
  [1, 'in-errors', 'Receive errors', ratio(sumOf('inErrorsPps'), received)],
  [2, 'in-packet-share', 'Packet share in', ratio(received, packets)],
  [3, 'out-packet-share', 'Packet share out', ratio(sent, packets)],
  [4, 'loss', 'Interface loss', ratio(plus(inLost, outLost), plus(received, offered))],
  [5, 'in-octets', 'Octets in', meanOf('inBps', 1 / 8), 'octets/s'],
  [6, 'out-octets', 'Octets out', meanOf('outBps', 1 / 8), 'octets/s'],
  [null, 'in-octet-share', 'Octet share in', ratio(sumOf('inBps'), bits)],
  [7, 'non-unicast', 'Broadcast and multicast', ratio(sumOf('nonUnicastPps'), goodPackets)],
  [8, 'system-in', 'IP packets in', meanOf('ipInReceivesPps'), 'packets/s'],
  [9, 'system-out', 'IP packets out', meanOf('ipOutRequestsPps'), 'packets/s'],
  [null, 'system-in-share', 'IP packet share in', ratio(ipIn, ipPackets)],
  [10, 'system-in-loss', 'IP loss in', ratio(sumOf('ipInLostPps'), ipIn)],
  [11, 'system-out-loss', 'IP loss out', ratio(sumOf('ipOutLostPps'), ipLeaving)],
  [
    12,
    'resource-load',
    'Discards for lack of resources',
    ratio(sumOf('ipDiscardedPps'), ipPackets),
  ],
  [13, 'forwarding', 'Forwarded', ratio(sumOf('ipRoutedPps'), ipIn)],
  [14, 'bad-packets', 'Bad packets against good', ratio(badPackets, goodPackets)],
  [15, 'routing-failure', 'Routing failures', ratio(sumOf('ipNoRoutePps'), ipLeaving)],
  [16, 'management', 'SNMP traffic', ratio(sumOf('managementPps'), ipPackets)],
];

export const ITEMS: readonly Item[] = TABLE.map(
  ([code, name, title, formula, unit = 'percent']) => ({ code, name, title, unit, formula }),
);

/** Four decimals, and null for what is unknown or a share of nothing. */
export function figure(value: number): number | null {
  return Number.isFinite(value) ? Number(value.toFixed(4)) : null;
}
