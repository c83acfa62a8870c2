import type { IncidentBrief } from '@netverdict/manager';
import type { Incident, Severity } from '@netverdict/proto';

const MAX_CLEARED_KEPT = 2_000;

export const SEVERITY_RANKS: Record<Severity, number> = {
  critical: 0,
  major: 1,
  minor: 2,
  warning: 3,
  indeterminate: 4,
};

function worstFirst(a: IncidentBrief, b: IncidentBrief): number {
  const bySeverity = SEVERITY_RANKS[a.severity] - SEVERITY_RANKS[b.severity];
  if (bySeverity !== 0) return bySeverity;
  if (a.openedAt !== b.openedAt) return a.openedAt < b.openedAt ? 1 : -1;
  return a.id < b.id ? -1 : 1;
}

function isInFull(incident: IncidentBrief): incident is Incident {
  return 'timeline' in incident;
}

/** Joins events and snapshots of the open incidents, which may overtake each other. */
export class IncidentBook {
  #open = new Map<string, IncidentBrief>();
  /** Kept so that an older revision cannot bring one back. */
  readonly #cleared = new Map<string, IncidentBrief>();
  #changedDuringSnapshot: Map<string, IncidentBrief> | undefined;

  get(id: string): IncidentBrief | undefined {
    return this.#open.get(id) ?? this.#cleared.get(id);
  }

  /** An incident that was read some time ago, or a later revision of it. */
  latest(read: IncidentBrief): IncidentBrief {
    const known = this.get(read.id);
    return known && known.revision > read.revision ? known : read;
  }

  /** The same for a view that needs all of it, which events hold and snapshots do not. */
  latestInFull(read: Incident): Incident {
    const latest = this.latest(read);
    return isInFull(latest) ? latest : read;
  }

  open(): IncidentBrief[] {
    return [...this.#open.values()].sort(worstFirst);
  }

  apply(incident: IncidentBrief): void {
    const { id, revision, state } = incident;
    if (revision <= (this.get(id)?.revision ?? -1)) return;
    this.#changedDuringSnapshot?.set(id, incident);
    (state === 'open' ? this.#cleared : this.#open).delete(id);
    (state === 'open' ? this.#open : this.#cleared).set(id, incident);
    for (const oldest of this.#cleared.keys()) {
      if (this.#cleared.size <= MAX_CLEARED_KEPT) break;
      this.#cleared.delete(oldest);
    }
  }

  /** Call before asking for a snapshot. */
  beginSnapshot(): void {
    this.#changedDuringSnapshot = new Map();
  }

  /** What it lists replaces what was known before it began, even with a lower revision. */
  endSnapshot(open: IncidentBrief[]): void {
    const changed = this.#changedDuringSnapshot?.values() ?? [];
    this.#changedDuringSnapshot = undefined;
    const fullest = (listed: IncidentBrief): IncidentBrief => {
      const known = this.#open.get(listed.id);
      return known?.revision === listed.revision && isInFull(known) ? known : listed;
    };
    this.#open = new Map(open.map((listed) => [listed.id, fullest(listed)]));
    for (const { id } of open) this.#cleared.delete(id);
    for (const incident of changed) this.apply(incident);
  }
}
