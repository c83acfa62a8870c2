export { Calendar } from './core/calendar.ts';
export type { Direction, Range } from './core/method.ts';
export type { ParameterSpec } from './core/parameters.ts';
export {
  type Assessment,
  Detector,
  type DetectorOptions,
  DetectorPlan,
  type DetectorSnapshot,
} from './detector.ts';
export { explain, formatQuantity } from './explain.ts';
export { DEFAULT_METHOD, METHOD_NAMES, METHODS, type MethodName } from './registry.ts';
export {
  type LabelledWindow,
  type SeriesScore,
  scoreSeries,
  type TotalScore,
  totalScore,
} from './scoring/score.ts';
export { assessSeries, type Series, type SeriesOptions } from './series.ts';
