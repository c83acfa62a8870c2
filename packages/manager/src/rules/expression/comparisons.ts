export type Comparable = number | string | boolean;

/** By operator. Both sides are of one type. */
export const COMPARISONS: Record<string, (left: Comparable, right: Comparable) => boolean> = {
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
  '>': (left, right) => left > right,
  '>=': (left, right) => left >= right,
  '==': (left, right) => left === right,
  '!=': (left, right) => left !== right,
};
