import { type Device, emptySweep, type PingSweep } from '@netverdict/proto';
import { Echoer } from '../echoer.ts';
import { parseEndpoint } from '../endpoint.ts';
import { RateLimit } from '../rate-limit.ts';
import type { OpenSocket } from '../socket/icmp-socket.ts';
import type { AddressProbe, RoundRules } from './address-probe.ts';
import { DeviceProbe, type RowSink } from './device-probe.ts';

export interface MonitorSettings extends RoundRules {
  /** The ceiling on all echoes together. */
  maxPerSecond: number;
}

export interface MonitorOutput {
  emit(sweep: PingSweep): void;
  setProblem(problem: string | undefined): void;
}

/** The pace of a sweep that fits the interval at it: Kim et al. found it safe on any network. */
const GENTLE_PER_SECOND = 200;
/** A larger sweep is spread over this share of the interval. */
const SWEEP_SHARE = 0.9;
const STEPS_PER_INTERVAL = 40;
const MIN_STEP_MS = 5;
const MAX_STEP_MS = 50;
/** The longest that an unremarkable row waits for others to share its message. */
const MAX_ROW_WAIT_MS = 500;
const NEWS_WAIT_MS = 50;
const RECEIVE_OVERFLOW = 'replies overflowed the receive buffer (raise net.core.rmem_max)';

/** Sweeps the devices once an interval. It has no timer: the owner calls `step` when told to. */
export class Monitor {
  readonly devices: DeviceProbe[];
  readonly addresses: AddressProbe[];
  readonly #settings: MonitorSettings;
  readonly #output: MonitorOutput;
  readonly #echoer: Echoer;
  readonly #sink: RowSink = { rows: emptySweep(), sweepNumber: 0, hasNews: false };
  readonly #stepMs: number;
  readonly #ceiling: RateLimit;
  readonly #sweepGapMs: number;
  /** Addresses with a round open, oldest first. */
  readonly #open: AddressProbe[] = [];
  #cursor: number;
  #sweepDueAtMs = Number.NEGATIVE_INFINITY;
  #sweepStartedAtMs = Number.NaN;
  #oldestRowAtMs: number | undefined;
  #droppedMessages = 0;
  #overflowedAtMs = Number.NEGATIVE_INFINITY;

