import type { Sample } from '../../pipeline/sample.ts';
import type { Span } from './baseline.ts';
import type { Columns } from './counters.ts';
import { couldWrapTwice, type Direction, direction } from './port-increases.ts';
import { at, type Cells, cellsOf, orZero, percent } from './values.ts';

const LEVELS = [
  'operStatus',
  'adminStatus',
  'ifType',
  'inLimitPps',
  'outLimitPps',
  'duplex',
] as const;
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

const NO_SPAN: Span = { columns: new Map(), wrapped: new Map(), seconds: NaN, isLong: false };

/** One poll's table of ports, column by column. */
interface Ports {
  seconds: number;
  speeds: Cells;
  levels: Record<(typeof LEVELS)[number], Cells>;
  input: Direction;
  output: Direction;
  ethernet: Record<(typeof ETHERNET_COLUMNS)[number], Cells>;
}

const given = (value: number): number | undefined => (value >= 0 ? value : undefined);

const packetsOf = ({ unicast, nonUnicast }: Direction, row: number): number =>
  at(unicast, row) + orZero(at(nonUnicast, row));

const lostOf = ({ errors, discards, unknownProtocols }: Direction, row: number): number =>
  at(errors, row) + orZero(at(discards, row)) + orZero(at(unknownProtocols, row));

const collisionsOf = (ethernet: Ports['ethernet'], row: number): number =>
  at(ethernet.singleCollisions, row) +
  2 * orZero(at(ethernet.multipleCollisions, row)) +
  COLLISIONS_PER_GIVE_UP * orZero(at(ethernet.excessiveCollisions, row));

/**
 * Parameters 1 to 6 of Ahn and Chung, and the rates behind them. This is the manager's hottest
 * path. One literal with every name is far cheaper to build and to read than objects of many shapes.
 */
function valuesOf(ports: Ports, row: number): Sample['values'] {
  const { seconds, levels, input, output, ethernet } = ports;
  const speedBps = at(ports.speeds, row);
  const duplex = at(levels.duplex, row);
  const isHalfDuplex = duplex === HALF_DUPLEX;
  const inBps = (8 * at(input.octets, row)) / seconds;
  const outBps = (8 * at(output.octets, row)) / seconds;
  const busyBps = isHalfDuplex ? inBps + outBps : Math.max(inBps, outBps);
  const isNarrow = inBps >= 0 && at(input.wideOctets, row) !== at(input.octets, row);

  const [delivered, transmitted] = [packetsOf(input, row), packetsOf(output, row)];
  const [inOther, outOther] = [at(input.nonUnicast, row), at(output.nonUnicast, row)];
  const [inErrors, outErrors] = [at(input.errors, row), at(output.errors, row)];
  const [inLost, outLost] = [lostOf(input, row), lostOf(output, row)];
  const outDiscards = at(output.discards, row);
  const received = delivered + orZero(inLost);
  // The MIB counts lost packets as sent. Linux and most switches do not, and may lose more.
  const sent = Math.max(transmitted, orZero(outLost), orZero(outDiscards));
  const collisions = collisionsOf(ethernet, row);

  return {
    operStatus: given(at(levels.operStatus, row)),
    adminStatus: given(at(levels.adminStatus, row)),
    ifType: given(at(levels.ifType, row)),
    inLimitPps: given(at(levels.inLimitPps, row)),
    outLimitPps: given(at(levels.outLimitPps, row)),
    speedBps: given(speedBps),
    halfDuplex: isHalfDuplex || duplex === FULL_DUPLEX ? Number(isHalfDuplex) : undefined,
    seconds: inBps >= 0 || delivered >= 0 ? seconds : undefined,
    uncertain: isNarrow && couldWrapTwice(speedBps, seconds) ? 1 : undefined,

    inBps: given(inBps),
    outBps: given(outBps),
    inOctetSharePercent: given(percent(inBps, inBps + outBps)),
    inUtilizationPercent: given(percent(inBps, speedBps)),
    outUtilizationPercent: given(percent(outBps, speedBps)),
    utilizationPercent: given(percent(busyBps, speedBps)),

    inPps: given(delivered / seconds),
    outPps: given(transmitted / seconds),
    inBroadcastPps: given(at(input.broadcast, row) / seconds),
    inMulticastPps: given(at(input.multicast, row) / seconds),
    outBroadcastPps: given(at(output.broadcast, row) / seconds),
    outMulticastPps: given(at(output.multicast, row) / seconds),
    inNonUnicastPercent: given(percent(inOther, delivered)),
    outNonUnicastPercent: given(percent(outOther, transmitted)),
    nonUnicastPercent: given(percent(inOther + outOther, delivered + transmitted)),
    inPacketSharePercent: given(percent(received, received + sent)),

    inErrorsPps: given(inErrors / seconds),
    outErrorsPps: given(outErrors / seconds),
    inDiscardsPps: given(at(input.discards, row) / seconds),
    outDiscardsPps: given(outDiscards / seconds),
    inErrorPercent: given(percent(inErrors, received)),
    outErrorPercent: given(percent(outErrors, sent)),
    outDiscardPercent: given(percent(outDiscards, sent)),
    inLossPercent: given(percent(inLost, received)),
    outLossPercent: given(percent(outLost, sent)),
    lossPercent: given(percent(inLost + outLost, received + sent)),

    fcsErrorsPps: given(at(ethernet.fcsErrors, row) / seconds),
    alignmentErrorsPps: given(at(ethernet.alignmentErrors, row) / seconds),
    tooLongPps: given(at(ethernet.tooLongFrames, row) / seconds),
    symbolErrorsPps: given(at(ethernet.symbolErrors, row) / seconds),
    lateCollisionsPps: given(at(ethernet.lateCollisions, row) / seconds),
    collisionPercent: given(percent(collisions, delivered + transmitted + collisions)),
  };
}

function pick<Name extends string>(columns: Columns, names: readonly Name[]): Record<Name, Cells> {
  const picked = {} as Record<Name, Cells>;
  for (const name of names) picked[name] = cellsOf(columns, name);
  return picked;
}

/** The values of each row of table `interface`. */
export function interfaceValues(
  gauges: Columns,
  speeds: Cells,
  span: Span = NO_SPAN,
): (row: number) => Sample['values'] {
  const ports: Ports = {
    seconds: span.seconds,
    speeds,
    levels: pick(gauges, LEVELS),
    input: direction(span, 'in', speeds),
    output: direction(span, 'out', speeds),
    ethernet: pick(span.columns, ETHERNET_COLUMNS),
  };
  return (row) => valuesOf(ports, row);
}
