import { abruptChange } from './abrupt-change/abrupt-change.ts';
import { baseline } from './baseline/baseline.ts';
import { bayesianHealth } from './bayesian-health/bayesian-health.ts';
import type { Method } from './core/method.ts';
import { dayClass } from './day-class/day-class.ts';
import { entropy } from './entropy/entropy.ts';
import { ewma } from './ewma/ewma.ts';
import { holtWinters } from './holt-winters/holt-winters.ts';
import { likelihoodRatio } from './likelihood-ratio/likelihood-ratio.ts';
import { mixture } from './mixture/mixture.ts';
import { novelty } from './novelty/novelty.ts';
import { pastWeeks } from './past-weeks/past-weeks.ts';
import { predictor } from './predictor/predictor.ts';

const methods = {
  novelty,
  'holt-winters': holtWinters,
  ewma,
  predictor,
  'day-class': dayClass,
  'past-weeks': pastWeeks,
  baseline,
  'likelihood-ratio': likelihoodRatio,
  'abrupt-change': abruptChange,
  'bayesian-health': bayesianHealth,
  mixture,
  entropy,
};

export type MethodName = keyof typeof methods;

/** Every method, by the name that users select it with. */
export const METHODS: Readonly<Record<MethodName, Method>> = methods;
export const METHOD_NAMES = Object.keys(methods) as MethodName[];
export const DEFAULT_METHOD: MethodName = 'novelty';
