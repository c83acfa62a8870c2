import { type MetricTable, type Trap, unpackColumn } from '@netverdict/proto';
import type { EmitSymptom, PartContext } from '../pipeline/parts.ts';
import type { StateMap } from '../store/state.ts';
import type { PortState } from './symptoms.ts';
import { SNMP_CACHE_MS } from './timing.ts';

const ADMIN_DOWN = 2n;
/** ifOperStatus: up and dormant; down, notPresent and lowerLayerDown. The rest say nothing. */
const OPER_STATES = new Map<bigint, PortState>([
  [1n, 'up'],
  [5n, 'up'],
  [2n, 'down'],
  [6n, 'down'],
  [7n, 'down'],
]);
/** A port that leaves the table (a pulled module) is down. Hosts shed virtual ports without end. */
const MAX_VANISHED_PORTS = 256;
const MAX_PORTS = 65_536;

type Ports = [name: string, state: PortState, trapMs?: number][];

/** Who observed which device, and when. */
export interface Origin {
  agent: string;
  device: string;
  timeMs: number;
}

function readStates(table: MetricTable): (PortState | undefined)[] {
  const [oper, admin] = ['operStatus', 'adminStatus'].map((name) => {
    const column = table.columns.find((candidate) => candidate.name === name);
    return column ? unpackColumn(column) : [];
  });
  return table.rows.map((_name, row) =>
    admin?.[row] === ADMIN_DOWN ? 'disabled' : OPER_STATES.get(oper?.[row] ?? 0n),
  );
}

function notUp(ports: Ports): [string, PortState][] {
  return ports.filter(([, state]) => state !== 'up').map(([name, state]) => [name, state]);
}

/** Joins polls and traps into one state per port, and tells of changes. */
export class PortObserver {
  readonly #devices: StateMap<Ports>;

  constructor({ catalog, state }: PartContext) {
    this.#devices = state.hot('network.ports');
    for (const device of [...this.#devices.keys()]) {
      if (!catalog.devices.has(device)) this.#devices.delete(device);
    }
  }

  poll(origin: Origin, table: MetricTable, emit: EmitSymptom): void {
    const before = this.#devices.get(origin.device) ?? [];
    const states = readStates(table);
    const isSame = ([name, state]: Ports[number], row: number): boolean =>
      row < states.length ? name === table.rows[row] && state === states[row] : state !== 'up';
    if (before.length >= states.length && before.every(isSame)) return;

    const unlisted = new Map(before.map((port) => [port[0], port]));
    const ports: Ports = [];
    table.rows.forEach((name, row) => {
      const known = unlisted.get(name);
      unlisted.delete(name);
      const state = states[row];
      const trapIsNewer = origin.timeMs < (known?.[2] ?? Number.NEGATIVE_INFINITY) + SNMP_CACHE_MS;
      if (state !== undefined && !trapIsNewer) ports.push([name, state]);
      else if (known !== undefined) ports.push(known);
    });
    const rest = [...unlisted.values()];
    const vanished = (): Ports =>
      rest
        .slice(0, MAX_VANISHED_PORTS)
        .map(([name, state]) => [name, state === 'up' ? 'down' : state]);
    const isWhole = !table.partial && table.rows.length > 0;
    this.#update(origin, 'snmp', ports.concat(isWhole ? vanished() : rest), emit);
  }

  trap(origin: Origin, trap: Trap, emit: EmitSymptom): void {
    const port = trap.interface;
    if (port === undefined || (trap.name !== 'linkDown' && trap.name !== 'linkUp')) return;
    const ports = [...(this.#devices.get(origin.device) ?? [])];
    const row = ports.findIndex(([name]) => name === port);
    // A linkDown trap carries ifAdminStatus (RFC 2863).
    const isShut = trap.values.some(
      ({ oid, value }) => /^\.?1\.3\.6\.1\.2\.1\.2\.2\.1\.7\./.test(oid) && value === '2',
    );
    const whenDown = isShut || ports[row]?.[1] === 'disabled' ? 'disabled' : 'down';
    const state = trap.name === 'linkUp' ? 'up' : whenDown;
    ports[row < 0 ? ports.length : row] = [port, state, origin.timeMs];
    this.#update(origin, 'trap', ports, emit);
  }

  #update(origin: Origin, source: 'snmp' | 'trap', all: Ports, emit: EmitSymptom): void {
    const before = this.#devices.get(origin.device) ?? [];
    const ports = all.slice(0, MAX_PORTS);
    if (JSON.stringify(before) === JSON.stringify(ports)) return;
    this.#devices.set(origin.device, ports);
    if (JSON.stringify(notUp(before)) === JSON.stringify(notUp(ports))) return;
    emit({ type: 'ports', ...origin, source, notUp: notUp(ports) });
  }
}
