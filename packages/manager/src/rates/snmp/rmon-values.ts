import { known } from '../../pipeline/sample.ts';
import type { Span } from './baseline.ts';
import { couldWrapTwice, narrowOctets } from './port-increases.ts';
import { at, type Cells, cellsOf, orZero, percent, type Values } from './values.ts';

/** The gap between frames and the preamble, which RMON's octets leave out. */
const OVERHEAD_BITS_PER_FRAME = 96 + 64;

export function rmonSegmentValues(span: Span, speeds: Cells): (row: number) => Values {
  const { columns, seconds } = span;
  const octets = narrowOctets(span, 'octets', speeds);
  return (row) => {
    const increase = (name: string): number => at(cellsOf(columns, name), row);
    const packets = increase('packets');
    const collisions = increase('collisions');
    const oversize = increase('oversize');
    const damaged =
      increase('crcErrors') +
      orZero(increase('undersize')) +
      orZero(increase('fragments')) +
      orZero(increase('jabbers'));
    const wireBits = packets * OVERHEAD_BITS_PER_FRAME + 8 * at(octets, row);
    return known({
      pps: packets / seconds,
      bps: (8 * at(octets, row)) / seconds,
      speedBps: at(speeds, row),
      utilizationPercent: percent(wireBits / seconds, at(speeds, row)),
      broadcastPps: increase('broadcast') / seconds,
      multicastPps: increase('multicast') / seconds,
      collisionsPps: collisions / seconds,
      collisionPercent: percent(collisions, packets + collisions),
      errorsPps: (damaged + orZero(oversize)) / seconds,
      errorPercent: percent(damaged + orZero(oversize), packets),
      damagedPercent: percent(damaged, packets),
      oversizePps: oversize / seconds,
      uncertain: couldWrapTwice(at(speeds, row), seconds) ? 1 : NaN,
      seconds: packets >= 0 ? seconds : NaN,
    });
  };
}

export function rmonHostValues({ columns, seconds }: Span): (row: number) => Values {
  return (row) => {
    const increase = (name: string): number => at(cellsOf(columns, name), row);
    const packets = increase('outPackets');
    const broadcast = increase('outBroadcast');
    const multicast = increase('outMulticast');
    const errors = increase('outErrors');
    return known({
      outPps: packets / seconds,
      outBps: (8 * increase('outOctets')) / seconds,
      outBroadcastPps: broadcast / seconds,
      outMulticastPps: multicast / seconds,
      outErrorsPps: errors / seconds,
      broadcastPercent: percent(broadcast, packets),
      multicastPercent: percent(multicast, packets),
      errorPercent: percent(errors, packets),
      unicastPercent: percent(Math.max(0, packets - broadcast - multicast - errors), packets),
      seconds: packets >= 0 ? seconds : NaN,
    });
  };
}
