import { type Cause, compareSeverity, type Evidence } from '@netverdict/proto';
import { type Alarm, isoTime } from '../alarms/alarm.ts';
import type { Occurrence } from './matching.ts';
import type { SequenceRule } from './sequence-rule.ts';

/** A rule that has matched in one scope, and has not cleared since. */
export interface SequenceMatch {
  rule: string;
  scope: string[];
  sinceMs: number;
  count: number;
  /** The alarms of the latest match. */
  occurrences: Occurrence[];
  /** The keys of the alarms, of all its matches, that have not cleared. */
  present: string[];
}

const CLEAR_AFTER_MS = 10_000;

/** `superseded` are the keys of the smaller matches that this one contains. */
export function sequenceVerdict(
  key: string,
  rule: SequenceRule,
  match: SequenceMatch,
  superseded: string[],
): Alarm | undefined {
  const { occurrences, scope } = match;
  const [first] = occurrences;
  if (!rule.fault || !first) return undefined;
  const { kind = rule.name, summary, advice } = rule.fault;
  const cause = sharedCause(kind, rule, occurrences);
  const devices = new Set(occurrences.flatMap((each) => each.cause.device ?? []));
  // Its incident takes over those of its alarms, so it must not hide a worse one.
  const severities = [rule.fault.severity, ...occurrences.map(({ severity }) => severity)];
  return {
    key,
    site: first.site,
    severity: severities.sort(compareSeverity)[0] ?? rule.fault.severity,
    cause,
    affected: [...devices].filter((device) => device !== cause.device).sort(),
    summary: scope.length > 0 ? `${scope.join(' ')}: ${summary}` : summary,
    advice,
    evidence: occurrences.map(
      (each): Evidence => ({
        type: 'sequence',
        at: isoTime(each.timeMs),
        text: each.summary,
        details: { rule: rule.name, alarm: each.cause.kind },
      }),
    ),
    sinceMs: match.sinceMs,
    clearAfterMs: CLEAR_AFTER_MS,
    explains: [
      ...new Set([...occurrences.map((each) => each.key), ...match.present, ...superseded]),
    ],
    repeats: match.count,
  };
}

/** The place that all the alarms have in common. */
function sharedCause(kind: string, rule: SequenceRule, occurrences: Occurrence[]): Cause {
  const shared = (read: (cause: Cause) => string | undefined): string | undefined => {
    const [value, ...others] = new Set(occurrences.map(({ cause }) => read(cause)));
    return others.length === 0 ? value : undefined;
  };
  if (rule.scope === 'peer') return { kind, device: shared(({ peer }) => peer?.device) };
  const device = shared((cause) => cause.device);
  const port = device && shared((cause) => cause.interface);
  const segment = shared((cause) => cause.segment);
  return {
    kind,
    ...(device && { device }),
    ...(port && { interface: port }),
    ...(segment && { segment }),
  };
}
