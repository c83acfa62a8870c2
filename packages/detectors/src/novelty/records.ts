import { DAY_MS } from '../core/calendar.ts';
import type { Range } from '../core/method.ts';
import { blend, clamp } from '../core/numbers.ts';
import type { Departure, Reading } from './departure.ts';
import { createEnvelope, type Envelope, reach, turnBlock, widen } from './envelope.ts';
import { createRunningMedian, type RunningMedian, slideMedian } from './running-median.ts';
import { createShapes, SHAPE_SAMPLES, type Shapes, shapeDistance } from './shapes.ts';

const MEAN_SAMPLES = 4;
const MEDIAN_SAMPLES = 15;
const MIN_BLOCK_SAMPLES = 144;
/** Before a whole day was seen, a new extreme may only be the morning. */
const FIRST_DAY_MARGIN = 0.5;

interface View {
  hint: string;
  /** How far a record must be broken, as a share of the envelope's width. */
  margin: number;
  /** The samples that the view spans. */
  span: number;
}

const VALUE: View = { hint: 'new-extreme', margin: 0.04, span: 1 };
const MEAN: View = { hint: 'new-extreme', margin: 0.15, span: MEAN_SAMPLES };
const MEDIAN: View = { hint: 'level-shift', margin: 0.15, span: MEDIAN_SAMPLES };
const SEASON: View = { hint: 'unusual-for-the-hour', margin: 0.05, span: MEAN_SAMPLES };
const SHAPE: View = { hint: 'new-pattern', margin: 0.25, span: SHAPE_SAMPLES };

/** Five views of a series, each with the range that it has covered. */
export interface Records {
  value: Envelope;
  mean: Envelope;
  median: Envelope;
  season: Envelope;
  shape: Envelope;
  recentMean: number;
  recentRatio: number;
  window: RunningMedian;
  shapes: Shapes;
  blockEndMs: number;
  blockSamples: number;
}

export interface RecordRules {
  /** Samples that a view must have seen before it is heard. */
  learn: number;
  /** Scales every view's margin. */
  margin: number;
}

export function createRecords(): Records {
  return {
    value: createEnvelope(),
    mean: createEnvelope(),
    median: createEnvelope(),
    season: createEnvelope(),
    shape: createEnvelope(),
    recentMean: Number.NaN,
    recentRatio: Number.NaN,
    window: createRunningMedian(MEDIAN_SAMPLES, Number.NaN),
    shapes: createShapes(),
    blockEndMs: -Infinity,
    blockSamples: 0,
  };
}

/** Finds the view that comes closest to a new record, and learns the sample. */
export function testRecords(
  records: Records,
  reading: Reading,
  usualIsSound: boolean,
  rules: RecordRules,
): Departure {
  const { value, floor, knee } = reading;
  const { low, high, count } = records.value;
  const margin = marginOf(VALUE, records.value, floor, reading, rules);
  const limits: Range = [low - margin, high + margin];
  const strength = count < rules.learn ? 0 : reach(records.value, value, margin);
  const worst: Departure = { strength, immediate: true, hint: VALUE.hint, expected: limits };
  widen(records.value, value, reading.timeMs, VALUE.span);

  // One wild sample must not stretch the slower views, which would then miss a lasting shift.
  const tame = count < rules.learn ? value : clamp(value, low, high);
  records.recentMean = blend(records.recentMean, tame, 1 / MEAN_SAMPLES);
  if (count === 0) records.window.sorted.set(records.window.ring.fill(value));

  const test = (view: View, envelope: Envelope, seen: number, least: number): Range | undefined => {
    if (Number.isNaN(seen)) return undefined;
    const room = marginOf(view, envelope, least, reading, rules);
    const heard = envelope.count >= rules.learn + 2 * view.span && sawADay(envelope, reading);
    const signed = heard ? reach(envelope, seen, room) : 0;
    const departs = view === SHAPE ? signed : Math.abs(signed);
    const leads = departs > Math.abs(worst.strength);
    if (leads) {
      worst.strength = signed;
      worst.hint = view.hint;
      worst.immediate = false;
    }
    const range: Range | undefined =
      leads && departs > 1 ? [envelope.low - room, envelope.high + room] : undefined;
    widen(envelope, seen, reading.timeMs, view.span);
    return range;
  };

  worst.expected = test(MEAN, records.mean, records.recentMean, floor) ?? worst.expected;
  const middle = slideMedian(records.window, value);
  worst.expected = test(MEDIAN, records.median, middle, floor) ?? worst.expected;
  if (usualIsSound) {
    const { logValue, logUsual, usual } = reading;
    records.recentRatio = blend(records.recentRatio, logValue - logUsual, 1 / MEAN_SAMPLES);
    const least = floor / Math.max(Math.abs(usual), knee);
    const ratios = test(SEASON, records.season, records.recentRatio, least);
    if (ratios) {
      const [lowRatio, highRatio] = ratios;
      worst.expected = [
        knee * Math.sinh(logUsual + lowRatio),
        knee * Math.sinh(logUsual + highRatio),
      ];
    }
  }
  // A distance that the open block has already seen can set no record, so it need not be exact.
  const distance = shapeDistance(records.shapes, value, records.shape.openHigh);
  const shapeLeads = test(SHAPE, records.shape, distance, floor);
  if (shapeLeads && records.recentMean < records.mean.centre) worst.strength *= -1;

  forgetOldBlocks(records, reading.timeMs);
  return worst;
}

function sawADay(envelope: Envelope, { timeMs }: Reading): boolean {
  return timeMs - envelope.firstMs >= DAY_MS;
}

function marginOf(
  view: View,
  envelope: Envelope,
  least: number,
  reading: Reading,
  rules: RecordRules,
): number {
  const share = sawADay(envelope, reading) ? view.margin : FIRST_DAY_MARGIN;
  // Plain noise keeps setting records, but seldom by more than its own standard deviation.
  const noise = view === SHAPE ? 0 : envelope.jitter * Math.sqrt(view.span);
  return Math.max(least, rules.margin * Math.max(noise, share * (envelope.high - envelope.low)));
}

function forgetOldBlocks(records: Records, timeMs: number): void {
  if (++records.blockSamples < MIN_BLOCK_SAMPLES || timeMs < records.blockEndMs) return;
  records.blockSamples = 0;
  records.blockEndMs = timeMs + DAY_MS;
  const { value, mean, median, season, shape } = records;
  for (const envelope of [value, mean, median, season, shape]) turnBlock(envelope);
}
