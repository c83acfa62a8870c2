import type { Span } from './baseline.ts';
import type { Columns } from './counters.ts';
import { type Cell, cellsOf, known, orElse, orZero, percent, type Values } from './values.ts';

const HALF_DUPLEX = 2;
const FULL_DUPLEX = 3;
const WRAP_BITS = 8 * 2 ** 32;
/** Leeway over the line rate for a wrap, since the span is not exact. */
const LINE_RATE_SLACK = 1.5;
/** A frame that is given up has collided this often. */
const COLLISIONS_PER_GIVE_UP = 16;

export function couldWrapTwice(speedBps: number, seconds: number): boolean {
  return speedBps * seconds >= WRAP_BITS;
}

/**
 * Reads 32-bit octets. They are unknown over a gap that could hide a wrap, and where a wrap would
 * mean more than the line can carry: that is a cleared counter.
 */
export function narrowOctets(span: Span, name: string, speed: Cell): Cell {
  const octets = cellsOf(span.columns, name);
  const wrapped = span.wrapped.get(name);
  return (row) => {
    if (span.isLong && couldWrapTwice(speed(row), span.seconds)) return NaN;
    const maxOctets = (LINE_RATE_SLACK * speed(row) * span.seconds) / 8;
    return wrapped?.has(row) && octets(row) > maxOctets ? NaN : octets(row);
  };
}

/** The 64-bit counter, unless it is absent or stuck while the 32-bit one moves. */
function widest(wide: Cell, narrow: Cell): Cell {
  return (row) => wide(row) || orElse(narrow(row), wide(row));
}

/** One direction's increases. */
function direction(span: Span, way: 'in' | 'out', speed: Cell): Record<Measure, Cell> {
  const column = (name: string): Cell => cellsOf(span.columns, way + name);
  const either = (name: string): Cell => widest(column(name), column(`${name}32`));
  const [multicast, broadcast] = [either('Multicast'), either('Broadcast')];
  const oldNonUnicast = column('NonUnicast32');
  return {
    wideOctets: column('Octets'),
    octets: widest(column('Octets'), narrowOctets(span, `${way}Octets32`, speed)),
    unicast: either('Unicast'),
    multicast,
    broadcast,
    nonUnicast: widest((row) => multicast(row) + broadcast(row), oldNonUnicast),
    errors: column('Errors'),
    discards: column('Discards'),
  };
}

type Measure =
  | 'wideOctets'
  | 'octets'
  | 'unicast'
  | 'multicast'
  | 'broadcast'
  | 'nonUnicast'
  | 'errors'
  | 'discards';

type AddRates = (row: number, values: Values) => void;

/** Parameters 1 and 2 of Ahn and Chung: utilisation and octet rates. */
function octetRates(span: Span, speed: Cell): AddRates {
  const [input, output] = [direction(span, 'in', speed), direction(span, 'out', speed)];
  return (row, values) => {
    const inBps = (8 * input.octets(row)) / span.seconds;
    const outBps = (8 * output.octets(row)) / span.seconds;
    const speedBps = speed(row);
    const busyBps = values.halfDuplex === 1 ? inBps + outBps : Math.max(inBps, outBps);
    values.inBps = inBps;
    values.outBps = outBps;
    values.inUtilizationPercent = percent(inBps, speedBps);
    values.outUtilizationPercent = percent(outBps, speedBps);
    values.utilizationPercent = percent(busyBps, speedBps);
    values.inOctetSharePercent = percent(inBps, inBps + outBps);
    const isNarrow = inBps >= 0 && input.wideOctets(row) !== input.octets(row);
    values.uncertain = isNarrow && couldWrapTwice(speedBps, span.seconds) ? 1 : NaN;
  };
}

