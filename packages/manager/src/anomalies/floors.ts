/** By the unit that ends a metric's name. Management traffic on an idle link stays below these. */
const FLOOR_BY_UNIT: readonly [unit: RegExp, floor: number][] = [
  [/(Errors|Discards|Collisions)Pps$/, 1],
  [/ErrorPercent$|DiscardPercent$/, 0.1],
  [/[bB]ps$/, 1_000_000],
  [/[pP]ps$/, 200],
  [/Percent$/, 5],
  [/Ms$/, 5],
  [/EntropyBits$/, 0.5],
  [/Entropy$/, 0.05],
];

/** The smallest deviation of a metric that an operator would care about. */
export function defaultFloor(metric: string): number {
  return FLOOR_BY_UNIT.find(([unit]) => unit.test(metric))?.[1] ?? 0;
}
