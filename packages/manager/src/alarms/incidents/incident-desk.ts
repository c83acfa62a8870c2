import { isDeepStrictEqual } from 'node:util';
import {
  type Cause,
  compareSeverity,
  type Evidence,
  type Incident,
  type Severity,
} from '@netverdict/proto';
import type { State, StateMap } from '../../store/state.ts';
import { type Alarm, isOutage, isoTime } from '../alarm.ts';
import type { Fault } from '../lifecycle/fault.ts';
import {
  atItsWorst,
  describeFault,
  isSameCause,
  newIncident,
  redescribed,
  type Worst,
  withEntry,
  worstOf,
} from './describe.ts';
import type { Fixes } from './fixes.ts';
import type { IncidentStore } from './incident-store.ts';

const MAX_JOINED_ALARMS = 20;
const MAX_REMEMBERED_CAUSES = 8;

/** The worst that people have been told. */
interface Told {
  severity: Severity;
  causes: Cause[];
  mark: number;
}

/** What an open incident needs beyond what it shows. */
interface Notes {
  /** It pages nobody. */
  quiet: boolean;
  /** The verdict's high-water mark. */
  mark: number;
  told?: Told;
  /** Present while it is less severe than it has been. */
  worst?: Worst;
  /** The evidence of supporting alarms, which follows the incident's own. */
  joined: { key: string; evidence: Evidence[] }[];
}

export interface DeskPolicy {
  notifySupporting: boolean;
  /** The silences and maintenance windows that cover it now. */
  silencing(incident: Incident, nowMs: number): string[];
}

/** Opens, revises and closes incidents, and decides which changes deserve a person's attention. */
export class IncidentDesk {
  readonly #notes: StateMap<Notes>;
  readonly #store: IncidentStore;
  readonly #fixes: Fixes;
  readonly #policy: DeskPolicy;

  constructor(state: State, store: IncidentStore, fixes: Fixes, policy: DeskPolicy) {
    this.#notes = state.hot('incidents.notes');
    this.#store = store;
    this.#fixes = fixes;
    this.#policy = policy;
  }

  /** Returns the incident's id. */
  open(fault: Fault, nowMs: number): string {
    const description = describeFault(fault, false);
    const earlier = fault.reopens === undefined ? undefined : this.#store.get(fault.reopens);
    let incident: Incident;
    if (earlier?.state === 'cleared' && !earlier.resolution && !earlier.mergedInto) {
      const entry = { at: isoTime(nowMs), type: 'reopened', text: description.summary };
      incident = redescribed(withEntry(earlier, entry), description, nowMs);
      incident = { ...incident, state: 'open', clearedAt: null, announced: false };
    } else {
      incident = newIncident(this.#store.nextId(nowMs), description, fault.named.sinceMs, nowMs);
    }
    incident.earlierFixes = this.#fixes.suggest(incident);
    this.#publish('opened', incident, { ...this.#standing(fault), joined: [] }, nowMs);
    return incident.id;
  }

  /** `unobserved`: the fault's device is unreachable, so that its data has stopped. */
  revise(id: string, fault: Fault, unobserved: boolean, nowMs: number): void {
    const [before, notes] = this.#read(id);
    const description = describeFault(fault, unobserved);
    description.evidence.push(...notes.joined.flatMap(({ evidence }) => evidence));
    const incident = redescribed(before, description, nowMs);
    const { quiet, mark } = this.#standing(fault);
    if (quiet === notes.quiet && mark === notes.mark && isDeepStrictEqual(incident, before)) return;

    if (!isSameCause(before.cause, incident.cause)) {
      incident.earlierFixes = this.#fixes.suggest(incident);
    }
    const told = fault.inherited && notes.told ? withCause(notes.told, incident.cause) : notes.told;
    const worst = worstOf(notes.worst ?? before, description);
    this.#publish(
      'updated',
      incident,
      { ...notes, quiet, mark, worst, ...(told && { told }) },
      nowMs,
    );
  }

  /** Shows another alarm under this incident. */
  fold(id: string, alarm: Alarm, nowMs: number): void {
    const [before] = this.#read(id);
    const entry = { at: isoTime(nowMs), type: 'folded', text: alarm.summary };
    const incident = { ...withEntry(before, entry), foldedCount: before.foldedCount + 1 };
    this.#store.publishSoon(incident, nowMs);
  }

  /** Adds a supporting alarm's evidence to the incident, or brings it up to date. */
  join(id: string, alarm: Alarm, nowMs: number): void {
    const [before, notes] = this.#read(id);
    const found = notes.joined.findIndex(({ key }) => key === alarm.key);
    const index = found < 0 ? notes.joined.length : found;
    if (index >= MAX_JOINED_ALARMS) return;
    if (isDeepStrictEqual(notes.joined[index]?.evidence, alarm.evidence)) return;

    const joinedCount = notes.joined.reduce((sum, { evidence }) => sum + evidence.length, 0);
    const own = before.evidence.slice(0, before.evidence.length - joinedCount);
    const joined = notes.joined.toSpliced(index, 1, { key: alarm.key, evidence: alarm.evidence });
    this.#notes.set(id, { ...notes, joined });
    const evidence = [...own, ...joined.flatMap((each) => each.evidence)];
    this.#store.publishSoon({ ...before, evidence }, nowMs);
  }

