import { type NetworkInterfaceInfo, networkInterfaces } from 'node:os';

/** The addresses of all this machine's interfaces, loopback included. */
export function ownAddresses(): NetworkInterfaceInfo[] {
  return Object.values(networkInterfaces()).flatMap((addresses) => addresses ?? []);
}