  /** Throws when no ICMP socket can be opened. */
  constructor(devices: Device[], settings: MonitorSettings, open: OpenSocket, out: MonitorOutput) {
    this.#settings = settings;
    this.#output = out;
    this.devices = devices.map((device) => new DeviceProbe(device, settings, this.#sink));
    this.addresses = this.devices.flatMap((device) => device.addresses);
    for (const probe of this.addresses) probe.endpoint = parseEndpoint(probe.address);
    const count = this.addresses.length;
    this.#cursor = count;
    const { intervalMs, maxPerSecond, attempts } = settings;
    this.#stepMs = Math.min(Math.max(intervalMs / STEPS_PER_INTERVAL, MIN_STEP_MS), MAX_STEP_MS);
    this.#ceiling = new RateLimit(maxPerSecond, 4 * this.#stepMs);
    this.#sweepGapMs = Math.min(1000 / GENTLE_PER_SECOND, (SWEEP_SHARE * intervalMs) / count);
    this.#echoer = new Echoer(open, Math.min(count * attempts * 4, maxPerSecond * 5));
    this.#echoer.prepare(4);
  }

  /** Does what is due, and returns how long to wait before the next step. */
  step(nowMs: number): number {
    if (this.#open.length > 0) {
      // Replies are read first: after a stall they are waiting in the socket, not missing.
      this.#echoer.exchange();
      this.#noticeOverflow(nowMs);
    }
    this.#advanceRounds(nowMs);
    if (!this.#isSweeping() && nowMs >= this.#sweepDueAtMs) this.#startSweep(nowMs);
    this.#advanceSweep(nowMs);
    this.#echoer.exchange();
    this.#forgetEndedRounds();

    const isBusy = this.#isSweeping() || this.#open.length > 0;
    this.#emitRows(nowMs, isBusy);
    const untilSweepMs = Math.max(this.#sweepDueAtMs - nowMs, 0);
    if (this.#isSweeping()) return this.#stepMs;
    return isBusy ? Math.min(this.#stepMs, untilSweepMs) : untilSweepMs;
  }

  close(): void {
    this.#echoer.close();
  }

  #isSweeping(): boolean {
    return this.#cursor < this.addresses.length;
  }

  #noticeOverflow(nowMs: number): void {
    const dropped = this.#echoer.droppedMessages();
    if (dropped !== this.#droppedMessages) this.#overflowedAtMs = nowMs;
    this.#droppedMessages = dropped;
  }

  #advanceRounds(nowMs: number): void {
    for (const probe of this.#open) {
      if (!probe.isOpen || probe.dueAtMs > nowMs) continue;
      if (probe.hasEchoesLeft) {
        if (this.#ceiling.take(nowMs)) probe.sendEcho(this.#echoer, nowMs);
      } else if (probe.startedAtMs < this.#overflowedAtMs) {
        probe.abandonRound(RECEIVE_OVERFLOW);
      } else {
        probe.endInSilence();
      }
    }
    this.#forgetEndedRounds();
  }

  #forgetEndedRounds(): void {
    let kept = 0;
    for (const probe of this.#open) {
      if (probe.isOpen) this.#open[kept++] = probe;
    }
    this.#open.length = kept;
  }

  #startSweep(nowMs: number): void {
    const { intervalMs } = this.#settings;
    this.#output.setProblem(this.#describeProblem(nowMs - this.#sweepStartedAtMs));
    const isOnTime = nowMs - this.#sweepDueAtMs < intervalMs / 2;
    this.#sweepDueAtMs = (isOnTime ? this.#sweepDueAtMs : nowMs) + intervalMs;
    this.#sweepStartedAtMs = nowMs;
    this.#sink.sweepNumber++;
    this.#cursor = 0;
  }

  #advanceSweep(nowMs: number): void {
    const due = (nowMs + this.#stepMs - this.#sweepStartedAtMs) / this.#sweepGapMs;
    const end = Math.min(Math.ceil(due), this.addresses.length);
    for (; this.#cursor < end; this.#cursor++) {
      const probe = this.addresses[this.#cursor] as AddressProbe;
      if (probe.isOpen) continue;
      if (!this.#ceiling.take(nowMs)) return;
      probe.startRound(this.#echoer, nowMs);
      this.#open.push(probe);
    }
  }

  #emitRows(nowMs: number, isBusy: boolean): void {
    const sink = this.#sink;
    if (sink.rows.devices.length === 0) return;
    const usualWaitMs = Math.min(this.#settings.intervalMs / 4, MAX_ROW_WAIT_MS);
    this.#oldestRowAtMs ??= nowMs;
    const waitMs = sink.hasNews ? NEWS_WAIT_MS : usualWaitMs;
    if (isBusy && nowMs - this.#oldestRowAtMs < waitMs) return;
    const { rows } = sink;
    sink.rows = emptySweep();
    sink.hasNews = false;
    this.#oldestRowAtMs = undefined;
    this.#output.emit(rows);
  }

  #describeProblem(lastSweepMs: number): string | undefined {
    const unknown = this.addresses.filter((probe) => probe.state === 'unknown');
    const [first] = unknown;
    if (first !== undefined) {
      const others = unknown.length > 1 ? ` and ${unknown.length - 1} more` : '';
      return `cannot ping ${first.address}${others}: ${first.reason ?? 'trying again'}`;
    }
    if (lastSweepMs > 2 * this.#settings.intervalMs) {
      const seconds = (lastSweepMs / 1000).toFixed(1);
      return `a sweep took ${seconds} s: the agent is overloaded, or maxPerSecond is too low`;
    }
    return undefined;
  }
}
