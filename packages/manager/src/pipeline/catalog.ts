import { createHash } from 'node:crypto';
import type { AgentSpec, Device, Intervals, Inventory, SiteCalendar } from '@netverdict/proto';
import { append } from '../collections.ts';

/** The inventory, indexed. It never changes: a new inventory rebuilds the stages from state. */
export class Catalog {
  readonly devices: ReadonlyMap<string, Device>;
  readonly agents: ReadonlyMap<string, AgentSpec>;
  readonly intervals: Intervals;
  readonly #agentsBySite = new Map<string, AgentSpec[]>();
  readonly #devicesByWatchingSite = new Map<string | undefined, Device[]>();
  readonly #inventory: Inventory;
  #digest: string | undefined;
  readonly #calendars: ReadonlyMap<string, SiteCalendar>;

  constructor(inventory: Inventory) {
    this.devices = new Map(inventory.devices.map((device) => [device.name, device]));
    this.agents = new Map(inventory.agents.map((agent) => [agent.name, agent]));
    this.intervals = inventory.intervals;
    this.#calendars = new Map(Object.entries(inventory.sites ?? {}));
    this.#inventory = inventory;
    for (const agent of inventory.agents) append(this.#agentsBySite, agent.site, agent);
    for (const device of inventory.devices) {
      append(this.#devicesByWatchingSite, this.watchingSite(device.name), device);
    }
  }

  /** Equal for equal inventories. */
  get digest(): string {
    this.#digest ??= createHash('sha256')
      .update(JSON.stringify(this.#inventory))
      .digest('base64url');
    return this.#digest;
  }

  agentsOf(site: string): readonly AgentSpec[] {
    return this.#agentsBySite.get(site) ?? [];
  }

  /** The site whose agents probe a device: its own, or the first agent's if its own has none. */
  watchingSite(device: string): string | undefined {
    const site = this.devices.get(device)?.site;
    return site === undefined || this.#agentsBySite.has(site)
      ? site
      : this.#inventory.agents[0]?.site;
  }

  devicesWatchedFrom(site: string): readonly Device[] {
    return this.#devicesByWatchingSite.get(site) ?? [];
  }

  calendar(site: string): SiteCalendar {
    return this.#calendars.get(site) ?? { timeZone: 'UTC', holidays: [] };
  }

  /** How often agents send a heartbeat. */
  get heartbeatMs(): number {
    return this.intervals.pingMs;
  }
}
