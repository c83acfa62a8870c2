/**
 * The manager's hottest path. Each value is tested (NaN fails) and stored under a literal name,
 * because building objects from computed keys is much slower.
 */
import type { Span } from './baseline.ts';
import type { Columns } from './counters.ts';
import { couldWrapTwice, type Direction, direction } from './port-increases.ts';
import { at, type Cells, cellsOf, orZero, percent, type Values } from './values.ts';

const LEVELS = ['operStatus', 'adminStatus', 'ifType', 'inLimitPps', 'outLimitPps'];
const HALF_DUPLEX = 2;
const FULL_DUPLEX = 3;
/** A frame that is given up has collided this often. */
const COLLISIONS_PER_GIVE_UP = 16;
const ETHERNET_COLUMNS = [
  'fcsErrors',
  'alignmentErrors',
  'tooLongFrames',
  'symbolErrors',
  'singleCollisions',
  'multipleCollisions',
  'excessiveCollisions',
  'lateCollisions',
] as const;

interface Counts {
  seconds: number;
  input: Direction;
  output: Direction;
  ethernet: Record<(typeof ETHERNET_COLUMNS)[number], Cells>;
}

const packetsOf = ({ unicast, nonUnicast }: Direction, row: number): number =>
  at(unicast, row) + orZero(at(nonUnicast, row));

const lostOf = ({ errors, discards, unknownProtocols }: Direction, row: number): number =>
  at(errors, row) + orZero(at(discards, row)) + orZero(at(unknownProtocols, row));

/** Parameters 1 and 2 of Ahn and Chung: utilisation and octet rates. */
function addTraffic(values: Values, { input, output, seconds }: Counts, row: number): void {
  const speedBps = values.speedBps ?? NaN;
  const inBps = (8 * at(input.octets, row)) / seconds;
  const outBps = (8 * at(output.octets, row)) / seconds;
  const busyBps = values.halfDuplex === 1 ? inBps + outBps : Math.max(inBps, outBps);
  if (inBps >= 0) values.inBps = inBps;
  if (outBps >= 0) values.outBps = outBps;
  if (inBps + outBps > 0) values.inOctetSharePercent = percent(inBps, inBps + outBps);
  if (!(speedBps > 0)) return;
  if (inBps >= 0) values.inUtilizationPercent = percent(inBps, speedBps);
  if (outBps >= 0) values.outUtilizationPercent = percent(outBps, speedBps);
  if (busyBps >= 0) values.utilizationPercent = percent(busyBps, speedBps);
  const isNarrow = inBps >= 0 && at(input.wideOctets, row) !== at(input.octets, row);
  if (isNarrow && couldWrapTwice(speedBps, seconds)) values.uncertain = 1;
}

/** Packet rates, and parameter 4: the non-unicast ratios. */
function addPackets(values: Values, { input, output, seconds }: Counts, row: number): void {
  const [delivered, sent] = [packetsOf(input, row), packetsOf(output, row)];
  const [inOther, outOther] = [at(input.nonUnicast, row), at(output.nonUnicast, row)];
  if (delivered >= 0) values.inPps = delivered / seconds;
  if (sent >= 0) values.outPps = sent / seconds;
  if (at(input.broadcast, row) >= 0) values.inBroadcastPps = at(input.broadcast, row) / seconds;
  if (at(input.multicast, row) >= 0) values.inMulticastPps = at(input.multicast, row) / seconds;
  if (at(output.broadcast, row) >= 0) values.outBroadcastPps = at(output.broadcast, row) / seconds;
  if (at(output.multicast, row) >= 0) values.outMulticastPps = at(output.multicast, row) / seconds;
  if (inOther >= 0 && delivered > 0) values.inNonUnicastPercent = percent(inOther, delivered);
  if (outOther >= 0 && sent > 0) values.outNonUnicastPercent = percent(outOther, sent);
  const bothWays = percent(inOther + outOther, delivered + sent);
  if (bothWays >= 0) values.nonUnicastPercent = bothWays;
}

