import { type Bucket, bucketAt } from './buckets.ts';
import type { Column, ColumnPart, Frame, Row } from './frame.ts';
import { decodeFrame, encodeFrame } from './frame-codec.ts';
import { RowSums } from './row-sums.ts';

const SAVED_PARTS: readonly ColumnPart[] = ['mean', 'max', 'low', 'high'];

/** A step that is still being filled. `fromMs` and `toMs` span the data in it. */
interface OpenStep extends Bucket {
  fromMs: number;
  toMs: number;
  sums: RowSums;
}

export interface SavedRollUp {
  zone: string;
  lastMs: number;
  steps: (Bucket & { stepMs: number; frame: Uint8Array })[];
}

/** Takes a finished frame of the roll-up tier with this index. */
export type CloseStep = (tier: number, frame: Frame) => void;

/** A raw row covers the `seconds` before its frame's end. This is the share of it before a time. */
function shareBefore(timeMs: number, row: Row, { toMs }: Frame): number {
  return Math.min(1, Math.max(0, 1 - (toMs - timeMs) / (1_000 * row.seconds)));
}

const whole = (): number => 1;

/**
 * The open steps of one group. Samples fill the finest, and each finished step fills the next.
 * Late data makes a further frame for an earlier step, which readers add to the first.
 */
export class RollUp {
  zone = 'UTC';
  lastMs = 0;
  readonly #stepsMs: readonly number[];
  readonly #columns: readonly Column[];
  readonly #open: (OpenStep | undefined)[] = [];

  /** `columns` is the group's own list, and grows with it. */
  constructor(stepsMs: readonly number[], columns: readonly Column[], saved?: SavedRollUp) {
    this.#stepsMs = stepsMs;
    this.#columns = columns;
    if (saved) this.#restore(saved);
  }

  /** A sample that spans several steps is divided among them by time. */
  add(frame: Frame, close: CloseStep): void {
    this.lastMs = Math.max(this.lastMs, frame.toMs);
    const current = this.#open[0];
    // Timers jitter, so a sample may reach a little into the step before; that stays closed.
    const continues = current !== undefined && frame.toMs > current.startMs;
    let doneMs = Number.NEGATIVE_INFINITY;
    let fromMs = continues ? Math.max(frame.fromMs, current.startMs) : frame.fromMs;
    while (doneMs < frame.toMs) {
      const step = this.#stepAt(0, fromMs, close);
      const toMs = Math.min(step.endMs, frame.toMs);
      const sinceMs = doneMs;
      const shareOf = (row: Row): number =>
        shareBefore(toMs, row, frame) - shareBefore(sinceMs, row, frame);
      step.sums.add(frame.rows, shareOf);
      step.fromMs = Math.min(step.fromMs, fromMs);
      step.toMs = Math.max(step.toMs, toMs);
      doneMs = fromMs = toMs;
    }
  }

  /** Finishes the steps that ended before `timeMs`, and says whether there were any. */
  closeBefore(timeMs: number, close: CloseStep): boolean {
    let hasClosed = false;
    for (let tier = 0; tier < this.#stepsMs.length; tier++) {
      if ((this.#open[tier]?.endMs ?? Infinity) > timeMs) continue;
      this.#close(tier, close);
      hasClosed = true;
    }
    return hasClosed;
  }

  save(): SavedRollUp {
    const steps = this.#stepsMs.flatMap((stepMs, tier) => {
      const step = this.#open[tier];
      if (step === undefined) return [];
      const frame = encodeFrame(frameOf(step), this.#columns, SAVED_PARTS);
      return { stepMs, startMs: step.startMs, endMs: step.endMs, frame };
    });
    return { zone: this.zone, lastMs: this.lastMs, steps };
  }

  #restore({ zone, lastMs, steps }: SavedRollUp): void {
    this.zone = zone;
    this.lastMs = lastMs;
    for (const { stepMs, startMs, endMs, frame } of steps) {
      const tier = this.#stepsMs.indexOf(stepMs);
      if (tier < 0) continue;
      const { fromMs, toMs, rows } = decodeFrame(Buffer.from(frame), this.#columns);
      const step = { startMs, endMs, fromMs, toMs, sums: new RowSums(this.#columns) };
      step.sums.add(rows, whole);
      this.#open[tier] = step;
    }
  }

  #stepAt(tier: number, timeMs: number, close: CloseStep): OpenStep {
    const current = this.#open[tier];
    if (current && timeMs >= current.startMs && timeMs < current.endMs) return current;
    if (current) this.#close(tier, close);
    const { startMs, endMs } = bucketAt(timeMs, this.#stepsMs[tier] as number, this.zone);
    const step = { startMs, endMs, fromMs: timeMs, toMs: timeMs, sums: new RowSums(this.#columns) };
    this.#open[tier] = step;
    return step;
  }

  #close(tier: number, close: CloseStep): void {
    const frame = frameOf(this.#open[tier] as OpenStep);
    this.#open[tier] = undefined;
    close(tier, frame);
    if (tier + 1 === this.#stepsMs.length) return;
    const coarser = this.#stepAt(tier + 1, frame.fromMs, close);
    coarser.sums.add(frame.rows, whole);
    coarser.fromMs = Math.min(coarser.fromMs, frame.fromMs);
    coarser.toMs = Math.max(coarser.toMs, frame.toMs);
  }
}

function frameOf({ fromMs, toMs, sums }: OpenStep): Frame {
  return { fromMs, toMs, rows: sums.rows() };
}
