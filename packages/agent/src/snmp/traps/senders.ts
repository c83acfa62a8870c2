import { lookup } from 'node:dns/promises';
import { isIP } from 'node:net';
import type { Device, PortAddress } from '@netverdict/proto';
import ipaddr from 'ipaddr.js';

function canonical(address: string): string {
  const [bare = ''] = address.split('%');
  return ipaddr.isValid(bare) ? ipaddr.process(bare).toString() : bare;
}

/** Tells which device a datagram comes from. */
export class Senders {
  #configured = new Map<string, Device[]>();
  /** A router sends from whichever of its addresses faces the receiver. */
  readonly #learned = new Map<string, Set<Device>>();
  readonly #learnedOf = new Map<Device, string[]>();

  /** Call it again now and then, since host names may move. */
  async resolve(devices: Device[]): Promise<void> {
    const configured = new Map<string, Device[]>();
    const add = (address: string, device: Device): void => {
      const key = canonical(address);
      configured.set(key, [...(configured.get(key) ?? []), device]);
    };
    const hosts = devices.flatMap((device) => device.addresses.map((host) => ({ host, device })));
    for (const { host, device } of hosts.filter(({ host }) => isIP(host))) add(host, device);
    // Slow look-ups must not hold back the devices that need none.
    if (this.#configured.size === 0) this.#configured = configured;
    for (const { host, device } of hosts.filter(({ host }) => !isIP(host))) {
      const found = await lookup(host, { all: true }).catch(() => []);
      for (const { address } of found) add(address, device);
    }
    this.#configured = configured;
  }

  learn(device: Device, addresses: PortAddress[]): void {
    for (const ip of this.#learnedOf.get(device) ?? []) {
      this.#learned.get(ip)?.delete(device);
      if (this.#learned.get(ip)?.size === 0) this.#learned.delete(ip);
    }
    const ips = addresses
      .map(({ ip }) => ip)
      .filter((ip) => ipaddr.parse(ip).range() !== 'loopback');
    this.#learnedOf.set(device, ips);
    for (const ip of ips) this.#learned.set(ip, (this.#learned.get(ip) ?? new Set()).add(device));
  }

  /** Several only where the configuration gives them one address. */
  at(address: string): Device[] {
    const key = canonical(address);
    const learned = [...(this.#learned.get(key) ?? [])];
    return this.#configured.get(key) ?? (learned.length === 1 ? learned : []);
  }
}
