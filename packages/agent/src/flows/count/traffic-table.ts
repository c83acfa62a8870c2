import { FLAG } from '../packet/packet.ts';
import { NO_ROW, RowTable } from './row-table.ts';
import { leaders, type Traffic } from './traffic.ts';

const COLUMN = {
  packets: 0,
  bytes: 1,
  broadcast: 2,
  broadcastBytes: 3,
  multicast: 4,
  multicastBytes: 5,
} as const;
const RANKED_COLUMNS = [COLUMN.packets, COLUMN.bytes, COLUMN.broadcast, COLUMN.multicast];
const MEDIAN_SAMPLES = 101;

/** The traffic of one flow, and the flags of its key. */
export interface FlowAmount {
  flags: number;
  packets: number;
  bytes: number;
}

/**
 * Traffic by key. When full, it forgets its lighter half, so that a heavy sender finds room
 * however late it comes. A row's figures are then lower bounds.
 */
export class TrafficTable {
  readonly rows: RowTable;
  /** Packets in the rows that were forgotten. */
  overflow = 0;

  constructor(keyWords: number, maxRows: number) {
    this.rows = new RowTable(keyWords, Object.keys(COLUMN).length, maxRows);
  }

  add(key: Int32Array, { flags, packets, bytes }: FlowAmount): void {
    const rows = this.rows;
    let row = rows.findOrAdd(key, 0);
    if (row === NO_ROW) {
      this.forgetLighterHalf();
      row = rows.findOrAdd(key, 0);
    }
    rows.increase(row, COLUMN.packets, packets);
    rows.increase(row, COLUMN.bytes, bytes);
    if (flags & FLAG.broadcast) {
      rows.increase(row, COLUMN.broadcast, packets);
      rows.increase(row, COLUMN.broadcastBytes, bytes);
    } else if (flags & FLAG.multicast) {
      rows.increase(row, COLUMN.multicast, packets);
      rows.increase(row, COLUMN.multicastBytes, bytes);
    }
  }

  amount(row: number, name: keyof Traffic): number {
    return this.rows.get(row, COLUMN[name]);
  }

  traffic(row: number): Traffic {
    return {
      packets: this.amount(row, 'packets'),
      bytes: this.amount(row, 'bytes'),
      broadcast: this.amount(row, 'broadcast'),
      broadcastBytes: this.amount(row, 'broadcastBytes'),
      multicast: this.amount(row, 'multicast'),
      multicastBytes: this.amount(row, 'multicastBytes'),
    };
  }

  allRows(): number[] {
    const all: number[] = new Array(this.rows.size);
    for (let row = 0; row < all.length; row++) all[row] = row;
    return all;
  }

  /** The rows that are among the first `count` in any measure, most packets first. */
  leaders(count: number, among: readonly number[] = this.allRows()): number[] {
    return leaders(among, count, (row, measure) => this.amount(row, measure));
  }

  clear(): void {
    this.rows.clear();
    this.overflow = 0;
  }

  private forgetLighterHalf(): void {
    const rows = this.rows;
    const weights = this.weights();
    const sample = new Float64Array(MEDIAN_SAMPLES).map(
      (_, index) => weights[Math.floor((index * rows.size) / MEDIAN_SAMPLES)] as number,
    );
    const median = sample.sort()[MEDIAN_SAMPLES >> 1] as number;
    rows.retain((row) => {
      if ((weights[row] as number) > median) return true;
      this.overflow += rows.get(row, COLUMN.packets);
      return false;
    });
  }

  /** A row weighs the sum of its shares in all measures, so that no measure's leader is lost. */
  private weights(): Float64Array {
    const rows = this.rows;
    if (sharedWeights.length < rows.size) sharedWeights = new Float64Array(rows.size);
    const weights = sharedWeights.fill(0);
    for (const column of RANKED_COLUMNS) {
      let total = 0;
      for (let row = 0; row < rows.size; row++) total += rows.get(row, column);
      if (total === 0) continue;
      for (let row = 0; row < rows.size; row++) {
        weights[row] = (weights[row] as number) + rows.get(row, column) / total;
      }
    }
    return weights;
  }
}

/** Reused, as a flood makes tables forget hundreds of times a second. */
let sharedWeights = new Float64Array(0);
