import { performance } from 'node:perf_hooks';
import type { Collector, CollectorContext } from '../collector.ts';
import { type LookUpName, lookUpName } from './host-names.ts';
import { followNames } from './monitor/follow-names.ts';
import { Monitor } from './monitor/monitor.ts';
import { optionsFrom } from './options.ts';
import { repeat } from './pause.ts';
import type { OpenSocket } from './socket/icmp-socket.ts';
import { openEchoSocket } from './socket/open.ts';

/** What the collector needs of the machine. */
export interface PingSystem {
  openSocket: OpenSocket;
  lookUpName: LookUpName;
  now(): number;
}

const REAL_SYSTEM: PingSystem = {
  openSocket: openEchoSocket,
  lookUpName,
  now: () => performance.now(),
};

async function run(context: CollectorContext, system: PingSystem): Promise<void> {
  const { assignment, signal } = context;
  if (assignment.devices.length === 0) return;
  const options = optionsFrom(assignment.collectors);
  const settings = { ...options, intervalMs: assignment.intervals.pingMs };
  const monitor = new Monitor(assignment.devices, settings, system.openSocket, {
    emit: (ping): void => context.emit({ type: 'ping', timeMs: Date.now(), ping }),
    setProblem: (problem): void => context.setProblem(problem),
  });
  // A look-up cannot be cancelled, so the end of the run does not wait for one.
  void followNames(monitor.addresses, system.lookUpName, options.resolveEvery, signal);
  try {
    await repeat(() => monitor.step(system.now()), signal);
  } finally {
    monitor.close();
  }
}

export function createPingCollector(system: PingSystem = REAL_SYSTEM): Collector {
  return {
    name: 'ping',
    share: ({ devices, intervals, collectors }) => ({
      devices: devices.map(({ name, addresses }) => ({ name, addresses })),
      intervalMs: intervals.pingMs,
      options: collectors.ping,
    }),
    run: (context) => run(context, system),
  };
}
