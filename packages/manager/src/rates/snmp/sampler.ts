import { compareUptimes, type MetricTable, type UptimeReading } from '@netverdict/proto';
import type { AgentObservation, PartContext, Sampler } from '../../pipeline/parts.ts';
import type { Sample } from '../../pipeline/sample.ts';
import { advanceBaseline, type Baseline, type Span } from './baseline.ts';
import { readGauges } from './counters.ts';
import { protocolValues, ratesOf } from './device-values.ts';
import { type Keyed, PollSamples, rowOf } from './poll-samples.ts';
import type { Values } from './values.ts';

/** What is remembered of one device as one agent sees it. */
interface DeviceState {
  lastPollMs: number;
  /** The last poll that had an uptime. */
  uptime?: UptimeReading;
  baselines: Record<string, Baseline>;
  /** The latest IPv6 rates, which agents refresh less often than the IPv4 ones. */
  ipv6: Values;
}

/** A poll this much older than the last is no straggler: the agent's clock was set back. */
const CLOCK_STEP_IN_INTERVALS = 5;
const TABLES = /^(interface|device|ipv6|host|storage|rmon-segment|rmon-host|custom:.+)$/;

/** Returns `restarted` for the device's sample, and drops the baselines that are void. */
function noteUptime(state: DeviceState, at: UptimeReading): number {
  if (at.uptimeTicks === undefined) return NaN;
  const step = state.uptime && compareUptimes(state.uptime, at);
  state.uptime = at;
  if (step === 'restarted' || step === 'jumped') {
    state.baselines = {};
    state.ipv6 = {};
  }
  return step === undefined ? NaN : Number(step === 'restarted');
}

function deviceValues(state: DeviceState, tables: Map<string, Reading>): Values {
  const values: Values = {};
  const [device, ipv6, host] = ['device', 'ipv6', 'host'].map((name) => tables.get(name));
  if (ipv6?.span) state.ipv6 = ratesOf(ipv6.span);
  if (host) Object.assign(values, rowOf(readGauges(host.table), 0));
  if (!device) return values;
  const { ipForwarding = NaN, tcpEstablished = NaN } = rowOf(readGauges(device.table), 0);
  values.tcpEstablished = tcpEstablished;
  if (!device.span) return values;
  const rates = protocolValues(ratesOf(device.span), ipv6 ? state.ipv6 : {}, ipForwarding);
  return { ...values, ...rates, seconds: device.span.seconds };
}

interface Reading {
  table: MetricTable;
  span: Span | undefined;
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
    const current = isNew ? { lastPollMs: timeMs, baselines: {}, ipv6: {} } : last;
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
    for (const [name, { table, span }] of readings) {
      if (name === 'interface') poll.addInterfaces(table, span, ports);
      else if (name === 'storage') poll.addStorage(table);
      else if (name === 'rmon-segment' && span) poll.addRmonSegments(table, span);
      else if (name === 'rmon-host' && span) poll.addRmonHosts(table, span);
      else if (name.startsWith('custom:')) poll.addCustom(table, span);
    }
    const uptimeSeconds = (uptimeTicks ?? NaN) / 100;
    poll.addDevice({ ...deviceValues(current, readings), uptimeSeconds, restarted });
    return poll.samples;
  }

  return { sample };
}
