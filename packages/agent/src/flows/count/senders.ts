import { copyAddress, formatIp, formatMac, macNumber } from '../packet/addresses.ts';
import { KEY } from '../packet/packet.ts';
import { serviceName } from '../packet/services.ts';
import type { SenderDetail, ServiceDetail } from './traffic.ts';
import { type FlowAmount, TrafficTable } from './traffic-table.ts';

/** A sender's key is its kind and four words of address. A sixth word adds the service. */
const KIND = 0;
const ADDRESS = 1;
const SERVICE = 5;
const BY_MAC = 0;
const BY_IP = 1;
const SERVICES_PER_MEASURE = 5;

/** How much each sender sent, and to which services. */
export class Senders {
  private readonly totals: TrafficTable;
  private readonly services: TrafficTable;
  private readonly key = new Int32Array(SERVICE + 1);

  constructor(maxRows: number) {
    this.totals = new TrafficTable(SERVICE, maxRows);
    this.services = new TrafficTable(SERVICE + 1, maxRows);
  }

  get overflow(): number {
    return Math.max(this.totals.overflow, this.services.overflow);
  }

  /** Counts the flow whose key begins at `at` under its source MAC. */
  addByMac(flow: Int32Array, at: number, service: number, amount: FlowAmount): void {
    this.key[KIND] = BY_MAC;
    this.key[ADDRESS] = (flow[at + KEY.typeAndMacHigh] as number) & 0xffff;
    this.key[ADDRESS + 1] = flow[at + KEY.macLow] as number;
    this.key[ADDRESS + 2] = 0;
    this.key[ADDRESS + 3] = 0;
    this.add(service, amount);
  }

  addByIp(flow: Int32Array, at: number, service: number, amount: FlowAmount): void {
    this.key[KIND] = BY_IP;
    copyAddress(flow, at + KEY.source, this.key, ADDRESS);
    this.add(service, amount);
  }

  /** The senders that are among the first `count` in any measure. */
  leaders(count: number): SenderDetail[] {
    const serviceRows = new Map<number, number[]>();
    for (const row of this.totals.leaders(count)) serviceRows.set(row, []);
    const services = this.services.rows;
    for (let row = 0; row < services.size; row++) {
      serviceRows.get(this.totals.rows.find(services.words, services.keyAt(row)))?.push(row);
    }
    return [...serviceRows].map(([row, rows]) => ({
      ...this.address(row),
      ...this.totals.traffic(row),
      services: this.services.leaders(SERVICES_PER_MEASURE, rows).map((each) => this.service(each)),
    }));
  }

  clear(): void {
    this.totals.clear();
    this.services.clear();
  }

  private add(service: number, amount: FlowAmount): void {
    this.key[SERVICE] = service;
    this.totals.add(this.key, amount);
    this.services.add(this.key, amount);
  }

  private address(row: number): { mac: string } | { ip: string } {
    const { words } = this.totals.rows;
    const at = this.totals.rows.keyAt(row);
    if (words[at + KIND] === BY_IP) return { ip: formatIp(words, at + ADDRESS) };
    const mac = macNumber(words[at + ADDRESS] as number, words[at + ADDRESS + 1] as number);
    return { mac: formatMac(mac) };
  }

  private service(row: number): ServiceDetail {
    const { rows } = this.services;
    const service = serviceName(rows.words[rows.keyAt(row) + SERVICE] as number);
    return { service, ...this.services.traffic(row) };
  }
}
