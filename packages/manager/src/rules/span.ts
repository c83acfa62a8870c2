import { parseDurationMs } from '@netverdict/proto';
import { z } from 'zod';

/** A stretch of time, counted in samples or by the clock. */
export type Span = { samples: number } | { ms: number };

/** How often a condition must hold: `hits` in a row, or `hits` within the last `window`. */
export interface Persistence {
  hits: Span;
  window?: Span;
}

const MAX_SAMPLES = 10_000;

function parseSpan(text: string): Span | undefined {
  const samples = /^(\d{1,5})(?: samples?)?$/.exec(text.trim())?.[1];
  if (samples !== undefined) {
    return Number(samples) >= 1 && Number(samples) <= MAX_SAMPLES
      ? { samples: Number(samples) }
      : undefined;
  }
  const ms = parseDurationMs(text);
  return ms === undefined ? undefined : { ms };
}

function parsePersistence(text: string): Persistence | undefined {
  const [first = '', second, ...more] = text.split(' of ');
  const hits = parseSpan(first);
  if (hits === undefined || more.length > 0) return undefined;
  if (second === undefined) return { hits };
  const window = parseSpan(second);
  if (window === undefined || 'ms' in hits !== 'ms' in window) return undefined;
  return spanMs(hits, 1) <= spanMs(window, 1) ? { hits, window } : undefined;
}

function textSchema<Value>(
  parse: (text: string) => Value | undefined,
  hint: string,
): z.ZodType<Value, string> {
  return z.string(hint).transform((text, context) => {
    const value = parse(text);
    if (value === undefined) context.addIssue({ code: 'custom', message: hint });
    return value ?? z.NEVER;
  });
}

export const spanSchema: z.ZodType<Span, string> = textSchema(
  parseSpan,
  `expected 1 to ${MAX_SAMPLES} samples ("3 samples") or a duration ("5m")`,
);

/** How long a fact is remembered. SNMP polls count too, since counters lag behind other sources. */
export type Memory = Span | { polls: number };

function parseMemory(text: string): Memory | undefined {
  const polls = /^(\d{1,4}) polls?$/.exec(text.trim())?.[1];
  return polls === undefined ? parseSpan(text) : { polls: Number(polls) };
}

export const memorySchema: z.ZodType<Memory, string> = textSchema(
  parseMemory,
  'expected a form such as "3 samples", "6 polls" or "1h"',
);

export const persistenceSchema: z.ZodType<Persistence, string> = textSchema(
  parsePersistence,
  'expected a form such as "3 samples", "5m", "3 of 6 samples" or "45m of 1h"',
);

export function spanSamples(span: Span, intervalMs: number): number {
  if ('samples' in span) return span.samples;
  return Math.min(MAX_SAMPLES, Math.max(1, Math.ceil(span.ms / intervalMs)));
}

export function spanMs(span: Span, intervalMs: number): number {
  return 'ms' in span ? span.ms : span.samples * intervalMs;
}

function describeDuration(ms: number): string {
  const units = { d: 86_400_000, h: 3_600_000, m: 60_000, s: 1_000 };
  const [unit, unitMs] = Object.entries(units).find(([, size]) => ms % size === 0) ?? ['ms', 1];
  return `${ms / unitMs}${unit}`;
}

export function describeSpan(span: Span): string {
  if ('ms' in span) return describeDuration(span.ms);
  return span.samples === 1 ? '1 sample' : `${span.samples} samples`;
}

export function describePersistence({ hits, window }: Persistence): string {
  if (window === undefined) return describeSpan(hits);
  return `${'samples' in hits ? hits.samples : describeSpan(hits)} of ${describeSpan(window)}`;
}
