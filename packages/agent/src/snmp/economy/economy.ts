/**
 * Polling after Lee and Rhee, "Efficient Abnormal Traffic Detection Software Architecture for a
 * Seamless Network": on a device whose IP totals match the sum of its interfaces, the interfaces
 * are read only on every few polls, or when the total or one of them is unusually high.
 */
import type { MetricColumn, MetricTable } from '@netverdict/proto';
import { packGauges } from '../mibs/packing.ts';
import type { EconomyOptions } from '../options.ts';
import { type Admission, type InOut, judgeAdmission, startTrial } from './admission.ts';
import { ipPackets, portPackets } from './packet-counts.ts';
import { expectedRates, learnRates, startUsualRates, type UsualRates } from './usual-rates.ts';

/** What is kept over a restart. Plain data. */
export interface EconomyMemory {
  ports?: string[];
  admission?: Admission;
  usual?: UsualRates | undefined;
}

/** The IP tables of one poll. */
export interface IpReading {
  timeMs: number;
  tables: MetricTable[];
}

interface Sweep extends IpReading {
  ports: MetricTable;
}

/** Aggregates, VLAN interfaces and tunnels would count packets a second time. */
const UPPER_LAYER_TYPES = [53, 131, 135, 136, 161, 209];

export class Economy {
  readonly #options: EconomyOptions;
  readonly #memory: EconomyMemory;
  #lastIp: IpReading | undefined;
  #lastSweep: Sweep | undefined;
  #lastCheck: Sweep | undefined;
  #isCounted: boolean[] = [];
  #tick = -1;
  #totalIsHigh = false;
  #mustLookAgain = false;

  constructor(options: EconomyOptions, memory: EconomyMemory) {
    this.#options = options;
    this.#memory = memory;
  }

  describe(): string {
    const { state = 'trial', worstPercent = 0 } = this.#memory.admission ?? {};
    if (state !== 'rejected') return `economical polling: ${state === 'trial' ? 'on trial' : 'on'}`;
    return `economical polling: rejected, IP totals are off by up to ${worstPercent.toFixed(2)}%`;
  }

  /** After a restart of the device. */
  forgetCounters(): void {
    this.#lastIp = this.#lastSweep = this.#lastCheck = undefined;
  }

  /** Call it on every poll. True when the interfaces must be read. */
  needsSweep(reading: IpReading): boolean {
    const before = this.#lastIp;
    this.#lastIp = reading;
    this.#tick = (this.#tick + 1) % this.#options.sweepEvery;
    const limits = this.#limits(reading.timeMs);
    if (!before || !limits || !this.#lastSweep) return true;
    const seconds = (reading.timeMs - before.timeMs) / 1_000;
    const limit = this.#total(limits);
    const [input, output] = ipPackets(before.tables, reading.tables);
    // An unknown total counts as high.
    this.#totalIsHigh = !(input / seconds <= limit[0] && output / seconds <= limit[1]);
    return this.#tick === 0 || this.#totalIsHigh || this.#mustLookAgain;
  }

  /** Takes this poll's table `interface`, and returns columns with each port's limits. */
  swept(ports: MetricTable, types: (number | undefined)[]): MetricColumn[] {
    if (!this.#lastIp || ports.partial) return [];
    const sweep = { ...this.#lastIp, ports };
    this.#notePorts(sweep, types);
    const before = this.#lastSweep;
    this.#lastSweep = sweep;
    this.#checkAdmission(sweep);
    if (!before || this.#memory.admission?.state !== 'admitted') return [];

    const seconds = (sweep.timeMs - before.timeMs) / 1_000;
    const rates = portPackets(before.ports, ports).flatMap((counts) =>
      counts.map((count) => count / seconds),
    );
    this.#memory.usual ??= startUsualRates(rates);
    const limits = this.#limits(sweep.timeMs) ?? [];
    const surges = rates.some((rate, series) => rate > (limits[series >> 1]?.[series & 1] ?? NaN));
    // A fresh surge is diluted over the polls since the last sweep; the next poll shows it alone.
    this.#mustLookAgain = surges || this.#totalIsHigh;
    if (this.#tick === 0) learnRates(this.#memory.usual, sweep.timeMs, rates, surges);
    const [input, output] = [limits.map((limit) => limit[0]), limits.map((limit) => limit[1])];
    return [packGauges('inLimitPps', input), packGauges('outLimitPps', output)];
  }

  #notePorts({ ports, timeMs }: Sweep, types: (number | undefined)[]): void {
    this.#isCounted = types.map((type) => !UPPER_LAYER_TYPES.includes(type ?? 0));
    if (this.#memory.ports?.join('\n') === ports.rows.join('\n')) return;
    Object.assign(this.#memory, { ports: ports.rows, admission: startTrial(timeMs) });
    this.#memory.usual = this.#lastSweep = this.#lastCheck = undefined;
  }

  #checkAdmission(sweep: Sweep): void {
    const before = this.#lastCheck;
    if (before && this.#tick !== 0 && this.#options.profile !== 'paper') return;
    this.#lastCheck = sweep;
    const { admission } = this.#memory;
    if (!before || !admission) return;
    const ip = ipPackets(before.tables, sweep.tables);
    const ports = this.#total(portPackets(before.ports, sweep.ports));
    this.#memory.admission = judgeAdmission(admission, { ip, ports }, sweep.timeMs, this.#options);
    if (this.#memory.admission.state === 'rejected') this.#memory.usual = undefined;
  }

  #limits(timeMs: number): InOut[] | undefined {
    const { usual, admission, ports = [] } = this.#memory;
    if (!usual || admission?.state !== 'admitted') return undefined;
    const { marginPercent, marginPps } = this.#options;
    const expected = expectedRates(usual, timeMs);
    const limit = (mean = NaN): number => mean + Math.max((mean * marginPercent) / 100, marginPps);
    return ports.map((_, row) => [limit(expected[2 * row]), limit(expected[2 * row + 1])]);
  }

  #total(perPort: InOut[]): InOut {
    const counted = perPort.filter((_, row) => this.#isCounted[row]);
    return counted.reduce((sum, port) => [sum[0] + port[0], sum[1] + port[1]], [0, 0]);
  }
}
