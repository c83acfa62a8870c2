import type { AddressConflict } from '@netverdict/proto';
import { BoundedMap } from '../bounded-map.ts';
import { formatIp, formatMac } from '../packet/addresses.ts';
import type { Packet } from '../packet/packet.ts';
import { hashWords } from './row-table.ts';

const MAX_ADDRESSES = 8_192;
const MAX_MACS_PER_ADDRESS = 8;
const MAX_CONFLICTS = 32;
const MAX_CLAIMS_PER_SECOND = 2_000;
const REPEAT_SLOTS = 1_024;
/** A, B, A, B. A failover has no return, and one with a failback has a single one. */
const MIN_RETURNS = 2;
/** Around a failover the claims of both sides can cross for a moment. */
const MIN_CONTEST_MS = 900;
/** A MAC that answers for so many addresses which it never announces is a proxy. */
const PROXY_ADDRESSES = 3;
/** The gateway address of GLBP is answered for by several virtual MACs in turn. */
const GLBP_PREFIX = '00:07:b4:';

export interface ConflictOptions {
  /** How long a claim is remembered, and so how long a conflict outlasts its last sign. */
  conflictMemoryMs: number;
  ignoredMacs?: readonly string[];
  /** Those of the capturing machine, which by default answers ARP on its mirror port as well. */
  machineMacs?: readonly string[];
}

interface Claimant {
  lastMs: number;
  announced: boolean;
}

interface Address {
  ip: string;
  holder: string;
  claimants: Map<string, Claimant>;
  /** How often it went back to an earlier holder, in an unbroken contest. */
  returns: number;
  firstReturnMs: number;
  lastReturnMs: number;
}

/** Finds addresses that several MACs keep taking from each other in ARP or neighbour discovery. */
export class ConflictWatch {
  private readonly options: ConflictOptions;
  /** By VLAN and address. */
  private readonly addresses = new BoundedMap<string, Address>(MAX_ADDRESSES);
  /** The last claim on each address in this second, so that a storm of them costs little. */
  private readonly lastClaims = new Float64Array(REPEAT_SLOTS);
  private second = 0;
  private claimsThisSecond = 0;

  constructor(options: ConflictOptions) {
    this.options = options;
  }

  see(packet: Packet, timeMs: number): void {
    if (!this.isNews(packet, timeMs)) return;
    const mac = formatMac(packet.claimedMac);
    if (mac.startsWith(GLBP_PREFIX) || this.options.ignoredMacs?.includes(mac)) return;
    const address = this.touch(packet.vlan, formatIp(packet.claimedIp, 0), mac);
    this.forgetOldClaims(address, timeMs);

    if (this.isSecondPortOfMachine(mac, address)) return;
    const earlier = address.claimants.get(mac);
    if (!earlier && address.claimants.size === MAX_MACS_PER_ADDRESS) return;
    if (earlier && address.holder !== mac) {
      if (address.returns++ === 0) address.firstReturnMs = timeMs;
      address.lastReturnMs = timeMs;
    }
    address.holder = mac;
    const announced = packet.claim === 'announcement' || earlier?.announced === true;
    address.claimants.set(mac, { lastMs: timeMs, announced });
  }

  conflicts(nowMs: number): AddressConflict[] {
    const contested: Address[] = [];
    for (const [key, address] of this.addresses) {
      this.forgetOldClaims(address, nowMs);
      if (address.claimants.size === 0) this.addresses.delete(key);
      const contestMs = address.lastReturnMs - address.firstReturnMs;
      if (address.returns >= MIN_RETURNS && contestMs >= MIN_CONTEST_MS) contested.push(address);
    }
    if (contested.length === 0) return [];

    const proxies = this.proxies();
    const conflicts = contested.map(({ ip, claimants }) => {
      const rivals = [...claimants].filter(([mac, claim]) => claim.announced || !proxies.has(mac));
      return { ip, macs: rivals.map(([mac]) => mac).sort() };
    });
    return conflicts
      .filter(({ macs }) => macs.length > 1)
      .sort((a, b) => a.ip.localeCompare(b.ip))
      .slice(0, MAX_CONFLICTS);
  }

  private isNews(packet: Packet, timeMs: number): boolean {
    const second = Math.floor(timeMs / 1_000);
    if (second !== this.second) {
      this.second = second;
      this.claimsThisSecond = 0;
      this.lastClaims.fill(0);
    }
    const hash = hashWords(packet.claimedIp, 0, 4) ^ packet.vlan;
    const slot = hash & (REPEAT_SLOTS - 1);
    const claim = (packet.claim === 'answer' ? -1 : 1) * (packet.claimedMac + (hash >>> 0));
    if (this.lastClaims[slot] === claim) return false;
    this.lastClaims[slot] = claim;
    return ++this.claimsThisSecond <= MAX_CLAIMS_PER_SECOND;
  }

  private isSecondPortOfMachine(mac: string, { claimants }: Address): boolean {
    const { machineMacs = [] } = this.options;
    if (!machineMacs.includes(mac) || claimants.has(mac)) return false;
    return machineMacs.some((other) => claimants.has(other));
  }

  private touch(vlan: number, ip: string, mac: string): Address {
    const key = `${vlan} ${ip}`;
    const address = this.addresses.get(key) ?? {
      ip,
      holder: mac,
      claimants: new Map(),
      returns: 0,
      firstReturnMs: 0,
      lastReturnMs: 0,
    };
    this.addresses.set(key, address);
    return address;
  }

  private forgetOldClaims(address: Address, nowMs: number): void {
    const oldestMs = nowMs - this.options.conflictMemoryMs;
    if (address.lastReturnMs < oldestMs) address.returns = 0;
    for (const [mac, { lastMs }] of address.claimants) {
      if (lastMs < oldestMs) address.claimants.delete(mac);
    }
  }

  private proxies(): Set<string> {
    const answerCounts = new Map<string, number>();
    const proxies = new Set<string>();
    for (const { ip, claimants } of this.addresses.values()) {
      // IPv6 hosts have many addresses, and IPv6 proxies mark their answers.
      if (ip.includes(':')) continue;
      for (const [mac, { announced }] of claimants) {
        if (announced) continue;
        const count = (answerCounts.get(mac) ?? 0) + 1;
        answerCounts.set(mac, count);
        if (count >= PROXY_ADDRESSES) proxies.add(mac);
      }
    }
    return proxies;
  }
}
