import type { ServiceTraffic } from '@netverdict/proto';
import { FLAG, KEY } from '../packet/packet.ts';
import { serviceName, serviceOf } from '../packet/services.ts';
import type { Conversations } from './conversations.ts';
import { TrafficEntropy } from './entropy.ts';
import { FlowCache } from './flow-cache.ts';
import { OwnAddresses } from './own-addresses.ts';
import { Senders } from './senders.ts';
import type { Counts } from './traffic.ts';
import { type FlowAmount, TrafficTable } from './traffic-table.ts';

export interface CounterOptions {
  /** The limit of each table. */
  maxRows: number;
  /** How many leaders to report for each measure. */
  top: number;
  conversations?: Conversations;
}

/**
 * Counts traffic in bounded memory. A packet costs one look-up, in a cache of flows. The cache is
 * poured into the tables by host, service and so on only when it is full or the window closes.
 */
export class FlowCounter {
  private readonly options: CounterOptions;
  private readonly cache = new FlowCache(this.addFlow.bind(this));
  private readonly amount: FlowAmount = { flags: 0, packets: 0, bytes: 0 };
  private readonly hosts: Senders;
  private readonly talkers: Senders;
  private readonly services: TrafficTable;
  private readonly ownAddresses: OwnAddresses;
  private readonly entropy = new TrafficEntropy();
  private readonly serviceKey = new Int32Array(1);
  private totals = { packets: 0, bytes: 0, broadcast: 0, multicast: 0 };

  constructor(options: CounterOptions) {
    this.options = options;
    this.hosts = new Senders(options.maxRows);
    this.talkers = new Senders(options.maxRows);
    this.services = new TrafficTable(1, options.maxRows);
    this.ownAddresses = new OwnAddresses(options.maxRows);
  }

  add(key: Int32Array, packets: number, bytes: number): void {
    this.cache.add(key, packets, bytes);
  }

  /** Gives the window's counts and starts the next from zero. */
  closeWindow(nowMs: number): Counts {
    this.cache.empty();
    const hosts = this.hosts.leaders(this.options.top);
    const talkers = this.talkers.leaders(this.options.top);
    this.ownAddresses.closeWindow([...hosts, ...talkers], nowMs);
    const counts: Counts = {
      ...this.totals,
      overflow: Math.max(this.hosts.overflow, this.talkers.overflow, this.services.overflow),
      hosts,
      talkers,
      topServices: this.topServices(),
      entropy: this.entropy.take(),
      addressConflicts: [],
    };
    this.totals = { packets: 0, bytes: 0, broadcast: 0, multicast: 0 };
    this.hosts.clear();
    this.talkers.clear();
    this.services.clear();
    return counts;
  }

  private addFlow(flow: Int32Array, at: number, packets: number, bytes: number): void {
    const { totals, amount } = this;
    amount.flags = flow[at + KEY.flags] as number;
    amount.packets = packets;
    amount.bytes = bytes;
    totals.packets += packets;
    totals.bytes += bytes;
    if (amount.flags & FLAG.broadcast) totals.broadcast += packets;
    if (amount.flags & FLAG.multicast) totals.multicast += packets;
    this.addToTables(flow, at, amount);
  }

  private addToTables(flow: Int32Array, at: number, amount: FlowAmount): void {
    const service = serviceOf(flow, at);
    this.serviceKey[0] = service;
    this.services.add(this.serviceKey, amount);
    if (amount.flags & FLAG.hasMac) {
      this.hosts.addByMac(flow, at, service, amount);
      this.ownAddresses.add(flow, at, amount);
    } else if (amount.flags & FLAG.hasSource) {
      this.hosts.addByIp(flow, at, service, amount);
    }
    if (amount.flags & FLAG.hasSource) this.talkers.addByIp(flow, at, service, amount);
    this.entropy.add(flow, at, amount);
    this.options.conversations?.add(flow, at, amount);
  }

  private topServices(): ServiceTraffic[] {
    const { rows } = this.services;
    return this.services.leaders(this.options.top).map((row) => {
      const { packets, bytes } = this.services.traffic(row);
      return { service: serviceName(rows.words[rows.keyAt(row)] as number), packets, bytes };
    });
  }
}
