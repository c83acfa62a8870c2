import { performance } from 'node:perf_hooks';
import type { Collector, CollectorContext } from '../collector.ts';
import { type LookUpName, lookUpName } from './host-names.ts';
import { answerLinkState } from './link-state/responder.ts';
import { followNames } from './monitor/follow-names.ts';
import { Monitor } from './monitor/monitor.ts';
import { Watchdog } from './monitor/watchdog.ts';
import { optionsFrom, type PingOptions } from './options.ts';
import { repeat } from './repeat.ts';
import type { OpenSocket } from './socket/icmp-socket.ts';
import { openEchoSocket } from './socket/open.ts';
import { DeviceTraces } from './trace/device-traces.ts';
import { readOwnSubnets } from './trace/trace-turns.ts';

/** What the collector needs of the machine. */
export interface PingSystem {
  openSocket: OpenSocket;
  lookUpName: LookUpName;
  ownSubnets(): string[];
  now(): number;
}

const REAL_SYSTEM: PingSystem = {
  openSocket: openEchoSocket,
  lookUpName,
  ownSubnets: readOwnSubnets,
  now: () => performance.now(),
};

async function watchDevices(
  context: CollectorContext,
  options: PingOptions,
  system: PingSystem,
): Promise<void> {
  const { assignment } = context;
  const hung = new AbortController();
  const signal = AbortSignal.any([context.signal, hung.signal]);
  const settings = { ...options, intervalMs: assignment.intervals.pingMs };
  const monitor = new Monitor(assignment.devices, settings, system.openSocket, {
    emit: (ping): void => {
      watchdog.noteResult();
      context.emit({ type: 'ping', timeMs: Date.now(), ping });
    },
    setProblem: (problem): void => context.setProblem(problem),
  });
  const traces = new DeviceTraces(monitor.devices, system.openSocket, signal);
  context.offer(traces.skill());
  // Neither rejects. A look-up cannot be cancelled, so the end of the run does not wait for one.
  void followNames(monitor.addresses, system.lookUpName, options.resolveEvery, signal);
  if (options.tracePaths !== 'off') void traces.traceEvery(options.tracePaths, system.ownSubnets);
  const watchdog = new Watchdog(settings, (error) => hung.abort(error));
  try {
    await repeat(() => monitor.step(system.now()), signal);
    hung.signal.throwIfAborted();
  } finally {
    watchdog.stop();
    monitor.close();
  }
}

/** Managers keep a device's last result until the next, so a pinger that fails must retract them. */
function reportUnknown({ assignment: { devices }, emit }: CollectorContext): void {
  const none = devices.map(() => 0);
  const unmeasured = devices.map(() => Number.NaN);
  const ping = {
    devices: devices.map(({ name }) => name),
    sent: none,
    received: none,
    rttMs: unmeasured,
    jitterMs: unmeasured,
    errors: [],
  };
  emit({ type: 'ping', timeMs: Date.now(), ping });
}

async function run(context: CollectorContext, system: PingSystem): Promise<void> {
  const { assignment } = context;
  const options = optionsFrom(assignment.collectors);
  const failed = new AbortController();
  const signal = AbortSignal.any([context.signal, failed.signal]);
  let responderProblem: string | undefined;
  const setProblem = (problem?: string): void => context.setProblem(problem ?? responderProblem);

  const answering = answerLinkState(assignment.agent.name, options.linkState, signal).catch(
    (error: Error) => {
      responderProblem = `cannot answer link-state requests: ${error.message}`;
      setProblem();
    },
  );
  try {
    if (assignment.devices.length > 0) {
      await watchDevices({ ...context, signal, setProblem }, options, system);
    }
  } catch (error) {
    failed.abort();
    reportUnknown(context);
    throw error;
  } finally {
    await answering;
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
