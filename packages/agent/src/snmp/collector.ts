import { once } from 'node:events';
import type { Assignment, Device, SnmpPoll } from '@netverdict/proto';
import type { Collector, CollectorContext } from '../collector.ts';
import type { Credentials } from './credentials.ts';
import { MemoryStore } from './memory.ts';
import { withDefaults } from './options.ts';
import { PollLimit } from './poll-limit.ts';
import type { PollTiming } from './poll-loop.ts';
import { PolledDevice, type Polling } from './polled-device.ts';
import { Problems } from './problems.ts';
import { LargeDirectories } from './skills/large-directory.ts';
import { macPortSkill, portStatusSkill } from './skills/ports.ts';
import { TopProcesses } from './skills/top-process.ts';
import { listenForTraps } from './traps/listener.ts';
import { Senders } from './traps/senders.ts';

export interface SnmpCollector extends Collector {
  /**
   * Reads a device's port status out of turn, at most once a second, and emits that poll too.
   * Undefined for a device that is not being polled.
   */
  pollSoon(device: string): Promise<SnmpPoll | undefined>;
}

/** A first poll reads every table, so a closer spacing would pile them up in memory. */
const FIRST_POLL_SPACING_MS = 60;

const polledDevices = (assignment: Assignment): Device[] =>
  assignment.devices.filter((device) => device.snmp !== undefined);

/** Devices that another agent polls, but whose traps arrive here. */
const trapOnlyDevices = ({ agent, devices }: Assignment): Device[] =>
  devices.filter(({ snmp, trapCredential }) => agent.traps && !snmp && trapCredential);

/** Spreads the polls evenly over the interval. */
function timingOf(position: number, count: number, intervalMs: number): PollTiming {
  const phaseMs = (position * intervalMs) / count;
  return { intervalMs, phaseMs, firstMs: Math.min(phaseMs, position * FIRST_POLL_SPACING_MS) };
}

function startPolling(
  credentials: Credentials,
  polling: Polling,
  problems: Problems,
): PolledDevice[] {
  const { assignment } = polling.context;
  const scheduled = polledDevices(assignment);
  return [...scheduled, ...trapOnlyDevices(assignment)].flatMap((device, position) => {
    const name = device.snmp ?? device.trapCredential ?? '';
    const credential = Object.hasOwn(credentials, name) ? credentials[name] : undefined;
    problems.set(`credential ${name} is not defined on this agent`, device.name, !credential);
    if (!credential) return [];
    const timing = timingOf(position, scheduled.length, assignment.intervals.snmpMs);
    return [new PolledDevice(device, credential, polling, device.snmp ? timing : undefined)];
  });
}

async function collect(
  credentials: Credentials,
  context: CollectorContext,
  running: Map<string, PolledDevice>,
): Promise<void> {
  const { assignment, signal, log } = context;
  const options = withDefaults(assignment.collectors.snmp);
  const problems = new Problems((problem) => context.setProblem(problem));
  const memories = new MemoryStore(context.stateDir, log);
  await memories.load([...polledDevices(assignment), ...trapOnlyDevices(assignment)]);

  const senders = assignment.agent.traps && new Senders();
  const processes = new TopProcesses();
  const directories = new LargeDirectories();
  const onPoll: Polling['onPoll'] = (polled, { snmp }) => {
    const { device, poller } = polled;
    problems.set('polls take longer than the interval', device.name, poller.overruns);
    problems.set('polls wait too long under maxOpenPolls', device.name, poller.waitedTooLong);
    problems.set('cannot send requests', device.name, snmp.status === 'local-error');
    if (snmp.facts) senders?.learn(device, snmp.facts.addresses);
    processes.notePoll(polled, snmp);
    directories.notePoll(device, snmp);
  };
  const limit = new PollLimit(options.maxOpenPolls);
  const all = startPolling(credentials, { context, options, memories, limit, onPoll }, problems);
  for (const polled of all) running.set(polled.device.name, polled);
  try {
    const own = new Map([...running].filter(([, { device }]) => device.snmp !== undefined));
    const skills = [portStatusSkill(own), macPortSkill(own), processes.skill(own)];
    skills.push(directories.skill(polledDevices(assignment)));
    for (const skill of skills.filter(({ subjects }) => subjects.length > 0)) context.offer(skill);
    if (senders)
      await listenForTraps({ context, options, credentials, running, senders, problems });
    if (!signal.aborted) await once(signal, 'abort');
  } finally {
    running.clear();
    await Promise.all(all.map((polled) => polled.stop()));
  }
}

export function createSnmpCollector(credentials: Credentials): SnmpCollector {
  const running = new Map<string, PolledDevice>();
  return {
    name: 'snmp',
    share: (assignment) => ({
      // A device that is not polled matters only as a sender of traps.
      devices: assignment.agent.traps ? assignment.devices : polledDevices(assignment),
      intervalMs: assignment.intervals.snmpMs,
      options: assignment.collectors.snmp,
      traps: assignment.agent.traps,
    }),
    run: (context) => collect(credentials, context, running),
    pollSoon: async (device) => (await running.get(device)?.pollSoon())?.snmp,
  };
}
