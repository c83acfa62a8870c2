import { once } from 'node:events';
import type { Assignment, Device } from '@netverdict/proto';
import type { Collector, CollectorContext } from '../collector.ts';
import type { Credentials } from './credentials.ts';
import { DevicePoller, type TimedPoll } from './device-poller.ts';
import { withDefaults } from './options.ts';
import { PollLoop } from './poll-loop.ts';

const FIRST_POLL_SPACING_MS = 25;

const polledDevices = (assignment: Assignment): Device[] =>
  assignment.devices.filter((device) => device.snmp !== undefined);

async function collect(credentials: Credentials, context: CollectorContext): Promise<void> {
  const { assignment, signal, log } = context;
  const options = withDefaults(assignment.collectors.snmp);
  const intervalMs = assignment.intervals.snmpMs;
  const devices = polledDevices(assignment);
  const running = devices.flatMap((device, position) => {
    const credential = credentials[device.snmp ?? ''];
    if (!credential) {
      context.setProblem(`credential ${device.snmp} is not defined on this agent`);
      return [];
    }
    const onLateFacts = (): void => void loop.pollSoon();
    const poller = new DevicePoller({
      device,
      credential,
      options,
      intervalMs,
      habits: {},
      onLateFacts,
    });
    const poll = async (urgent: boolean): Promise<TimedPoll | undefined> => {
      try {
        const result = await poller.poll(urgent);
        if (!signal.aborted) context.emit({ type: 'snmp', ...result });
        return result;
      } catch (error) {
        log.error({ err: error, device: device.name }, 'poll failed');
        return undefined;
      }
    };
    const phaseMs = (position * intervalMs) / devices.length;
    const firstMs = Math.min(phaseMs, position * FIRST_POLL_SPACING_MS);
    const loop: PollLoop = new PollLoop(poll, { intervalMs, firstMs, phaseMs });
    return [{ poller, loop }];
  });
  if (!signal.aborted) await once(signal, 'abort');
  for (const { poller } of running) poller.session.close();
  await Promise.all(running.map(({ loop }) => loop.stop()));
}

export function createSnmpCollector(credentials: Credentials): Collector {
  return {
    name: 'snmp',
    share: (assignment) => ({
      devices: polledDevices(assignment),
      intervalMs: assignment.intervals.snmpMs,
      options: assignment.collectors.snmp,
      traps: assignment.agent.traps,
    }),
    run: (context) => collect(credentials, context),
  };
}
