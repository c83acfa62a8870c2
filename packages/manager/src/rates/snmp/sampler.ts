import { compareUptimes, type UptimeReading } from '@netverdict/proto';
import type { AgentObservation, PartContext, Sampler } from '../../pipeline/parts.ts';
import type { Sample } from '../../pipeline/sample.ts';
import { advanceBaseline, type Baseline, type Reading } from './baseline.ts';
import { deviceValues } from './device-values.ts';
import { type Keyed, PollSamples } from './poll-samples.ts';
import type { Values } from './values.ts';

/** What is remembered of one device as one agent sees it. */
interface DeviceState {
  lastPollMs: number;
  /** The last poll that had an uptime. */
  uptime?: UptimeReading;
  baselines: Record<string, Baseline>;
  /** The last rates of the tables that are combined with `ip`, but refreshed at another pace. */
  latest: Record<string, Values>;
}

/** A poll this much older than the last is no straggler: the agent's clock was set back. */
const CLOCK_STEP_IN_INTERVALS = 5;
const TABLES = /^(interface|ip|ipv6|icmp|tcp|udp|snmp|host|storage|rmon-(segment|host)|custom:.+)$/;

/** Returns `restarted` for the device's sample, and drops the baselines that are void. */
function noteUptime(state: DeviceState, at: UptimeReading): number {
  if (at.uptimeTicks === undefined) return NaN;
  const step = state.uptime && compareUptimes(state.uptime, at);
  state.uptime = at;
  if (step === 'restarted' || step === 'jumped') {
    state.baselines = {};
    state.latest = {};
  }
  return step === undefined ? NaN : Number(step === 'restarted');
}

/** Turns the raw counters and gauges of SNMP polls into samples. */
export function createSnmpSampler({ catalog, state }: PartContext): Sampler {
  const states = state.cold<DeviceState>('snmp-counters');
  const portsByDevice = new Map<string, Keyed[]>();
  const intervalMs = catalog.intervals.snmpMs;
  for (const key of [...states.keys()]) {
    const [agent = '', device = ''] = key.split('\n');
    if (!catalog.agents.has(agent) || !catalog.devices.has(device)) states.delete(key);
  }

  /** Undefined for a poll that is repeated or out of order. */
  function stateAt(key: string, timeMs: number): DeviceState | undefined {
    const last = states.get(key);
    const isNew = !last || timeMs < last.lastPollMs - CLOCK_STEP_IN_INTERVALS * intervalMs;
    if (!isNew && timeMs <= last.lastPollMs) return undefined;
    const current = isNew ? { lastPollMs: timeMs, baselines: {}, latest: {} } : last;
    current.lastPollMs = timeMs;
    states.set(key, current);
    return current;
  }

  function sample(observation: AgentObservation): Sample[] {
    if (observation.type !== 'snmp' || observation.snmp.status !== 'ok') return [];
    const { agent, timeMs, snmp } = observation;
    const device = catalog.devices.get(snmp.device);
    const current = device && stateAt(`${agent}\n${device.name}`, timeMs);
    if (!device || !current) return [];

    const { uptimeTicks } = snmp;
    const at: UptimeReading = uptimeTicks === undefined ? { timeMs } : { timeMs, uptimeTicks };
    const restarted = noteUptime(current, at);
    const readings = new Map<string, Reading>();
    for (const table of snmp.tables.filter(({ name }) => TABLES.test(name))) {
      const span = advanceBaseline(current.baselines, table, at, intervalMs / 1_000);
      readings.set(table.name, { table, span });
    }

    const poll = new PollSamples(device, { agent, timeMs, intervalMs });
    const ports = portsByDevice.get(device.name) ?? [];
    portsByDevice.set(device.name, ports);
    for (const { table, span } of readings.values()) poll.addTable(table, span, ports);
    const uptimeSeconds = (uptimeTicks ?? NaN) / 100;
    const values = deviceValues(readings, current.latest);
    poll.addDevice(Object.assign(values, { uptimeSeconds, restarted }));
    return poll.samples;
  }

  return { sample };
}
