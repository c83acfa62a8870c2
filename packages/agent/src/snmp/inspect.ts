import type { DeviceFacts } from '@netverdict/proto';
import type { Credential } from './credentials.ts';
import { readFacts, SYSTEM } from './mibs/facts.ts';
import { ALL_INTERFACE_COLUMNS, readPortStatus } from './mibs/interfaces.ts';
import { type KnownPort, readPorts } from './mibs/ports.ts';
import { withDefaults } from './options.ts';
import type { SnmpTarget } from './wire/device-socket.ts';
import { asSnmpError } from './wire/errors.ts';
import { describeHabits, type Habits } from './wire/habits.ts';
import { Reader, SYS_UPTIME } from './wire/reader.ts';
import { type Patience, Session } from './wire/session.ts';
import { countOf, numberOf, textOf } from './wire/values.ts';

const MAX_INSPECTION_MS = 600_000;

function readOnce<Result>(
  session: Session,
  job: (reader: Reader, habits: Habits) => Promise<Result>,
): Promise<Result> {
  const { valuesPerRequest, maxRows } = withDefaults(undefined);
  const deadlineMs = performance.now() + MAX_INSPECTION_MS;
  const habits: Habits = {};
  const reader = new Reader(session, habits, { valuesPerRequest, maxRows, deadlineMs });
  return session.use(() => job(reader, habits));
}

export interface DeviceIdentity {
  sysName: string | undefined;
  sysDescr: string | undefined;
}

/** Undefined when the device does not answer to this credential. */
export async function identifyDevice(
  target: SnmpTarget,
  credential: Credential,
  patience: Patience = { timeoutMs: 1_000, retries: 1 },
): Promise<DeviceIdentity | undefined> {
  try {
    const session = new Session(target, credential, patience);
    const system = await readOnce(session, (reader) => reader.get(SYSTEM));
    return { sysName: textOf(system.sysName), sysDescr: textOf(system.sysDescr) };
  } catch (error) {
    asSnmpError(error);
    return undefined;
  }
}

export interface InspectedPort extends KnownPort {
  operStatus: number | undefined;
  adminStatus: number | undefined;
  /** By name, 64-bit where the device has them. */
  counters: Record<string, bigint | undefined>;
}

export interface Inspection {
  uptimeTicks: number | undefined;
  ports: InspectedPort[];
  facts: DeviceFacts;
  quirks: string[];
  /** Why something is missing. */
  problem: string | undefined;
}

const COUNTER_NAMES = [
  ...new Set(Object.keys(ALL_INTERFACE_COLUMNS).map((name) => name.replace(/32$/, ''))),
].filter((name) => name !== 'duplex' && name !== 'discontinuity');

/** Reads all about a device's ports and surroundings, once. Rejects when it does not answer. */
export function inspectDevice(
  target: SnmpTarget,
  credential: Credential,
  patience: Patience,
): Promise<Inspection> {
  return readOnce(new Session(target, credential, patience), async (reader, habits) => {
    const { uptime } = await reader.get({ uptime: SYS_UPTIME });
    const list = await readPorts(reader);
    const status = await readPortStatus(reader, list.ports.length);
    const { columns, partial } = await reader.walk(ALL_INTERFACE_COLUMNS);
    const facts = await readFacts(reader, list);
    if ((partial || status.partial) && !list.partial) facts.incomplete.unshift('ports');
    const ports = list.ports.map((port): InspectedPort => {
      const row = String(port.index);
      const counter = (name: string): bigint | undefined =>
        countOf(columns[name]?.get(row)) ?? countOf(columns[`${name}32`]?.get(row));
      return {
        ...port,
        operStatus: numberOf(status.columns.operStatus.get(row)),
        adminStatus: numberOf(status.columns.adminStatus.get(row)),
        counters: Object.fromEntries(COUNTER_NAMES.map((name) => [name, counter(name)])),
      };
    });
    const [quirks, problem] = [describeHabits(habits), reader.trouble?.message];
    return { uptimeTicks: numberOf(uptime), ports, facts, quirks, problem };
  });
}