  /** Whoever saw it open sees it close, silenced or not. */
  close(incident: Incident, nowMs: number): void {
    const clearedAt = isoTime(nowMs);
    const cleared: Incident = { ...incident, state: 'cleared', clearedAt, recovering: false };
    this.#notes.delete(incident.id);
    this.#store.publish('cleared', incident.announced, cleared, nowMs);
  }

  /** History shows a fault as it was at its worst, not as it died away. */
  clear(id: string, nowMs: number): void {
    const [incident, { worst }] = this.#read(id);
    const entry = { at: isoTime(nowMs), type: 'cleared', text: 'The fault has stayed away' };
    this.close(withEntry(atItsWorst(incident, worst), entry), nowMs);
  }

  merge(id: string, intoId: string, nowMs: number): void {
    const entry = { at: isoTime(nowMs), type: 'merged', text: `Part of incident ${intoId}` };
    this.close({ ...withEntry(this.#read(id)[0], entry), mergedInto: intoId }, nowMs);
  }

  /** Which incident lives on when several turn out to be one: the oldest that people know of. */
  survivor(ids: string[]): string | undefined {
    const [first] = ids
      .map((id) => this.#read(id)[0])
      .sort(
        (a, b) =>
          Number(b.announced) - Number(a.announced) ||
          Date.parse(a.openedAt) - Date.parse(b.openedAt),
      );
    return first?.id;
  }

  /** Call when a silence or a maintenance window has begun or ended. */
  reviewSilences(nowMs: number): void {
    for (const id of this.#store.openIds()) {
      const [incident, notes] = this.#read(id);
      if (isDeepStrictEqual(incident.silencedBy, this.#policy.silencing(incident, nowMs))) continue;
      this.#publish('updated', incident, notes, nowMs);
    }
  }

  #publish(event: 'opened' | 'updated', changed: Incident, notes: Notes, nowMs: number): void {
    const silencedBy = this.#policy.silencing(changed, nowMs);
    let incident = noteSilence(changed, silencedBy, nowMs);
    const { told, mark } = notes;
    const isWorse = told !== undefined && compareSeverity(incident.severity, told.severity) < 0;
    const isKnownCause = told?.causes.some((cause) => isSameCause(cause, incident.cause));
    const isNews = !isKnownCause || isWorse || mark > (told?.mark ?? 0);
    // A fault that went away during a silence is not worth a page once the silence ends.
    const isOver = incident.recovering && !incident.flapping;
    const notify = isNews && !isOver && !notes.quiet && silencedBy.length === 0;
    this.#notes.set(
      incident.id,
      notify ? { ...notes, told: afterTelling(notes, incident) } : notes,
    );
    if (notify) incident = { ...incident, announced: true };
    if (notify && isWorse) incident = { ...incident, acknowledged: null };
    this.#store.publish(event, notify, incident, nowMs);
  }

  #standing({ named }: Fault): Pick<Notes, 'quiet' | 'mark'> {
    // A supporting outage is one that an operator brought about.
    const mayNotify = this.#policy.notifySupporting && !isOutage(named.cause);
    const quiet = named.supporting === true && !mayNotify;
    return { quiet, mark: named.mark ?? 0 };
  }

  #read(id: string): [Incident, Notes] {
    const incident = this.#store.get(id);
    const notes = this.#notes.get(id);
    if (!incident || !notes) throw new Error(`incident ${id} is not open`);
    return [incident, notes];
  }
}

function afterTelling({ told, mark }: Notes, { severity, cause }: Incident): Told {
  if (!told) return { severity, causes: [cause], mark };
  return {
    ...withCause(told, cause),
    severity: compareSeverity(severity, told.severity) < 0 ? severity : told.severity,
    mark: Math.max(mark, told.mark),
  };
}

function withCause(told: Told, cause: Cause): Told {
  const others = told.causes.filter((known) => !isSameCause(known, cause));
  return { ...told, causes: [...others, cause].slice(-MAX_REMEMBERED_CAUSES) };
}

function noteSilence(before: Incident, silencedBy: string[], nowMs: number): Incident {
  const incident = { ...before, silencedBy };
  const isSilenced = silencedBy.length > 0;
  if (isSilenced === before.silencedBy.length > 0) return incident;
  const [type, text] = isSilenced
    ? ['silenced', `Silenced by ${silencedBy.join(', ')}`]
    : ['unsilenced', 'No longer silenced'];
  return withEntry(incident, { at: isoTime(nowMs), type, text });
}
