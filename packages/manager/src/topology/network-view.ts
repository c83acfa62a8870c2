import type { DeviceFacts } from '@netverdict/proto';

export interface PortRef {
  device: string;
  interface?: string;
}

/** Where a host is plugged in. */
export interface HostLocation extends PortRef {
  /** False when only links between switches have seen it: it is somewhere behind this port. */
  onAccessPort: boolean;
}

/** What the other parts may know of the discovered network. Addresses are unique per site. */
export interface NetworkView {
  facts(device: string): DeviceFacts | undefined;
  /** The monitored devices next to this one, with the ports at both ends where known. */
  neighbors(device: string): { interface?: string; peer: PortRef }[];
  /** The monitored device that owns this IP or MAC address. */
  deviceAt(site: string, address: string): string | undefined;
  macOf(site: string, ip: string): string | undefined;
  ipOf(site: string, mac: string): string | undefined;
  locate(site: string, mac: string): HostLocation | undefined;
  /** Whether this IP or MAC address belongs to something that routes for others. */
  isGateway(site: string, address: string): boolean;
}
