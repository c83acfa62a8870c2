import { type Capture, DEFAULT_INTERVALS, type Inventory } from '@netverdict/proto';
import { defaultSettings, type ManagerSettings } from '../pipeline/settings.ts';
import type { Scenario, ScenarioEvent } from './scenario.ts';
import { Wiring } from './wiring.ts';

const DEFAULT_SITE = 'default';

function needsPolls({ up, disabled, snmp, trap }: ScenarioEvent): boolean {
  return (up ?? disabled ?? snmp ?? trap) !== undefined;
}

/** A segment is watched by the agent that its events name, or else by the first. */
function capturesOf({ events, agents }: Scenario, name: string): Capture[] {
  const own = events.filter(({ agent = agents[0]?.name }) => agent === name);
  const segments = new Set(own.flatMap((event) => event.segment ?? []));
  return [...segments].map((segment) => ({ interface: segment, segment }));
}

function inventoryOf(scenario: Scenario, configured: Inventory | undefined): Inventory {
  const known = new Map(configured?.devices.map((device) => [device.name, device]));
  // A scenario that says nothing of ports must not pass for proof that they are up.
  const snmp = scenario.events.some(needsPolls) ? 'scenario' : undefined;
  const devices = scenario.devices.map(({ name, site, address, labels }) => ({
    name,
    site: site ?? known.get(name)?.site ?? DEFAULT_SITE,
    addresses: address === undefined ? (known.get(name)?.addresses ?? [name]) : [address],
    labels: labels ?? known.get(name)?.labels ?? {},
    snmp,
  }));
  const sites = new Map(devices.map((device) => [device.name, device.site]));
  const { pingMs, snmpMs, flowsMs } = configured?.intervals ?? DEFAULT_INTERVALS;
  const { ping = pingMs, snmp: poll = snmpMs, flows = flowsMs } = scenario.intervals ?? {};
  return {
    sites: configured?.sites,
    devices,
    agents: scenario.agents.map(({ name, at, site = sites.get(at) ?? DEFAULT_SITE }) => ({
      name,
      site,
      capture: capturesOf(scenario, name),
      flowExport: [],
    })),
    intervals: { pingMs: ping, snmpMs: poll, flowsMs: flows },
  };
}

/** The scenario's network under the rules and settings of a configuration, or the defaults. */
export function scenarioSettings(
  scenario: Scenario,
  configured?: ManagerSettings,
): ManagerSettings {
  const inventory = inventoryOf(scenario, configured?.inventory);
  const settings = configured ?? defaultSettings(inventory);
  const { cables } = new Wiring(scenario.links);
  const topology = {
    ...settings.topology,
    links: cables.map(([from, to]) => ({ from, to, absent: false })),
    agents: scenario.agents.map(({ name, at }) => ({ name, at: { device: at } })),
  };
  return { ...settings, inventory, topology };
}
