import { lazily } from './lazily.ts';
import { UNKNOWN } from './text.ts';

type Measured = number | null | undefined;

const PREFIXES = ['', 'k', 'M', 'G', 'T', 'P'];
const threeDigits = lazily(
  () =>
    new Intl.NumberFormat('en', {
      maximumSignificantDigits: 3,
      maximumFractionDigits: 0,
      roundingPriority: 'morePrecision',
    }),
);

export function formatNumber(value: Measured): string {
  return value == null ? UNKNOWN : threeDigits().format(value);
}

function withPrefix(value: Measured, unit: string): string {
  if (value == null) return UNKNOWN;
  const magnitude = Math.floor(Math.log10(Math.max(1, Number(value.toPrecision(3)))) / 3);
  const step = Math.min(magnitude, PREFIXES.length - 1);
  return `${formatNumber(value / 1_000 ** step)} ${PREFIXES[step]}${unit}`;
}

export function formatBps(value: Measured): string {
  return withPrefix(value, 'bit/s');
}

export function formatBytes(value: Measured): string {
  return withPrefix(value, 'B');
}

export function formatPercent(value: Measured): string {
  if (value == null) return UNKNOWN;
  return value > 0 && value < 0.01 ? '<0.01%' : `${formatNumber(value)}%`;
}

/** Rounds down, so that an outage never reads as 100%. */
export function formatAvailability(percent: Measured): string {
  return percent == null ? UNKNOWN : `${Math.floor(percent * 1_000 + 1e-6) / 1_000}%`;
}

/** The end of a metric's name gives its unit. */
export function formatMetric(metric: string, value: Measured): string {
  if (value == null) return UNKNOWN;
  if (/bps$/i.test(metric)) return formatBps(value);
  if (/pps$/i.test(metric)) return `${formatNumber(value)}/s`;
  if (metric.endsWith('Percent')) return formatPercent(value);
  return metric.endsWith('Ms') ? `${formatNumber(value)} ms` : formatNumber(value);
}
