import type { PingError } from '@netverdict/proto';
import { Monitor, type MonitorSettings } from '../monitor/monitor.ts';
import type { FakeNetwork } from './fake-network.ts';

export interface Row {
  atMs: number;
  device: string;
  state: 'up' | 'down' | 'unknown';
  sent: number;
  rttMs: number;
  jitterMs: number;
  lossPercent: number;
  errors: PingError[];
}

/** A monitor on a fake network, in that network's time. */
export class MonitorRig {
  readonly rows: Row[] = [];
  readonly monitor: Monitor;
  problem: string | undefined;
  readonly #network: FakeNetwork;

  /** Each device is given as its addresses, and is named after the first. */
  constructor(network: FakeNetwork, devices: string[][], settings: Partial<MonitorSettings> = {}) {
    this.#network = network;
    this.monitor = new Monitor(
      devices.map((addresses) => ({ name: addresses[0] ?? '', site: 's', addresses, labels: {} })),
      { intervalMs: 1000, attempts: 10, maxPerSecond: 20_000, ...settings },
      network.open,
      {
        emit: (sweep): void => {
          for (const [index, device] of sweep.devices.entries()) {
            const sent = sweep.sent[index] ?? 0;
            const failure = sent > 0 ? 'down' : 'unknown';
            this.rows.push({
              atMs: network.nowMs,
              device,
              state: sweep.received[index] === 0 ? failure : 'up',
              sent,
              rttMs: sweep.rttMs[index] ?? 0,
              jitterMs: sweep.jitterMs[index] ?? 0,
              lossPercent: sweep.lossPercent?.[index] ?? 0,
              errors: sweep.errors.filter((error) => error.device === device),
            });
          }
        },
        setProblem: (problem): void => {
          this.problem = problem;
        },
      },
    );
  }

  /** `lateMs` gives how much later than asked each step comes. */
  runUntil(endMs: number, lateMs: () => number = () => 0): void {
    const network = this.#network;
    while (network.nowMs < endMs) {
      network.nowMs += Math.max(this.monitor.step(network.nowMs), 1) + lateMs();
    }
  }

  rowsThatAre(state: Row['state']): Row[] {
    return this.rows.filter((row) => row.state === state);
  }
}
