import type { Incident, IncidentEvent } from '@netverdict/proto';
import type { PartContext } from '../../pipeline/parts.ts';
import type { NetworkView } from '../../topology/network-view.ts';
import type { TicketCommand } from '../commands.ts';
import type { Fault } from '../lifecycle/fault.ts';
import { FaultMachines } from '../lifecycle/fault-machines.ts';
import { Silences } from '../muting/silences.ts';
import type { AlarmSettings } from '../settings.ts';
import type { Timers } from '../timers.ts';
import { Fixes } from './fixes.ts';
import { Folding } from './folding.ts';
import { IncidentDesk } from './incident-desk.ts';
import { IncidentStore } from './incident-store.ts';
import { afterCommand } from './tickets.ts';

export interface AlarmDependencies {
  network: NetworkView;
  emit(event: IncidentEvent): void;
}

export interface Incidents {
  machines: FaultMachines;
  silences: Silences;
  /** Returns the keys of the verdicts whose incident it closed. */
  command(command: TicketCommand, nowMs: number): string[];
}

/** From admitted alarms to incident events: machines, folding, the desk and the store. */
export function createIncidents(
  context: PartContext,
  settings: AlarmSettings,
  timers: Timers,
  { network, emit }: AlarmDependencies,
): Incidents {
  const { state } = context;
  const store = new IncidentStore(state, settings.history, timers, emit);
  const fixes = new Fixes(state);
  const silences = new Silences(context, settings.maintenance, timers, (nowMs) =>
    desk.reviewSilences(nowMs),
  );
  const desk: IncidentDesk = new IncidentDesk(state, store, fixes, {
    notifySupporting: settings.notifyAnomalies,
    silencing: (incident: Incident, nowMs: number): string[] => silences.covering(incident, nowMs),
  });
  const faultOf = (resource: string): Fault | undefined => machines.fault(resource);
  const folding = new Folding(context, { network, desk, timers, faultOf });
  const machines: FaultMachines = new FaultMachines(context, settings, timers, folding);
  folding.restoreIndexes();

  function command(ticketCommand: TicketCommand, nowMs: number): string[] {
    const before = store.get(ticketCommand.incidentId);
    const incident = before && afterCommand(before, ticketCommand, nowMs);
    if (!incident) return [];
    if (ticketCommand.action === 'resolve') fixes.remember(incident);
    if (ticketCommand.action !== 'resolve' || incident.state === 'cleared') {
      store.publish('updated', false, incident, nowMs);
      return [];
    }
    desk.close(incident, nowMs);
    return folding.dismiss(incident.id);
  }

  return { machines, silences, command };
}
