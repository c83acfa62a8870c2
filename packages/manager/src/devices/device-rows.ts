import { type Device, PORT_STATUS_NAMES } from '@netverdict/proto';
import {
  type DeviceState,
  LIVE_STATES,
  type LiveState,
  readDeviceStates,
} from '../correlation/device-states.ts';
import { SILENT_ADDRESSES_MAP, seenKey } from '../history/last-seen.ts';
import { HistoryReader, type HistorySource, type Latest } from '../history/reader.ts';
import { requireDevice } from '../history/routes.ts';
import type { DeviceDetailReply, DeviceListReply, DeviceRow, InterfaceRow } from './api-schema.ts';
import { inBatches } from './in-batches.ts';

export const DEVICES_AT_ONCE = 50;
const WORST_FIRST: readonly LiveState[] = ['down', 'unreachable', 'unknown', 'up'];

/** Puts port 2 before port 10. */
export const compareNames: (a: string, b: string) => number = new Intl.Collator('en', {
  numeric: true,
}).compare;

export interface Paging {
  limit: number;
  offset: number;
}

export function pageOf<Item>(items: Item[], { limit, offset }: Paging): Item[] {
  return items.slice(offset, offset + limit);
}

export function matchesText({ name, addresses }: Device, text: string): boolean {
  const wanted = text.toLowerCase();
  return [name, ...addresses].some((known) => known.toLowerCase().includes(wanted));
}

export interface DeviceValues {
  pings: Latest[];
  own: Latest['values'];
  disks: Latest[];
}

export async function readDeviceValues(
  reader: HistoryReader,
  { name: device, snmp }: Device,
): Promise<DeviceValues> {
  const polled = async (type: string): Promise<Latest[]> =>
    snmp === undefined ? [] : reader.latest({ type, device });
  const [own, disks, ...pings] = await Promise.all([
    polled('device'),
    polled('storage'),
    ...reader
      .pingersOf(device)
      .map((name) => reader.latest({ type: 'reachability', device, name })),
  ]);
  return { pings: pings.flat(), own: own[0]?.values ?? {}, disks };
}

function pollOf({ snmp }: DeviceState): DeviceRow['poll'] {
  const { status = 'pending', problem = null, since = null, quirks = [] } = snmp ?? {};
  return { status, problem, since, quirks };
}

function rowOf(
  device: Device,
  state: DeviceState,
  { pings, own, disks }: DeviceValues,
  silent: Map<string, string[]>,
): DeviceRow {
  const { name, site, addresses, labels } = device;
  const ping = (pings.find(({ values }) => values.reachable) ?? pings[0])?.values ?? {};
  const changes = state.pings.map(({ since }) => since).sort();
  const silentAddresses = pings.flatMap(
    ({ name: agent = '' }) => silent.get(seenKey(name, agent)) ?? [],
  );
  return {
    ...{ name, site, addresses, labels },
    state: state.state,
    since: changes.at(-1) ?? null,
    description: state.facts?.sysDescr ?? null,
    rttMs: ping.rttMs ?? null,
    lossPercent: ping.lossPercent ?? null,
    cpuPercent: own.cpuPercent ?? null,
    memoryPercent: own.memoryPercent ?? null,
    uptimeSeconds: own.hostUptimeSeconds ?? own.uptimeSeconds ?? null,
    disks: disks.map(({ name: mount = '', values: { usedPercent = null, sizeBytes = null } }) => ({
      name: mount,
      usedPercent,
      sizeBytes,
    })),
    poll: device.snmp === undefined ? null : pollOf(state),
    silentAddresses: [...new Set(silentAddresses)],
    portsDown: state.portsNotUp.filter((port) => port.state === 'down').length,
  };
}

export async function listDevices(
  { catalog, stored, redis, settings }: HistorySource,
  query: Paging & { q?: string; site?: string; state?: LiveState },
): Promise<DeviceListReply> {
  const all = await readDeviceStates({ catalog, stored });
  const found = all.filter(
    ({ name, site }) =>
      site === (query.site ?? site) && matchesText(requireDevice(catalog, name), query.q ?? ''),
  );
  const countOf = (wanted: LiveState): number => found.filter((one) => one.state === wanted).length;
  const rank = ({ state }: DeviceState): number => WORST_FIRST.indexOf(state);
  const chosen = found
    .filter(({ state }) => state === (query.state ?? state))
    .sort((a, b) => rank(a) - rank(b) || compareNames(a.name, b.name));

  const reader = new HistoryReader({ catalog, stored, redis, settings });
  const silent = await stored.evaluated<string[]>(SILENT_ADDRESSES_MAP);
  const devices = await inBatches(pageOf(chosen, query), DEVICES_AT_ONCE, async (state) => {
    const device = requireDevice(catalog, state.name);
    return rowOf(device, state, await readDeviceValues(reader, device), silent);
  });
  const counts = Object.fromEntries(LIVE_STATES.map((state) => [state, countOf(state)]));
  return {
    devices,
    total: chosen.length,
    counts: counts as DeviceListReply['counts'],
    sites: [...new Set(all.map(({ site }) => site))].sort(compareNames),
  };
}

function interfaceRows({ facts }: DeviceState, latest: Latest[]): InterfaceRow[] {
  const ports = new Map(facts?.ports.map((port) => [port.name, port]));
  const valuesByName = new Map(latest.map((each) => [each.interface ?? '', each.values]));
  const names = [...new Set([...ports.keys(), ...valuesByName.keys()])].sort(compareNames);
  return names.map((name) => {
    const [port, values = {}] = [ports.get(name), valuesByName.get(name)];
    return {
      name,
      alias: port?.alias || null,
      mac: port?.mac ?? null,
      addresses: facts?.addresses.filter((own) => own.interface === name).map(({ ip }) => ip) ?? [],
      operStatus: PORT_STATUS_NAMES[values.operStatus ?? 0] ?? null,
      adminStatus: PORT_STATUS_NAMES[values.adminStatus ?? 0] ?? null,
      speedBps: values.speedBps ?? (port?.speedBps || null),
      values,
    };
  });
}

export async function describeDevice(
  source: HistorySource,
  name: string,
  paging: Paging,
): Promise<DeviceDetailReply> {
  const { catalog, stored } = source;
  const device = requireDevice(catalog, name);
  const reader = new HistoryReader(source);
  const [states, values, ports, silent] = await Promise.all([
    readDeviceStates({ catalog, stored }, name),
    readDeviceValues(reader, device),
    reader.latest({ type: 'interface', device: name }),
    stored.evaluated<string[]>(SILENT_ADDRESSES_MAP, name),
  ]);
  const state = states[0] as DeviceState;
  const interfaces = interfaceRows(state, ports);
  return {
    device: rowOf(device, state, values, silent),
    pings: state.pings.map((ping) => ({
      ...ping,
      values: values.pings.find((latest) => latest.name === ping.agent)?.values ?? {},
    })),
    values: values.own,
    interfaces: pageOf(interfaces, paging),
    totalInterfaces: interfaces.length,
  };
}