/** Parameters 3, 5 and 6: packet shares, loss and receive errors. */
function addLosses(values: Values, { input, output, seconds }: Counts, row: number): void {
  const [inErrors, outErrors] = [at(input.errors, row), at(output.errors, row)];
  const [inDiscards, outDiscards] = [at(input.discards, row), at(output.discards, row)];
  const [inLost, outLost] = [lostOf(input, row), lostOf(output, row)];
  const received = packetsOf(input, row) + orZero(inLost);
  // The MIB counts lost packets as sent. Linux and most switches do not, and may lose more.
  const sent = Math.max(packetsOf(output, row), orZero(outLost), orZero(outDiscards));
  if (inErrors >= 0) values.inErrorsPps = inErrors / seconds;
  if (outErrors >= 0) values.outErrorsPps = outErrors / seconds;
  if (inDiscards >= 0) values.inDiscardsPps = inDiscards / seconds;
  if (outDiscards >= 0) values.outDiscardsPps = outDiscards / seconds;
  if (received > 0 && inErrors >= 0) {
    values.inLossPercent = percent(inLost, received);
    values.inErrorPercent = percent(inErrors, received);
  }
  if (sent > 0 && outErrors >= 0) {
    values.outLossPercent = percent(outLost, sent);
    values.outErrorPercent = percent(outErrors, sent);
  }
  if (sent > 0 && outDiscards >= 0) values.outDiscardPercent = percent(outDiscards, sent);
  if (!(received + sent > 0)) return;
  values.inPacketSharePercent = percent(received, received + sent);
  if (inLost + outLost >= 0) values.lossPercent = percent(inLost + outLost, received + sent);
}

function addEthernet(values: Values, counts: Counts, row: number): void {
  const { input, output, ethernet, seconds } = counts;
  const [fcs, alignment] = [at(ethernet.fcsErrors, row), at(ethernet.alignmentErrors, row)];
  const [tooLong, symbol] = [at(ethernet.tooLongFrames, row), at(ethernet.symbolErrors, row)];
  const late = at(ethernet.lateCollisions, row);
  const collisions =
    at(ethernet.singleCollisions, row) +
    2 * orZero(at(ethernet.multipleCollisions, row)) +
    COLLISIONS_PER_GIVE_UP * orZero(at(ethernet.excessiveCollisions, row));
  const attempts = packetsOf(input, row) + packetsOf(output, row) + collisions;
  if (fcs >= 0) values.fcsErrorsPps = fcs / seconds;
  if (alignment >= 0) values.alignmentErrorsPps = alignment / seconds;
  if (tooLong >= 0) values.tooLongPps = tooLong / seconds;
  if (symbol >= 0) values.symbolErrorsPps = symbol / seconds;
  if (late >= 0) values.lateCollisionsPps = late / seconds;
  if (attempts > 0) values.collisionPercent = percent(collisions, attempts);
}

function countsOf(span: Span, speeds: Cells): Counts {
  const ethernet = ETHERNET_COLUMNS.map((name) => [name, cellsOf(span.columns, name)]);
  return {
    seconds: span.seconds,
    input: direction(span, 'in', speeds),
    output: direction(span, 'out', speeds),
    ethernet: Object.fromEntries(ethernet),
  };
}

/** The values of each row of table `interface`. */
export function interfaceValues(
  gauges: Columns,
  span: Span | undefined,
  speeds: Cells,
): (row: number) => Values {
  const levels = [...gauges].filter(([name]) => LEVELS.includes(name));
  const duplex = cellsOf(gauges, 'duplex');
  const counts = span && countsOf(span, speeds);
  return (row) => {
    const values: Values = {};
    for (const [name, cells] of levels) if (at(cells, row) >= 0) values[name] = at(cells, row);
    if (at(speeds, row) > 0) values.speedBps = at(speeds, row);
    if (at(duplex, row) === HALF_DUPLEX) values.halfDuplex = 1;
    if (at(duplex, row) === FULL_DUPLEX) values.halfDuplex = 0;
    if (!counts) return values;
    addTraffic(values, counts, row);
    addPackets(values, counts, row);
    addLosses(values, counts, row);
    addEthernet(values, counts, row);
    if ((values.inBps ?? values.inPps) !== undefined) values.seconds = counts.seconds;
    return values;
  };
}
