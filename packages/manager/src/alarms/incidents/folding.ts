import { compareSeverity, type Severity } from '@netverdict/proto';
import type { PartContext } from '../../pipeline/parts.ts';
import type { StateMap } from '../../store/state.ts';
import type { NetworkView } from '../../topology/network-view.ts';
import { isOutage } from '../alarm.ts';
import type { Fault, FaultListener } from '../lifecycle/fault.ts';
import { MultiIndex } from '../multi-index.ts';
import type { Timer, Timers } from '../timers.ts';
import type { IncidentDesk } from './incident-desk.ts';
import { offeredTags, soughtTags, unreachableTag } from './relations.ts';

/** Where a fault shows. */
type Role =
  | { role: 'lead' | 'folded'; incidentId: string }
  /** Nowhere yet. It gets an incident of its own unless its timer is running. */
  | { role: 'held' }
  /** A person closed its incident. It stays closed unless it gets worse or comes anew. */
  | { role: 'dismissed'; severity: Severity };

type Placement = Role & { seeks: string[] };

export interface FoldingParts {
  network: NetworkView;
  desk: IncidentDesk;
  timers: Timers;
  faultOf(resource: string): Fault | undefined;
}

/** Gives each fault an incident of its own, or a place under the incident that explains it. */
export class Folding implements FaultListener {
  readonly #placements: StateMap<Placement>;
  readonly #offers = new MultiIndex();
  readonly #seeks = new MultiIndex();
  readonly #members = new MultiIndex();
  readonly #parts: FoldingParts;
  readonly #hold: Timer;
  /** Symptoms of one fault are first seen within this time of each other. */
  readonly #spreadMs: number;
  /** A symptom that outlasts its explanation by this time is a fault of its own. */
  readonly #graceMs: number;

  constructor({ state, catalog }: PartContext, parts: FoldingParts) {
    this.#placements = state.hot('alarms.placements');
    this.#parts = parts;
    this.#spreadMs = 2 * catalog.intervals.pingMs;
    this.#graceMs = 2 * catalog.intervals.snmpMs;
    this.#hold = parts.timers.create('hold', (resource, dueMs) => this.#settle(resource, dueMs));
  }

  /** Call once, as soon as `faultOf` answers. */
  restoreIndexes(): void {
    for (const [resource, placement] of this.#placements.entries()) {
      this.#index(resource, placement);
      const fault = this.#parts.faultOf(resource);
      if (fault) this.#offers.set(resource, offeredTags(fault.named));
    }
  }

