import { InputError } from '@netverdict/proto';
import type { Subject } from '../alarms/muting/matcher.ts';
import { append, compareText } from '../collections.ts';
import { scopeOf } from './sequence-rule.ts';

/** Appearances kept for one length of sequence. */
const MAX_APPEARANCES = 5_000_000;
/** How many alarms after one step are searched for the next. */
const MAX_LOOK_AHEAD = 200;
const TOO_MANY = 'too many sequences are frequent: ask for more support or a shorter window';

export interface MinedAlarm extends Pick<Subject, 'site' | 'cause'> {
  timeMs: number;
}

export interface MiningOptions {
  windowMs: number;
  /** A scope of sequence rules, other than a label. */
  scope: string;
  /** From 0 to 1. */
  minSupport: number;
  minConfidence: number;
  minOccurrences: number;
  maxLength: number;
}

export interface MinedSequence {
  kinds: string[];
  /** The share of the windows with any alarm that contain the whole sequence. */
  support: number;
  /** How often all but its last alarm are followed by the last within the window. */
  confidence: number;
  /** Appearances that do not overlap. */
  occurrences: number;
}

/** The alarms of one scope in order of time. */
type Track = { kind: string; timeMs: number }[];

/** An appearance, from the time of its first alarm to the index of its last. */
type Appearance = { track: Track; start: number; startMs: number; end: number };

type Episode = { kinds: string[]; appearances: Appearance[] };

/**
 * Finds frequent serial episodes level by level, as WINEPI does (Mannila, Toivonen and Verkamo,
 * "Discovery of Frequent Episodes in Event Sequences"), with a window that slides continuously.
 * Sequences that are part of a longer one that is just as common are left out.
 */
export function mineSequences(alarms: MinedAlarm[], options: MiningOptions): MinedSequence[] {
  const { windowMs } = options;
  const singles = tracksOf(alarms, options.scope).flatMap((track) =>
    track.map(({ timeMs }, start): Appearance => ({ track, start, startMs: timeMs, end: start })),
  );
  const busyMs = coveredMs(singles, windowMs);
  const isFrequent = ({ appearances }: Episode): boolean =>
    countApart(appearances) >= options.minOccurrences &&
    coveredMs(appearances, windowMs) / busyMs >= options.minSupport;

  const byKind = new Map<string, Appearance[]>();
  for (const single of singles) append(byKind, single.track[single.end]?.kind ?? '', single);
  let level = [...byKind].map(([kind, appearances]) => ({ kinds: [kind], appearances }));

  const found: MinedSequence[] = [];
  for (let length = 2; length <= options.maxLength; length++) {
    let kept = 0;
    level = level.filter(isFrequent).flatMap((prefix) => {
      const episodes = extend(prefix, windowMs).filter(isFrequent);
      for (const { kinds, appearances } of episodes) {
        kept += appearances.length;
        if (kept > MAX_APPEARANCES) throw new InputError(TOO_MANY);
        const support = coveredMs(appearances, windowMs) / busyMs;
        const confidence = appearances.length / prefix.appearances.length;
        if (confidence < options.minConfidence) continue;
        found.push({ kinds, support, confidence, occurrences: countApart(appearances) });
      }
      return episodes;
    });
  }
  return withoutParts(found).sort(
    (a, b) => b.support - a.support || compareText(a.kinds.join(), b.kinds.join()),
  );
}

function tracksOf(alarms: MinedAlarm[], scope: string): Track[] {
  const tracks = new Map<string, Track>();
  for (const alarm of alarms.toSorted((a, b) => a.timeMs - b.timeMs)) {
    const shared = scopeOf(scope, alarm);
    const entry = { kind: alarm.cause.kind, timeMs: alarm.timeMs };
    if (shared) append(tracks, JSON.stringify(shared), entry);
  }
  return [...tracks.values()];
}

/** Follows each appearance with the first alarm of every kind that still fits its window. */
function extend({ kinds, appearances }: Episode, windowMs: number): Episode[] {
  const byKind = new Map<string, Appearance[]>();
  for (const appearance of appearances) {
    const { track, startMs } = appearance;
    const seen = new Set<string>();
    const limit = Math.min(track.length, appearance.end + 1 + MAX_LOOK_AHEAD);
    for (let end = appearance.end + 1; end < limit; end++) {
      const next = track[end];
      if (!next || next.timeMs - startMs > windowMs) break;
      if (!seen.has(next.kind)) append(byKind, next.kind, { ...appearance, end });
      seen.add(next.kind);
    }
  }
  return [...byKind].map(([kind, longer]) => ({ kinds: [...kinds, kind], appearances: longer }));
}

/** For how long a sliding window holds at least one of these appearances. */
function coveredMs(appearances: Appearance[], windowMs: number): number {
  let totalMs = 0;
  let previous: Appearance | undefined;
  for (const appearance of appearances) {
    const { track, startMs, end } = appearance;
    const earliestMs = (track[end]?.timeMs ?? startMs) - windowMs;
    const countedUntilMs = previous?.track === track ? previous.startMs : -Infinity;
    totalMs += startMs - Math.max(earliestMs, countedUntilMs);
    previous = appearance;
  }
  return totalMs;
}

function countApart(appearances: Appearance[]): number {
  let count = 0;
  let counted: Appearance | undefined;
  for (const appearance of appearances) {
    if (counted?.track === appearance.track && appearance.start <= counted.end) continue;
    counted = appearance;
    count += 1;
  }
  return count;
}

function withoutParts(sequences: MinedSequence[]): MinedSequence[] {
  const mostAsPart = new Map<string, number>();
  for (const { kinds, occurrences } of sequences) {
    // Each number below 2^length - 1 picks, by its bits, one proper subsequence.
    for (let picks = 1; picks < 2 ** kinds.length - 1; picks++) {
      const part = JSON.stringify(kinds.filter((_, index) => picks & (1 << index)));
      mostAsPart.set(part, Math.max(mostAsPart.get(part) ?? 0, occurrences));
    }
  }
  return sequences.filter(
    ({ kinds, occurrences }) => occurrences > (mostAsPart.get(JSON.stringify(kinds)) ?? 0),
  );
}
