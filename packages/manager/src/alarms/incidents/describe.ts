import {
  type Cause,
  compareSeverity,
  type Evidence,
  type Incident,
  type TimelineEntry,
  type X733Fields,
} from '@netverdict/proto';
import { isOutage, isoTime } from '../alarm.ts';
import type { Fault } from '../lifecycle/fault.ts';
import { x733Of } from './x733.ts';

const MAX_TIMELINE_ENTRIES = 100;
const KEPT_FIRST_ENTRIES = 20;

/** The part of an incident that follows from its fault. */
export type Description = Pick<
  Incident,
  | 'site'
  | 'severity'
  | 'summary'
  | 'cause'
  | 'alternatives'
  | 'affected'
  | 'evidence'
  | 'advice'
  | 'stale'
  | 'recovering'
  | 'flapping'
  | 'count'
>;

export function describeFault(fault: Fault, unobserved: boolean): Description {
  const { named, defects, flapping } = fault;
  const count = Math.max(fault.count, named.repeats ?? 0);
  const recovering = defects.length === 0;
  const otherDefects = defects
    .filter(({ key }) => key !== named.key)
    .map(({ summary, sinceMs, cause, severity }): Evidence => {
      const details = { kind: cause.kind, severity };
      return { type: 'defect', at: isoTime(sinceMs), text: `Also: ${summary}`, details };
    });
  return {
    site: named.site,
    severity: named.severity,
    summary: flapping ? `Flapping, ${count} times so far: ${named.summary}` : named.summary,
    cause: named.cause,
    alternatives: named.alternatives ?? [],
    affected: named.affected,
    evidence: [...named.evidence, ...otherDefects],
    advice: named.advice,
    stale: !recovering && (unobserved || named.stale === true),
    recovering,
    flapping,
    count,
  };
}

/** What an incident said when it was at its most severe. */
export type Worst = Omit<Description, 'site' | 'stale' | 'recovering' | 'flapping' | 'count'>;

/**
 * What to remember of an incident that is now less severe than it has been. A fault that eases
 * keeps its cause or leaves a warning; any other change corrects the verdict, as an outage's does.
 */
export function worstOf(earlier: Worst, now: Description): Worst | undefined {
  const { severity, summary, cause, alternatives, affected, evidence, advice } = earlier;
  if (compareSeverity(severity, now.severity) >= 0 || isOutage(cause)) return undefined;
  if (now.severity !== 'warning' && !isSameCause(cause, now.cause)) return undefined;
  return { severity, summary, cause, alternatives, affected, evidence, advice };
}

export function atItsWorst(incident: Incident, worst: Worst | undefined): Incident {
  if (worst === undefined) return incident;
  return { ...incident, ...worst, x733: x733Of(incident.site, worst.cause, incident.x733.trend) };
}

export function newIncident(
  id: string,
  description: Description,
  sinceMs: number,
  nowMs: number,
): Incident {
  const at = isoTime(nowMs);
  return {
    id,
    state: 'open',
    openedAt: at,
    updatedAt: at,
    clearedAt: null,
    revision: 0,
    ...description,
    since: isoTime(Math.min(sinceMs, nowMs)),
    x733: x733Of(description.site, description.cause, 'noChange'),
    foldedCount: 0,
    announced: false,
    silencedBy: [],
    acknowledged: null,
    owner: null,
    comments: [],
    resolution: null,
    mergedInto: null,
    earlierFixes: [],
    timeline: [{ at, type: 'opened', text: description.summary }],
  };
}

/** A cause that only gains or loses detail, such as the host behind a storm, is the same cause. */
export function isSameCause(a: Cause, b: Cause): boolean {
  const fromOtherEnd = b.kind === 'link-down' && b.peer && { kind: b.kind, ...b.peer };
  return agree(a, b) || (fromOtherEnd ? agree(a, fromOtherEnd) : false);
}

function agree(a: Cause, b: Cause): boolean {
  const facts = (cause: Cause): (string | undefined)[] => {
    const { kind, device, agent, segment, host } = cause;
    return [kind, device, cause.interface, agent, segment, host?.mac ?? host?.ip];
  };
  const others = facts(b);
  return facts(a).every((fact, index) => !fact || !others[index] || fact === others[index]);
}

export function withEntry(incident: Incident, entry: TimelineEntry): Incident {
  const timeline = incident.timeline.concat(entry);
  if (timeline.length > MAX_TIMELINE_ENTRIES) timeline.splice(KEPT_FIRST_ENTRIES, 1);
  return { ...incident, timeline };
}

/** Applies a new description, and notes in the timeline what a reader would want to know. */
export function redescribed(before: Incident, after: Description, nowMs: number): Incident {
  const x733 = x733Of(after.site, after.cause, trendOf(before, after));
  let incident: Incident = { ...before, ...after, x733 };
  for (const [type, text] of notableChanges(before, after)) {
    incident = withEntry(incident, { at: isoTime(nowMs), type, text });
  }
  return incident;
}

function trendOf(before: Incident, after: Description): X733Fields['trend'] {
  const order = compareSeverity(after.severity, before.severity);
  if (order === 0) return before.x733.trend;
  return order < 0 ? 'moreSevere' : 'lessSevere';
}

function* notableChanges(before: Incident, after: Description): Generator<[string, string]> {
  if (!isSameCause(before.cause, after.cause)) yield ['revised', after.summary];
  if (before.severity !== after.severity) {
    yield ['severity', `From ${before.severity} to ${after.severity}`];
  }
  if (after.flapping && !before.flapping) yield ['flapping', `Seen ${after.count} times`];
  if (after.stale && !before.stale) yield ['stale', 'Its observations have stopped'];
  if (before.stale && !after.stale) yield ['observed', 'Its observations are back'];
  if (before.recovering === after.recovering) return;
  yield after.recovering ? ['recovering', 'The fault is gone'] : ['returned', 'The fault is back'];
}
