import {
  type ForwardingEntry,
  type MetricTable,
  PORT_STATUS_NAMES,
  unpackColumn,
} from '@netverdict/proto';
import type { Skill, SkillValue } from '../../collector.ts';
import { readBridgePorts, readForwarding } from '../mibs/forwarding.ts';
import type { PolledDevice } from '../polled-device.ts';
import { decodeMac } from '../wire/values.ts';

export type Running = ReadonlyMap<string, PolledDevice>;

/** Questions that come this close together share one reading of a forwarding table. */
const SHARE_READING_MS = 5_000;

export function findDevice(running: Running, name: SkillValue | undefined): PolledDevice {
  const polled = running.get(String(name));
  if (!polled) throw new Error(`${name} is not polled by this agent`);
  return polled;
}

export function gaugesOf(table: MetricTable | undefined, name: string): (number | undefined)[] {
  const column = table?.columns.find((candidate) => candidate.name === name);
  return column
    ? unpackColumn(column).map((cell) => (cell === null ? undefined : Number(cell)))
    : [];
}

export function portStatusSkill(running: Running): Skill {
  return {
    predicate: 'port-status',
    subjects: [...running.keys()],
    given: ['device'],
    answers: ['interface', 'oper-status', 'admin-status'],
    async lookup([name]): Promise<SkillValue[][]> {
      const poll = (await findDevice(running, name).pollSoon())?.snmp;
      if (poll?.status !== 'ok')
        throw new Error(`cannot poll ${name}: ${poll?.problem ?? 'stopped'}`);
      const table = poll.tables.find((candidate) => candidate.name === 'interface');
      const columns = [gaugesOf(table, 'operStatus'), gaugesOf(table, 'adminStatus')];
      const rows = (table?.rows ?? []).map((port, row) => [
        port,
        ...columns.map((cells) => PORT_STATUS_NAMES[cells[row] ?? 0] ?? null),
      ]);
      // Answers may be cut short, so ports that should be up and are not come first.
      const isFaulty = ([, oper, admin]: SkillValue[]): number =>
        Number(oper !== 'up' && admin !== 'down');
      return rows.sort((a, b) => isFaulty(b) - isFaulty(a));
    },
  };
}

function readEntries({ poller }: PolledDevice): Promise<ForwardingEntry[]> {
  return poller.read(async (reader) => {
    const bridge = await readBridgePorts(reader, poller.ports);
    const { rows } = await readForwarding(reader, poller.ports, bridge);
    if (reader.trouble && rows.length === 0) throw reader.trouble;
    return rows;
  });
}

export function macPortSkill(running: Running): Skill {
  const readings = new Map<PolledDevice, Promise<ForwardingEntry[]>>();
  return {
    predicate: 'mac-port',
    subjects: [...running.keys()],
    given: ['device', 'mac'],
    answers: ['interface', 'vlan'],
    async lookup([name, text]): Promise<SkillValue[][]> {
      const polled = findDevice(running, name);
      const mac = String(text).length >= 11 ? decodeMac(Buffer.from(String(text))) : undefined;
      if (!mac) throw new Error(`${JSON.stringify(text)} is not a MAC address`);
      const reading =
        readings.get(polled) ??
        readEntries(polled).finally(() => {
          setTimeout(() => readings.delete(polled), SHARE_READING_MS).unref();
        });
      readings.set(polled, reading);
      const entries = (await reading).filter((entry) => entry.mac === mac);
      return entries.map((entry) => [entry.interface ?? null, entry.vlan ?? null]);
    },
  };
}
