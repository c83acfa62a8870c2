import type { Catalog } from '../pipeline/catalog.ts';
import { segmentsOf } from '../rules/series.ts';
import type { NetworkView, PortRef } from '../topology/network-view.ts';
import { type FactBase, factRow, type Row, withoutUnknown } from './facts.ts';
import { IdIndex } from './id-index.ts';
import { vendorOf } from './vendor.ts';

export interface KnowledgeSources {
  catalog: Catalog;
  network: NetworkView;
  facts: FactBase;
  gateways: ReadonlySet<string>;
}

/** A computer behind a telephone, or with a virtual machine, still sits on an access port. */
const MAX_MACS_ON_ACCESS_PORT = 3;

function textOf(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

/** The all-zero address and group addresses are nobody's. */
function isStationAddress(mac: string): boolean {
  return mac !== '00:00:00:00:00:00' && (Number.parseInt(mac.slice(0, 2), 16) & 1) === 0;
}

function portText({ device, interface: port }: PortRef): string {
  return port === undefined ? device : `${device} ${port}`;
}

/** What `network` stands for in a diagnosis: one site, at one moment. */
export class NetworkKnowledge {
  readonly #sources: KnowledgeSources;
  readonly #site: string;
  readonly #nowMs: number;
  readonly #macsByDevice = new Map<string, IdIndex>();
  readonly #beyond = new Map<string, Set<string>>();

  constructor(sources: KnowledgeSources, site: string, nowMs: number) {
    this.#sources = sources;
    this.#site = site;
    this.#nowMs = nowMs;
  }

  /** The facts of this name that hold now. */
  facts(name: string): Row[] {
    return this.recent(name).filter((row) => row.active);
  }

  /** Those, and the ones that have ended and are still remembered. */
  recent(name: string): Row[] {
    const known = this.#sources.facts.named(this.#site, name).filter((fact) => !fact.stale);
    return known.map((fact) => factRow(fact, this.#nowMs));
  }

  /** The segments whose traffic is captured or exported. */
  segments(): string[] {
    const agents = [...this.#sources.catalog.agents.values()];
    return [...new Set(agents.filter(({ site }) => site === this.#site).flatMap(segmentsOf))];
  }

  port(device: string, name: string): Row {
    const { network } = this.#sources;
    const facts = network.facts(device);
    const own = facts?.ports.find((port) => port.name === name);
    const peer = network.neighbors(device).find((link) => link.interface === name)?.peer;
    const macs = this.#macsOn(device, name);
    const trunk = peer !== undefined && this.#isSwitch(peer.device);
    const ends = [{ device, interface: name }, ...(peer?.interface === undefined ? [] : [peer])];
    return withoutUnknown({
      device,
      interface: name,
      alias: own?.alias || undefined,
      bundle: own?.parent,
      logical: own?.parent ?? name,
      peer: peer && withoutUnknown({ ...peer }),
      link: ends.map(portText).sort().join(' - '),
      routed: facts?.addresses.some((address) => address.interface === name) ?? false,
      trunk,
      access: this.#isSwitch(device) && !trunk && macs.length <= MAX_MACS_ON_ACCESS_PORT,
      macs,
    });
  }

  /** Whether traffic between `other` and the rest of the network may cross this port. */
  across(device: string, port: string, other: string): boolean {
    if (other === device || this.#devicesBeyond(device, port).has(other)) return true;
    const { catalog, network } = this.#sources;
    const macs = this.#macsOn(device, port);
    const addresses = catalog.devices.get(other)?.addresses ?? [];
    return addresses.some((address) => macs.includes(network.macOf(this.#site, address) ?? ''));
  }

  /** The ports of other devices that lead straight to one of these. */
  entries(devices: string[]): Row[] {
    return devices
      .flatMap((device) => this.#sources.network.neighbors(device))
      .filter(({ peer }) => !devices.includes(peer.device))
      .flatMap(({ peer }) =>
        peer.interface === undefined ? [] : [this.port(peer.device, peer.interface)],
      );
  }

  /**
   * Says who each row is about, and where that host is plugged in. A row names a `mac`, an `ip`,
   * an `instance` (a MAC address), or a `device` and `interface`.
   */
  hosts(rows: Row[]): Row[] {
    return rows.map((row) => {
      const [device, port] = [textOf(row.device), textOf(row.interface)];
      const identity =
        device !== undefined && port !== undefined
          ? this.#hostOnPort(device, port)
          : this.#host(textOf(row.mac) ?? textOf(row.instance), textOf(row.ip));
      return withoutUnknown({ ...row, ...identity });
    });
  }

  #hostOnPort(device: string, name: string): Row {
    const macs = this.#macsOn(device, name);
    const port = this.port(device, name);
    const here = portText({ device, interface: name });
    const place = { device, interface: name, access: port.access };
    if (port.access && macs.length === 1) {
      return { ...this.#host(macs[0], undefined), ...place, place: `on ${here}` };
    }
    const peer = (port.peer as PortRef | undefined)?.device ?? '';
    const addresses = this.#sources.catalog.devices.get(peer)?.addresses ?? [];
    const gateway = addresses.some((address) => this.#isGateway(address));
    const where = `${port.access ? 'on' : 'somewhere behind'} ${here}`;
    return { ...place, gateway, routed: false, suspect: !gateway, label: 'a host', place: where };
  }

  #host(seenMac: string | undefined, seenIp: string | undefined): Row {
    const { network } = this.#sources;
    const site = this.#site;
    // A packet that a gateway passed on has the gateway's MAC address and the sender's IP address.
    const routed =
      seenIp !== undefined && this.#isGateway(seenMac) && !this.#ownsAddress(seenMac, seenIp);
    const mac = (routed ? undefined : seenMac) ?? (seenIp && network.macOf(site, seenIp));
    const ip = seenIp ?? (mac && network.ipOf(site, mac));
    const isStation = mac === undefined ? ip !== undefined : isStationAddress(mac);
    const gateway = this.#isGateway(ip) || this.#isGateway(mac);
    const vendor = mac && isStation ? vendorOf(mac) : undefined;
    const location = mac ? network.locate(site, mac) : undefined;
    const name = (ip && network.deviceAt(site, ip)) ?? (mac && network.deviceAt(site, mac));
    const [title = 'an unknown host', ...more] = new Set([name, ip, mac, vendor].filter(Boolean));
    return {
      mac,
      ip,
      vendor,
      gateway,
      routed,
      suspect: isStation && !gateway,
      label: more.length > 0 ? `${title} (${more.join(', ')})` : title,
      device: location?.device,
      interface: location?.interface,
      access: location?.onAccessPort ?? false,
      place:
        location && `${location.onAccessPort ? 'on' : 'somewhere behind'} ${portText(location)}`,
    };
  }

  #ownsAddress(mac: string | undefined, ip: string): boolean {
    return this.#isGateway(ip) || this.#sources.network.macOf(this.#site, ip) === mac;
  }

  #isGateway(address: string | undefined): boolean {
    if (address === undefined) return false;
    const { gateways, network } = this.#sources;
    if (gateways.has(address) || network.isGateway(this.#site, address)) return true;
    return [...gateways].some((listed) => network.macOf(this.#site, listed) === address);
  }

  #isSwitch(device: string): boolean {
    return (this.#sources.network.facts(device)?.forwarding.length ?? 0) > 0;
  }

  #macsOn(device: string, port: string): string[] {
    let macs = this.#macsByDevice.get(device);
    if (macs === undefined) {
      macs = new IdIndex();
      for (const entry of this.#sources.network.facts(device)?.forwarding ?? []) {
        if (entry.interface !== undefined) macs.add(entry.interface, entry.mac);
      }
      this.#macsByDevice.set(device, macs);
    }
    return macs.get(port);
  }

  #devicesBeyond(device: string, port: string): Set<string> {
    const { network } = this.#sources;
    const key = JSON.stringify([device, port]);
    let reached = this.#beyond.get(key);
    if (reached !== undefined) return reached;
    const first = network.neighbors(device).filter((link) => link.interface === port);
    reached = new Set(first.map(({ peer }) => peer.device));
    for (const next of reached) {
      if (next === device) continue;
      for (const { peer } of network.neighbors(next)) reached.add(peer.device);
    }
    this.#beyond.set(key, reached);
    return reached;
  }
}
