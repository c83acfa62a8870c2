import { expect } from 'vitest';

/** Matches a list of numbers to so many decimal places. */
export function closeTo(numbers: readonly number[], places = 4): unknown[] {
  return numbers.map((each) => expect.closeTo(each, places));
}
