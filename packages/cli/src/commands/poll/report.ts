import type { Inspection } from '@netverdict/agent';
import { PORT_STATUS_NAMES } from '@netverdict/proto';

const statusName = (status: number | undefined): string | null =>
  status === undefined ? null : (PORT_STATUS_NAMES[status] ?? 'unknown');

export interface ReportedInterface extends Record<string, string | number | null> {
  index: number;
  /** As the device gives it. */
  name: string;
  /** What the other tables and all incidents call it. It differs where names repeat. */
  uniqueName: string;
  speedBps: number | null;
  operStatus: string | null;
}

type Nullable<Row> = { [Key in keyof Row]-?: Exclude<Row[Key], undefined> | null };
type Rows<Table extends 'neighbors' | 'forwarding' | 'addresses' | 'arp'> = Nullable<
  Inspection['facts'][Table][number]
>[];

/** What `poll --json` prints. */
export interface PollReport {
  sysName: string | null;
  sysDescr: string | null;
  uptimeSeconds: number | null;
  interfaces: ReportedInterface[];
  neighbors: Rows<'neighbors'>;
  forwarding: Rows<'forwarding'>;
  addresses: Rows<'addresses'>;
  arp: Rows<'arp'>;
  incomplete: string[];
  quirks: string[];
}

function withNulls<Row extends object>(rows: Row[], keys: (keyof Row)[]): Nullable<Row>[] {
  return rows.map(
    (row) => Object.fromEntries(keys.map((key) => [key, row[key] ?? null])) as Nullable<Row>,
  );
}

export function reportOf({ uptimeTicks, ports, facts, quirks }: Inspection): PollReport {
  const interfaces = ports.map((port, position): ReportedInterface => {
    const counters = Object.entries(port.counters).map(([name, count]) => [
      name,
      count?.toString() ?? null,
    ]);
    return {
      index: port.index,
      name: port.givenName ?? port.name,
      uniqueName: port.name,
      description: port.description ?? null,
      alias: port.alias ?? null,
      type: port.type ?? null,
      mac: port.mac ?? null,
      parent: facts.ports[position]?.parent ?? null,
      speedBps: port.speedBps ?? null,
      operStatus: statusName(port.operStatus),
      adminStatus: statusName(port.adminStatus),
      ...Object.fromEntries(counters),
    };
  });
  return {
    sysName: facts.sysName ?? null,
    sysDescr: facts.sysDescr ?? null,
    uptimeSeconds: uptimeTicks === undefined ? null : uptimeTicks / 100,
    interfaces,
    neighbors: withNulls(facts.neighbors, [
      'protocol',
      'interface',
      'sysName',
      'chassisId',
      'portId',
      'portDescription',
      'addresses',
    ]),
    forwarding: withNulls(facts.forwarding, ['mac', 'interface', 'vlan']),
    addresses: withNulls(facts.addresses, ['ip', 'prefixLength', 'interface']),
    arp: withNulls(facts.arp, ['ip', 'mac', 'interface']),
    incomplete: facts.incomplete,
    quirks,
  };
}
