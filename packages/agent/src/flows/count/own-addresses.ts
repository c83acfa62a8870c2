import { BoundedMap } from '../bounded-map.ts';
import { copyAddress, formatIp, formatMac, isUnspecified, macNumber } from '../packet/addresses.ts';
import { FLAG, KEY } from '../packet/packet.ts';
import type { SenderDetail } from './traffic.ts';
import { type FlowAmount, TrafficTable } from './traffic-table.ts';

const IP = 0;
const MAC_HIGH = 4;
const MAC_LOW = 5;
const ANNOUNCED = 6;
/** A MAC with more first-hop addresses forges them, or forwards without counting the hop. */
const MAX_BELIEVABLE_ADDRESSES = 8;
const MAX_PAIRS_NAMED = 1_000;
const MAX_REMEMBERED = 4_096;
const MEMORY_MS = 10 * 60_000;
/** A host is best known by the address it floods from, and least by a link-local one. */
const GROUP_TRAFFIC_WEIGHT = 10;
const LINK_LOCAL_WEIGHT = 0.01;

/** Pairs MACs with the IP addresses that are their own, as opposed to those they forward. */
export class OwnAddresses {
  private readonly pairs: TrafficTable;
  private readonly key = new Int32Array(ANNOUNCED + 1);
  /** From MAC to IP address and back, for windows in which a host shows only one of them. */
  private readonly remembered = new BoundedMap<string, { partner: string; seenMs: number }>(
    MAX_REMEMBERED,
  );

  constructor(maxRows: number) {
    this.pairs = new TrafficTable(this.key.length, maxRows);
  }

  add(flow: Int32Array, at: number, amount: FlowAmount): void {
    if (!(amount.flags & (FLAG.firstHop | FLAG.announced))) return;
    if (isUnspecified(flow, at + KEY.source)) return;
    copyAddress(flow, at + KEY.source, this.key, IP);
    this.key[MAC_HIGH] = (flow[at + KEY.typeAndMacHigh] as number) & 0xffff;
    this.key[MAC_LOW] = flow[at + KEY.macLow] as number;
    this.key[ANNOUNCED] = amount.flags & FLAG.announced;
    this.pairs.add(this.key, amount);
  }

  /** Learns from this window's pairs, then fills in what the senders lack. */
  closeWindow(senders: SenderDetail[], nowMs: number): void {
    const { rows } = this.pairs;
    const believable = this.believableRows().sort((a, b) => this.weight(b) - this.weight(a));
    // The heaviest pair comes last, and so is the one that stays.
    for (const row of believable.slice(0, MAX_PAIRS_NAMED).reverse()) {
      const mac = formatMac(this.macOf(row));
      const ip = formatIp(rows.words, rows.keyAt(row) + IP);
      this.remembered.set(ip, { partner: mac, seenMs: nowMs });
      if (this.isPoorName(row) && this.recall(mac, nowMs)) continue;
      this.remembered.set(mac, { partner: ip, seenMs: nowMs });
    }
    this.pairs.clear();
    for (const sender of senders) {
      const partner = this.recall(sender.mac ?? sender.ip ?? '', nowMs);
      if (partner !== undefined) sender[sender.mac === undefined ? 'mac' : 'ip'] = partner;
    }
  }

  private believableRows(): number[] {
    const { rows } = this.pairs;
    const isAnnounced = (row: number): boolean => rows.words[rows.keyAt(row) + ANNOUNCED] !== 0;
    const all = this.pairs.allRows();
    const addressCounts = new Map<number, number>();
    for (const row of all) {
      if (isAnnounced(row)) continue;
      addressCounts.set(this.macOf(row), (addressCounts.get(this.macOf(row)) ?? 0) + 1);
    }
    return all.filter(
      (row) =>
        isAnnounced(row) || (addressCounts.get(this.macOf(row)) ?? 0) <= MAX_BELIEVABLE_ADDRESSES,
    );
  }

  private macOf(row: number): number {
    const { rows } = this.pairs;
    const at = rows.keyAt(row);
    return macNumber(rows.words[at + MAC_HIGH] as number, rows.words[at + MAC_LOW] as number);
  }

  private isLinkLocal(row: number): boolean {
    const { rows } = this.pairs;
    return (rows.words[rows.keyAt(row) + IP] as number) >>> 16 === 0xfe80;
  }

  /** A little link-local chatter does not replace an address that is already known. */
  private isPoorName(row: number): boolean {
    return this.isLinkLocal(row) && this.weight(row) < GROUP_TRAFFIC_WEIGHT;
  }

  private weight(row: number): number {
    const group = this.pairs.amount(row, 'broadcast') + this.pairs.amount(row, 'multicast');
    const weight = this.pairs.amount(row, 'packets') + GROUP_TRAFFIC_WEIGHT * group;
    return this.isLinkLocal(row) ? weight * LINK_LOCAL_WEIGHT : weight;
  }

  private recall(address: string, nowMs: number): string | undefined {
    const known = this.remembered.get(address);
    return known === undefined || nowMs - known.seenMs > MEMORY_MS ? undefined : known.partner;
  }
}