  raise(resource: string, replaced: string[], nowMs: number): void {
    const fault = this.#parts.faultOf(resource);
    if (!fault) return;
    const before = this.#placements.get(resource);
    const seeks = soughtTags(fault, this.#parts.network);
    this.#save(resource, { ...(before ?? { role: 'held' }), seeks });
    // An anomaly often comes just before the verdict that it supports.
    if (!before && fault.named.supporting) this.#hold.set(resource, nowMs + this.#spreadMs);
    if (!fault.named.supporting && replaced.length > 0) this.#hold.cancel(resource);

    const changedTags = this.#offers
      .set(resource, offeredTags(fault.named))
      .concat(replaced.flatMap((other) => this.#offers.set(other, [])));
    const neighbors = this.#seeks.find(changedTags).filter((other) => other !== resource);
    this.#takeOver(resource, fault, replaced, neighbors, nowMs);
    this.#settle(resource, nowMs);
    for (const other of neighbors) this.#settle(other, nowMs);
  }

  clear(resource: string, nowMs: number): string | undefined {
    const ownId = this.#incidentLedBy(resource);
    const neighbors = this.#seeks.find(this.#offers.set(resource, []));
    this.#remove(resource);
    if (ownId !== undefined) {
      this.#parts.desk.clear(ownId, nowMs);
      for (const member of this.#members.find([ownId])) this.#release(member, nowMs);
    }
    for (const other of neighbors) this.#settle(other, nowMs);
    return ownId;
  }

  /** A person has closed this incident. Returns the keys of the verdicts that were in it. */
  dismiss(incidentId: string): string[] {
    return this.#members.find([incidentId]).flatMap((resource) => {
      const fault = this.#parts.faultOf(resource);
      if (!fault) return [];
      const { severity, key } = fault.named;
      this.#assign(resource, isGone(fault) ? { role: 'held' } : { role: 'dismissed', severity });
      return [key];
    });
  }

  /** Of the incidents that this fault replaces or explains, one becomes its own. */
  #takeOver(
    resource: string,
    fault: Fault,
    replaced: string[],
    neighbors: string[],
    nowMs: number,
  ): void {
    const symptoms = neighbors.filter((other) => {
      const symptom = this.#parts.faultOf(other);
      if (!symptom || symptom.named.supporting || isGone(fault)) return false;
      return this.#explainers(other).includes(resource) && this.#absorbs(fault, symptom);
    });
    const leads = [resource, ...replaced, ...symptoms];
    const ids = leads.flatMap((lead) => this.#incidentLedBy(lead) ?? []);
    const keptId = this.#parts.desk.survivor(ids);
    for (const other of replaced) this.#remove(other);
    if (keptId === undefined) return;

    this.#assign(resource, { role: 'lead', incidentId: keptId });
    for (const id of ids) if (id !== keptId) this.#merge(id, keptId, nowMs);
    for (const other of symptoms) this.#foldInto(other, keptId, nowMs);
  }

  #settle(resource: string, nowMs: number): void {
    const placement = this.#placements.get(resource);
    const fault = this.#parts.faultOf(resource);
    if (!placement || !fault) return;
    if (placement.role === 'lead') {
      this.#settleLead(resource, fault, placement.incidentId, nowMs);
      return;
    }
    if (placement.role === 'dismissed') {
      const isWorse = compareSeverity(fault.named.severity, placement.severity) < 0;
      if (!isWorse && !isGone(fault)) return;
      this.#assign(resource, { role: 'held' });
    }
    const homes = this.#explainers(resource).flatMap((other) => this.#incidentOf(other) ?? []);
    const home = homes.find((id) => id === this.#incidentOf(resource)) ?? homes[0];
    if (home !== undefined) {
      this.#foldInto(resource, home, nowMs);
    } else if (placement.role === 'folded') {
      this.#release(resource, nowMs);
    } else if (!this.#hold.isSet(resource) && !isGone(fault)) {
      this.#assign(resource, { role: 'lead', incidentId: this.#parts.desk.open(fault, nowMs) });
    }
  }

  #settleLead(resource: string, fault: Fault, incidentId: string, nowMs: number): void {
    const { supporting, cause, key } = fault.named;
    const explainers = this.#explainers(resource);
    const home = explainers
      .filter((other) => supporting || this.#parts.faultOf(other)?.named.explains?.includes(key))
      .flatMap((other) => this.#incidentOf(other) ?? [])
      .find((id) => id !== incidentId);
    if (home !== undefined) {
      this.#merge(incidentId, home, nowMs);
      return;
    }
    const { device } = cause;
    const isCutOff = device !== undefined && this.#offers.has(unreachableTag(device));
    const unobserved = isCutOff && !isOutage(cause) && explainers.length > 0;
    this.#parts.desk.revise(incidentId, fault, unobserved, nowMs);
  }

  /** A fault that was there well before an outage is not its symptom. */
  #absorbs(fault: Fault, symptom: Fault): boolean {
    const { explains, sinceMs } = fault.named;
    if (explains) return explains.includes(symptom.named.key);
    return symptom.named.sinceMs >= sinceMs - this.#spreadMs;
  }

  #merge(id: string, intoId: string, nowMs: number): void {
    this.#parts.desk.merge(id, intoId, nowMs);
    for (const member of this.#members.find([id])) this.#foldInto(member, intoId, nowMs);
  }

  #foldInto(resource: string, incidentId: string, nowMs: number): void {
    const alarm = this.#parts.faultOf(resource)?.named;
    if (!alarm) return;
    const placement = this.#placements.get(resource);
    if (placement?.role !== 'folded' || placement.incidentId !== incidentId) {
      this.#assign(resource, { role: 'folded', incidentId });
      this.#parts.desk.fold(incidentId, alarm, nowMs);
    }
    if (alarm.supporting) this.#parts.desk.join(incidentId, alarm, nowMs);
  }

  /** Outages are observed all the time; other symptoms need fresh polls to show their recovery. */
  #release(resource: string, nowMs: number): void {
    const cause = this.#parts.faultOf(resource)?.named.cause;
    this.#assign(resource, { role: 'held' });
    this.#hold.set(resource, nowMs + (cause && isOutage(cause) ? 0 : this.#graceMs));
  }

  #explainers(resource: string): string[] {
    const seeks = this.#placements.get(resource)?.seeks ?? [];
    return this.#offers.find(seeks).filter((other) => other !== resource);
  }

  #incidentOf(resource: string): string | undefined {
    const placement = this.#placements.get(resource);
    return placement && 'incidentId' in placement ? placement.incidentId : undefined;
  }

  #incidentLedBy(resource: string): string | undefined {
    const placement = this.#placements.get(resource);
    return placement?.role === 'lead' ? placement.incidentId : undefined;
  }

  #assign(resource: string, role: Role): void {
    this.#hold.cancel(resource);
    this.#save(resource, { ...role, seeks: this.#placements.get(resource)?.seeks ?? [] });
  }

  #save(resource: string, placement: Placement): void {
    this.#placements.set(resource, placement);
    this.#index(resource, placement);
  }

  #remove(resource: string): void {
    this.#hold.cancel(resource);
    this.#placements.delete(resource);
    this.#index(resource, { role: 'held', seeks: [] });
  }

  #index(resource: string, placement: Placement): void {
    this.#seeks.set(resource, placement.seeks);
    this.#members.set(resource, 'incidentId' in placement ? [placement.incidentId] : []);
  }
}

function isGone({ defects, flapping }: Fault): boolean {
  return defects.length === 0 && !flapping;
}
