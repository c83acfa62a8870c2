import type { AgentSpec, Device, Intervals, Inventory, SiteCalendar } from '@netverdict/proto';

/** The inventory, indexed. It never changes: a new inventory rebuilds the stages from state. */
export class Catalog {
  readonly devices: ReadonlyMap<string, Device>;
  readonly agents: ReadonlyMap<string, AgentSpec>;
  readonly intervals: Intervals;
  readonly #calendars: ReadonlyMap<string, SiteCalendar>;

  constructor(inventory: Inventory) {
    this.devices = new Map(inventory.devices.map((device) => [device.name, device]));
    this.agents = new Map(inventory.agents.map((agent) => [agent.name, agent]));
    this.intervals = inventory.intervals;
    this.#calendars = new Map(Object.entries(inventory.sites ?? {}));
  }

  calendar(site: string): SiteCalendar {
    return this.#calendars.get(site) ?? { timeZone: 'UTC', holidays: [] };
  }

  /** How often agents send a heartbeat. */
  get heartbeatMs(): number {
    return this.intervals.pingMs;
  }
}
