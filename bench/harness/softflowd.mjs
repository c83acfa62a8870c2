import { resolve } from 'node:path';

export const controlSocket = () => resolve('softflowd.sock');

/** Its table has room for all the flows, and its exports go to a closed loopback port. */
export const softflowd = (...source) => [
  ...['softflowd', '-d', '-m', 65_536, '-n', '127.0.0.1:2055', '-c', controlSocket()],
  ...source,
];

export const packetsProcessed = (report) => Number(/Packets processed: (\d+)/.exec(report)[1]);
