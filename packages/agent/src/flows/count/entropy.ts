import type { FeatureEntropy } from '@netverdict/proto';
import { FLAG, KEY } from '../packet/packet.ts';
import { hashWords, NO_ROW, RowTable } from './row-table.ts';
import type { FlowAmount } from './traffic-table.ts';

const BINS = 65_536;
const ADDRESS_WORDS = 4;

type Spread = Omit<FeatureEntropy, 'feature'>;

/** H = log2 S - (sum of n log2 n) / S, over `length` counts n that add up to S. */
function spreadOf(length: number, countAt: (index: number) => number): Spread {
  let packets = 0;
  let distinct = 0;
  let weightedLogs = 0;
  for (let index = 0; index < length; index++) {
    const count = countAt(index);
    if (count === 0) continue;
    packets += count;
    distinct++;
    weightedLogs += count * Math.log2(count);
  }
  const bits = distinct > 1 ? Math.max(0, Math.log2(packets) - weightedLogs / packets) : 0;
  return { bits, distinct, packets, approximate: false };
}

class BinHistogram {
  private readonly bins = new Float64Array(BINS);
  private readonly used = new Uint16Array(BINS);
  private usedCount = 0;

  add(bin: number, packets: number): void {
    const before = this.bins[bin] as number;
    if (before === 0 && packets > 0) this.used[this.usedCount++] = bin;
    this.bins[bin] = before + packets;
  }

  take(): Spread {
    const used = this.used.subarray(0, this.usedCount);
    const spread = spreadOf(used.length, (index) => this.bins[used[index] as number] as number);
    for (const bin of used) this.bins[bin] = 0;
    this.usedCount = 0;
    return spread;
  }
}

/** Exact up to 65,536 addresses. Beyond that they are folded into as many bins by a keyed hash. */
class AddressHistogram {
  private readonly exact = new RowTable(ADDRESS_WORDS, 1, BINS);
  private readonly folded = new BinHistogram();
  private isFolded = false;

  add(words: Int32Array, at: number, packets: number): void {
    if (!this.isFolded) {
      const row = this.exact.findOrAdd(words, at);
      if (row !== NO_ROW) {
        this.exact.increase(row, 0, packets);
        return;
      }
      this.fold();
    }
    this.folded.add(hashWords(words, at, ADDRESS_WORDS) & (BINS - 1), packets);
  }

  take(): Spread {
    const spread = this.isFolded
      ? { ...this.folded.take(), approximate: true }
      : spreadOf(this.exact.size, (row) => this.exact.get(row, 0));
    this.exact.clear();
    this.isFolded = false;
    return spread;
  }

  private fold(): void {
    this.isFolded = true;
    for (let row = 0; row < this.exact.size; row++) {
      this.add(this.exact.words, this.exact.keyAt(row), this.exact.get(row, 0));
    }
  }
}

/**
 * How packets spread over addresses and ports, after Lucena and Moura, "Análise dos Estimadores
 * EWMA e Holt-Winters para Detecção de Anomalias em Tráfego IP a partir de Medidas de Entropia".
 */
export class TrafficEntropy {
  private readonly srcIp = new AddressHistogram();
  private readonly dstIp = new AddressHistogram();
  private readonly srcPort = new BinHistogram();
  private readonly dstPort = new BinHistogram();

  add(flow: Int32Array, at: number, { flags, packets }: FlowAmount): void {
    if (!(flags & FLAG.isIp)) return;
    this.srcIp.add(flow, at + KEY.source, packets);
    this.dstIp.add(flow, at + KEY.destination, packets);
    if (!(flags & FLAG.hasPorts) || flags & FLAG.laterFragment) return;
    const ports = flow[at + KEY.ports] as number;
    this.srcPort.add(ports >>> 16, packets);
    this.dstPort.add(ports & 0xffff, packets);
  }

  /** Empties the histograms. A feature that no packet had is left out. */
  take(): FeatureEntropy[] {
    const features = ['srcIp', 'dstIp', 'srcPort', 'dstPort'] as const;
    return features
      .map((feature) => ({ feature, ...this[feature].take() }))
      .filter((entropy) => entropy.packets > 0);
  }
}
