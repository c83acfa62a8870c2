import { type KnownPort, PortList } from './mibs/ports.ts';

/** A port list as one string, which takes a fifth of the memory of its objects. */
export type PackedPorts = string;

/** In JSON an absent value becomes null. */
type Row = [
  index: number,
  name: string,
  givenName: string | null,
  description: string | null,
  alias: string | null,
  type: number | null,
  mac: string | null,
  speedBps: number | null,
];

export function packPorts({ ports, partial }: PortList): PackedPorts {
  const rows = ports.map((port) => {
    const { index, name, givenName, description, alias, type, mac, speedBps } = port;
    return [index, name, givenName, description, alias, type, mac, speedBps];
  });
  return JSON.stringify([rows, partial]);
}

function portOf(row: Row): KnownPort {
  const [index, name, givenName, description, alias, type, mac, speedBps] = row;
  return {
    index,
    name,
    givenName: givenName ?? undefined,
    description: description ?? undefined,
    alias: alias ?? undefined,
    type: type ?? undefined,
    mac: mac ?? undefined,
    speedBps: speedBps ?? undefined,
  };
}

export function unpackPorts(packed: PackedPorts): PortList {
  const [rows, partial]: [Row[], boolean] = JSON.parse(packed);
  return new PortList(rows.map(portOf), partial);
}
