import { BoundedMap } from '../bounded-map.ts';
import type { Datagram } from './flow-record.ts';

const MAX_STREAMS = 4_096;
/** Many exporters number wrongly, so a gap counts only after a run that was numbered right. */
const TRUSTED_RUN = 8;
/** A larger gap is a restart. */
const MAX_LOST_DATAGRAMS = 1_000;

/** Notices lost datagrams by their sequence numbers. */
export class SequenceWatch {
  private readonly streams = new BoundedMap<string, { next: number; run: number }>(MAX_STREAMS);

  /** About how many datagrams of this size went missing just before this one. */
  lostBefore(datagram: Datagram, exporter: string): number {
    const key = `${exporter} ${datagram.protocol} ${datagram.domain}`;
    const { next, run } = this.streams.get(key) ?? { next: datagram.sequence, run: 0 };
    const gap = (datagram.sequence - next) | 0;
    const lost = Math.round(gap / Math.max(1, datagram.sequenceStep));
    const isLoss = run >= TRUSTED_RUN && lost > 0 && lost <= MAX_LOST_DATAGRAMS;
    const inOrder = (gap === 0 || isLoss) && datagram.setsWithoutTemplate === 0;
    this.streams.set(key, {
      next: datagram.sequence + datagram.sequenceStep,
      run: inOrder ? run + 1 : 0,
    });
    return isLoss ? lost : 0;
  }
}
