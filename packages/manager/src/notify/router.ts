import type { Incident, IncidentEvent } from '@netverdict/proto';
import type { Catalog } from '../pipeline/catalog.ts';
import type { PartContext } from '../pipeline/parts.ts';
import type { StateMap } from '../store/state.ts';
import type { Notification, Standing } from './channel.ts';
import { notificationOf, standingOf } from './notification.ts';
import { matches, type Route } from './route.ts';

/** An open incident that people should know of. */
interface Announced {
  incident: Incident;
  sinceMs: number;
  told: { receiver: string; standing: Standing }[];
}

export interface Routed {
  receiver: string;
  notification: Notification;
}

function needsEscalation({ acknowledged, silencedBy, recovering }: Incident): boolean {
  return acknowledged === null && silencedBy.length === 0 && !recovering;
}

/**
 * Decides who hears what, and does no I/O. A receiver's first message about an incident is always
 * `opened`, and whoever got that also gets `cleared`.
 */
export class NotificationRouter {
  readonly #catalog: Catalog;
  readonly #routes: readonly Route[];
  readonly #announced: StateMap<Announced>;

  constructor({ catalog, state }: PartContext, routes: readonly Route[]) {
    this.#catalog = catalog;
    this.#routes = routes;
    this.#announced = state.hot('announced');
  }

  routeEvent({ event, notify, incident }: IncidentEvent, nowMs: number): Routed[] {
    const known = this.#announced.get(incident.id);
    if (known === undefined && (!notify || event === 'cleared')) return [];
    const entry = { sinceMs: nowMs, told: [], ...known, incident };
    const told = this.#routes.filter((route) => wasTold(entry, route));
    if (event === 'cleared') {
      const routed = told.map((route) => this.#tell(entry, route, 'cleared'));
      this.#announced.delete(incident.id);
      return routed;
    }
    this.#announced.set(incident.id, entry);
    if (!notify) return [];
    const immediate = this.#untold(entry, (route) => !route.after);
    return [
      ...told.map((route) => this.#tell(entry, route, 'updated')),
      ...immediate.map((route) => this.#tell(entry, route, 'opened')),
    ];
  }

  /** Tells the receivers whose waiting time has run out. */
  escalate(nowMs: number): Routed[] {
    if (!this.#routes.some((route) => route.after)) return [];
    return [...this.#announced.values()]
      .filter((entry) => needsEscalation(entry.incident))
      .flatMap((entry) => {
        const isDue = ({ after }: Route): boolean => !!after && nowMs >= entry.sinceMs + after;
        return this.#untold(entry, isDue).map((route) => this.#tell(entry, route, 'opened'));
      });
  }

  /** The open incidents that this receiver knows of, as they stand now. */
  reminders(route: Route): Routed[] {
    return [...this.#announced.values()]
      .filter((entry) => wasTold(entry, route))
      .map((entry) => this.#tell(entry, route, 'updated'));
  }

  #untold(entry: Announced, isDue: (route: Route) => boolean): Route[] {
    return this.#routes.filter(
      (route) =>
        isDue(route) && !wasTold(entry, route) && matches(route, entry.incident, this.#catalog),
    );
  }

  #tell(entry: Announced, { name: receiver }: Route, event: Notification['event']): Routed {
    const { incident } = entry;
    const previous = entry.told.find((told) => told.receiver === receiver)?.standing;
    const standing = standingOf(incident);
    entry.told = [
      ...entry.told.filter((told) => told.receiver !== receiver),
      { receiver, standing },
    ];
    this.#announced.set(incident.id, entry);
    return { receiver, notification: { ...notificationOf(event, incident), previous } };
  }
}

function wasTold(entry: Announced, route: Route): boolean {
  return entry.told.some((told) => told.receiver === route.name);
}