/** Parameters 3 to 6: packet shares, non-unicast ratios, loss and receive errors. */
function packetRates(span: Span, speed: Cell): AddRates {
  const [input, output] = [direction(span, 'in', speed), direction(span, 'out', speed)];
  const unknownProtocols = cellsOf(span.columns, 'inUnknownProtocols');
  const { seconds } = span;
  return (row, values) => {
    const inNonUnicast = input.nonUnicast(row);
    const outNonUnicast = output.nonUnicast(row);
    const inErrors = input.errors(row);
    const outDiscards = output.discards(row);
    const delivered = input.unicast(row) + orZero(inNonUnicast);
    const inLost = inErrors + orZero(input.discards(row)) + orZero(unknownProtocols(row));
    const outLost = output.errors(row) + orZero(outDiscards);
    const received = delivered + orZero(inLost);
    const sent = output.unicast(row) + orZero(outNonUnicast);
    // The MIB counts lost packets as sent. Linux and most switches do not, and may lose more.
    const offered = Math.max(sent, orZero(outLost));
    values.inPps = delivered / seconds;
    values.outPps = sent / seconds;
    values.inBroadcastPps = input.broadcast(row) / seconds;
    values.inMulticastPps = input.multicast(row) / seconds;
    values.outBroadcastPps = output.broadcast(row) / seconds;
    values.outMulticastPps = output.multicast(row) / seconds;
    values.inErrorsPps = inErrors / seconds;
    values.outErrorsPps = output.errors(row) / seconds;
    values.inDiscardsPps = input.discards(row) / seconds;
    values.outDiscardsPps = outDiscards / seconds;
    values.inPacketSharePercent = percent(received, received + sent);
    values.inNonUnicastPercent = percent(inNonUnicast, delivered);
    values.outNonUnicastPercent = percent(outNonUnicast, sent);
    values.nonUnicastPercent = percent(inNonUnicast + outNonUnicast, delivered + sent);
    values.inLossPercent = percent(inLost, received);
    values.outLossPercent = percent(outLost, offered);
    values.lossPercent = percent(inLost + outLost, received + offered);
    values.inErrorPercent = percent(inErrors, received);
    values.outErrorPercent = percent(output.errors(row), offered);
    values.outDiscardPercent = percent(outDiscards, Math.max(offered, outDiscards));
  };
}

function ethernetRates({ columns, seconds }: Span): AddRates {
  const fcs = cellsOf(columns, 'fcsErrors');
  const alignment = cellsOf(columns, 'alignmentErrors');
  const tooLong = cellsOf(columns, 'tooLongFrames');
  const symbol = cellsOf(columns, 'symbolErrors');
  const single = cellsOf(columns, 'singleCollisions');
  const multiple = cellsOf(columns, 'multipleCollisions');
  const excessive = cellsOf(columns, 'excessiveCollisions');
  const late = cellsOf(columns, 'lateCollisions');
  return (row, values) => {
    const collisions =
      single(row) + 2 * orZero(multiple(row)) + COLLISIONS_PER_GIVE_UP * orZero(excessive(row));
    const packets = ((values.inPps as number) + (values.outPps as number)) * seconds;
    values.fcsErrorsPps = fcs(row) / seconds;
    values.alignmentErrorsPps = alignment(row) / seconds;
    values.tooLongPps = tooLong(row) / seconds;
    values.symbolErrorsPps = symbol(row) / seconds;
    values.lateCollisionsPps = late(row) / seconds;
    values.collisionPercent = percent(collisions, packets + collisions);
  };
}

/** The values of each row of table `interface`. */
export function interfaceValues(
  gauges: Columns,
  span: Span | undefined,
  speed: Cell,
): (row: number) => Values {
  const operStatus = cellsOf(gauges, 'operStatus');
  const adminStatus = cellsOf(gauges, 'adminStatus');
  const ifType = cellsOf(gauges, 'ifType');
  const duplex = cellsOf(gauges, 'duplex');
  const inLimit = cellsOf(gauges, 'inLimitPps');
  const outLimit = cellsOf(gauges, 'outLimitPps');
  const parts = span
    ? [octetRates(span, speed), packetRates(span, speed), ethernetRates(span)]
    : [];
  return (row) => {
    const mode = duplex(row);
    const values: Values = {
      operStatus: operStatus(row),
      adminStatus: adminStatus(row),
      ifType: ifType(row),
      speedBps: speed(row),
      halfDuplex: mode === HALF_DUPLEX || mode === FULL_DUPLEX ? Number(mode === HALF_DUPLEX) : NaN,
      inLimitPps: inLimit(row),
      outLimitPps: outLimit(row),
    };
    for (const addRates of parts) addRates(row, values);
    const hasRates = (values.inBps ?? NaN) >= 0 || (values.inPps ?? NaN) >= 0;
    if (span && hasRates) values.seconds = span.seconds;
    return known(values);
  };
}
