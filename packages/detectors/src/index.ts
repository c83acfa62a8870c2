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
