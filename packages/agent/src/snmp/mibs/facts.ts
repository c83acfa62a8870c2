import type { DeviceFacts, FactTable } from '@netverdict/proto';
import { columnsOf, type Reader } from '../wire/reader.ts';
import { numberOf, textOf } from '../wire/values.ts';
import { readAddresses, readArp } from './addresses.ts';
import { readCdp } from './cdp.ts';
import { readBridgePorts, readForwarding } from './forwarding.ts';
import { chassisIdOf, LOCAL_CHASSIS, readLldp } from './lldp.ts';
import { type PortList, readPortFacts } from './ports.ts';

export const SYSTEM = columnsOf('1.3.6.1.2.1', { sysDescr: '1.1.0', sysName: '1.5.0' });
const FORWARDS = columnsOf('1.3.6.1.2.1.4', { ipv4: '1.0', ipv6: '25.0' });
const FORWARDING = 1;

/** Reads the slow-changing tables: those that topology needs most come first. */
export async function readFacts(reader: Reader, ports: PortList): Promise<DeviceFacts> {
  const system = await reader.tryGet({ ...SYSTEM, ...FORWARDS });
  const addresses = await readAddresses(reader, ports);
  const bridge = await readBridgePorts(reader, ports);
  const chassis = await reader.tryGet(LOCAL_CHASSIS);
  const lldp = await readLldp(reader, ports, bridge);
  const cdp = await readCdp(reader, ports);
  const portFacts = await readPortFacts(reader, ports);
  const arp = await readArp(reader, ports);
  const forwarding = await readForwarding(reader, ports, bridge);
  const partial: Record<FactTable, boolean> = {
    ports: ports.partial,
    addresses: addresses.partial,
    neighbors: lldp.partial || cdp.partial,
    arp: arp.partial,
    forwarding: forwarding.partial,
  };
  const forwards = [system.ipv4, system.ipv6].filter(Boolean).map(numberOf);
  return {
    sysName: textOf(system.sysName),
    sysDescr: textOf(system.sysDescr),
    chassisId: chassisIdOf(chassis.chassisIdType, chassis.chassisId),
    routes: forwards.length === 0 ? undefined : forwards.includes(FORWARDING),
    ports: portFacts,
    addresses: addresses.rows,
    neighbors: [...lldp.rows, ...cdp.rows],
    arp: arp.rows,
    forwarding: forwarding.rows,
    incomplete: (Object.keys(partial) as FactTable[]).filter((table) => partial[table]),
  };
}
