import type { Assessment } from './detector.ts';

const compact = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 3 });
const PREFIXES = ['', 'k', 'M', 'G', 'T', 'P'];

/** Three significant digits with an SI prefix: `12.3M`. */
export function formatQuantity(value: number): string {
  const thousands = Math.floor(Math.log10(Math.abs(value)) / 3);
  const power = Math.min(PREFIXES.length - 1, Math.max(0, thousands));
  return `${compact.format(value / 1000 ** power)}${PREFIXES[power]}`;
}

/** An assessment in words: `inBps is 48M, expected 2.1M to 9.5M`. */
export function explain({ metric, value, expected, hint }: Assessment): string {
  const seen = `${metric} is ${value === undefined ? 'unknown' : formatQuantity(value)}`;
  // A band reaches below zero long before a rate could.
  const lowest = value !== undefined && value >= 0 && (expected?.[1] ?? 0) >= 0 ? 0 : -Infinity;
  const range = expected?.map((edge) => formatQuantity(Math.max(lowest, edge))).join(' to ');
  return `${seen}${range ? `, expected ${range}` : ''}${hint ? ` (${hint})` : ''}`;
}
