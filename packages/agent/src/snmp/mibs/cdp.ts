import type { Neighbor } from '@netverdict/proto';
import { indexesOf } from '../wire/column.ts';
import { columnsOf, type Reader } from '../wire/reader.ts';
import { arcsOf, bytesOf, displayBytes, ipOf } from '../wire/values.ts';
import type { Rows } from './addresses.ts';
import type { PortList } from './ports.ts';

const CACHE = columnsOf('1.3.6.1.4.1.9.9.23.1.2.1.1', { address: 4, deviceId: 6, port: 7 });

export async function readCdp(reader: Reader, ports: PortList): Promise<Rows<Neighbor>> {
  const { columns, partial } = await reader.walk(CACHE);
  const rows = indexesOf(columns.deviceId, columns.port).map((index): Neighbor => {
    const deviceId = bytesOf(columns.deviceId.get(index));
    const port = bytesOf(columns.port.get(index));
    const ip = ipOf(columns.address.get(index));
    return {
      protocol: 'cdp',
      interface: ports.at(arcsOf(index)[0])?.name,
      sysName: (deviceId && displayBytes(deviceId)) || undefined,
      portId: (port && displayBytes(port)) || undefined,
      addresses: ip && ip !== '0.0.0.0' ? [ip] : [],
    };
  });
  return { rows, partial };
}
