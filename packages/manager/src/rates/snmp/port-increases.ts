import type { Span } from './baseline.ts';
import { at, type Cells, cellsFrom, cellsOf, orElse } from './values.ts';

const WRAP_BITS = 8 * 2 ** 32;
/** Leeway over the line rate for a wrap, since the span is not exact. */
const LINE_RATE_SLACK = 1.5;

export function couldWrapTwice(speedBps: number, seconds: number): boolean {
  return speedBps * seconds >= WRAP_BITS;
}

/**
 * Reads 32-bit octets. They are unknown over a gap that could hide a wrap, and where a wrap would
 * mean more than the line can carry: that is a cleared counter.
 */
export function narrowOctets(span: Span, name: string, speeds: Cells): Cells {
  const wrapped = span.wrapped.get(name);
  const increases = cellsOf(span.columns, name);
  return cellsFrom(increases.length, (row) => {
    const octets = at(increases, row);
    if (span.isLong && couldWrapTwice(at(speeds, row), span.seconds)) return NaN;
    const maxOctets = (LINE_RATE_SLACK * at(speeds, row) * span.seconds) / 8;
    return wrapped?.has(row) && octets > maxOctets ? NaN : octets;
  });
}

/** The 64-bit counter, unless it is absent or stuck while the 32-bit one moves. */
function widest(wide: Cells, narrow: Cells): Cells {
  if (narrow.length === 0) return wide;
  return cellsFrom(narrow.length, (row) => at(wide, row) || orElse(at(narrow, row), at(wide, row)));
}

/** What the ports counted in one direction. */
export interface Direction {
  wideOctets: Cells;
  octets: Cells;
  unicast: Cells;
  multicast: Cells;
  broadcast: Cells;
  nonUnicast: Cells;
  errors: Cells;
  discards: Cells;
  unknownProtocols: Cells;
}

export function direction(span: Span, way: 'in' | 'out', speeds: Cells): Direction {
  const column = (name: string): Cells => cellsOf(span.columns, way + name);
  const either = (name: string): Cells => widest(column(name), column(`${name}32`));
  const [multicast, broadcast] = [either('Multicast'), either('Broadcast')];
  const nonUnicast = cellsFrom(multicast.length, (row) => at(multicast, row) + at(broadcast, row));
  return {
    wideOctets: column('Octets'),
    octets: widest(column('Octets'), narrowOctets(span, `${way}Octets32`, speeds)),
    unicast: either('Unicast'),
    multicast,
    broadcast,
    nonUnicast: widest(nonUnicast, column('NonUnicast32')),
    errors: column('Errors'),
    discards: column('Discards'),
    unknownProtocols: column('UnknownProtocols'),
  };
}
