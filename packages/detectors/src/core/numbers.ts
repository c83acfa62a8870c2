/** Reads an element whose index is known to be in range; NaN, as for missing data, if not. */
export function at(values: ArrayLike<number>, index: number): number {
  return values[index] ?? Number.NaN;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/** Moves `from` a share `weight` of the way to `to`. An unknown start jumps there. */
export function blend(from: number, to: number, weight: number): number {
  return Number.isNaN(from) ? to : from + weight * (to - from);
}

/** The configured floor, raised above rounding error so that a constant series has a band. */
export function resolution(floor: number, level: number): number {
  return Math.max(floor, Math.abs(level) * 1e-6, 1e-12);
}
