import {
  type ChangeWindow,
  changeStatistic,
  createChangeWindow,
  noiseFloor,
  slide,
} from '../core/change-window.ts';
import {
  at,
  clamp,
  covariance,
  mean,
  median,
  pushBounded,
  sum,
  variance,
} from '../core/numbers.ts';

const WINDOW = 40;
const MIN_SEGMENT = 20;
const SEGMENT_THRESHOLD = 15;
/** The newest features stay out of the model, so that the onset of a fault is not learned. */
const LEARNING_LAG = 40;
/** About the sampling variance of a coefficient that is estimated from one window. */
const ADDED_VARIANCE = 0.025;
const MAX_EVIDENCE = Math.log(100);
/** Uniform over the triangle of stationary AR(2) coefficients. */
const ABNORMAL_DENSITY = 1 / 4;

export type Feature = [a1: number, a2: number];

export interface Gaussian {
  centre: Feature;
  variances: Feature;
  covariance: number;
}

/** One counter: how it fluctuates now, and how it used to. */
export interface Leaf {
  window: ChangeWindow;
  segmentAge: number;
  feature: Feature | undefined;
  firsts: number[];
  seconds: number[];
  /** Samples for which a counter that stopped dead still counts as abnormal. */
  stoppedFor: number;
}

export interface LeafRules {
  history: number;
  intervalMs: number;
  floor: number;
  learns: boolean;
}

export function createLeaf(): Leaf {
  const window = createChangeWindow();
  return { window, segmentAge: 0, feature: undefined, firsts: [], seconds: [], stoppedFor: 0 };
}

/** The Yule-Walker estimate of the AR(2) coefficients. */
export function autoregression(values: readonly number[]): Feature {
  const centre = mean(values);
  const centred = values.map((value) => value - centre);
  const moment = (lag: number): number =>
    sum(centred.slice(lag).map((value, index) => value * at(centred, index)));
  const [r1, r2] = [moment(1) / moment(0), moment(2) / moment(0)];
  return [(r1 * (1 - r2)) / (1 - r1 ** 2), (r2 - r1 ** 2) / (1 - r1 ** 2)];
}

/** The log likelihood ratio of abnormal over normal, capped both ways. */
export function featureEvidence([a1, a2]: Feature, normal: Gaussian): number {
  const [x, y] = [a1 - normal.centre[0], a2 - normal.centre[1]];
  const [xx, yy] = normal.variances;
  const determinant = xx * yy - normal.covariance ** 2;
  const distance = (yy * x * x - 2 * normal.covariance * x * y + xx * y * y) / determinant;
  const logNormal = -distance / 2 - Math.log(2 * Math.PI * Math.sqrt(determinant));
  return clamp(Math.log(ABNORMAL_DENSITY) - logNormal, -MAX_EVIDENCE, MAX_EVIDENCE);
}

/** Takes a sample and returns the leaf's evidence, or NaN when it has none. */
export function observeLeaf(
  leaf: Leaf,
  sample: { timeMs: number; value: number },
  rules: LeafRules,
): number {
  if (!slide(leaf.window, sample, WINDOW, rules.intervalMs)) return Number.NaN;
  const wasActive = leaf.feature !== undefined;
  updateFeature(leaf, noiseFloor(rules.floor, leaf.window.values));
  const { feature, firsts, seconds } = leaf;
  const trained = firsts.length >= rules.history + LEARNING_LAG;

  const silent = leaf.window.values.slice(-MIN_SEGMENT).every((value) => value === 0);
  if (trained && silent && wasActive && !feature) leaf.stoppedFor = WINDOW;
  if (leaf.stoppedFor > 0) {
    leaf.stoppedFor--;
    return MAX_EVIDENCE;
  }
  if (!feature) return trained ? 0 : Number.NaN;

  const evidence = trained ? featureEvidence(feature, normalOf(leaf, rules.history)) : Number.NaN;
  if (rules.learns) {
    pushBounded(firsts, feature[0], rules.history + LEARNING_LAG);
    pushBounded(seconds, feature[1], rules.history + LEARNING_LAG);
  }
  return evidence;
}

/** A young segment keeps the feature from before its boundary. */
function updateFeature(leaf: Leaf, noise: number): void {
  const { values } = leaf.window;
  const splits = leaf.segmentAge >= WINDOW && changeStatistic(values, noise) > SEGMENT_THRESHOLD;
  leaf.segmentAge = splits ? 1 : leaf.segmentAge + 1;
  if (leaf.segmentAge < MIN_SEGMENT) return;
  const segment = values.slice(-leaf.segmentAge);
  const middle = median([...segment]);
  const varying = segment.filter((value) => Math.abs(value - middle) > noise).length;
  leaf.feature = varying >= segment.length / 4 ? autoregression(segment) : undefined;
}

function normalOf(leaf: Leaf, history: number): Gaussian {
  const firsts = leaf.firsts.slice(0, history);
  const seconds = leaf.seconds.slice(0, history);
  return {
    centre: [mean(firsts), mean(seconds)],
    variances: [variance(firsts) + ADDED_VARIANCE, variance(seconds) + ADDED_VARIANCE],
    covariance: covariance(firsts, seconds),
  };
}
