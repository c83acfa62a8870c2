// The shipped agent, with its spool, publishing to a real NATS. In the managers' place, this
// process hands out the assignment and reads the stream: only what JetStream has stored counts.
import { setTimeout as sleep } from 'node:timers/promises';
import { flowOptionsSchema, pingOptionsSchema, snmpOptionsSchema } from '@netverdict/agent';
import {
  ANY,
  DEFAULT_INTERVALS,
  decodeObservation,
  FORMAT_VERSION,
  packJson,
  streams,
  subjects,
} from '@netverdict/proto';
import { cpuDuring, netverdict, newFolder, Program, writeText } from './processes.mjs';
import { connectTo, startNats } from './servers.mjs';

const NAME = 'bench';
const CREDENTIALS = { credentials: { bench: { version: '2c', community: 'public' } } };

export const loopbackAddress = (index) => `127.1.${index >> 7}.${1 + (index & 127)}`;

/** `describe` gives a device's `addresses`, and whatever else it has. */
export function devicesOf(count, describe) {
  return Array.from({ length: count }, (_, index) => ({
    name: `device-${index}`,
    site: 'hq',
    labels: {},
    ...describe(index),
  }));
}

export const pingedDevices = (count) =>
  devicesOf(count, (index) => ({ addresses: [loopbackAddress(index)] }));

export const polledDevices = (count) =>
  devicesOf(count, () => ({ addresses: ['127.0.0.1'], snmp: 'bench' }));

function assignmentOf({ devices, intervals, capture = [], collectors = {} }) {
  return {
    formatVersion: FORMAT_VERSION,
    agent: { name: NAME, site: 'hq', capture, flowExport: [] },
    intervals: { ...DEFAULT_INTERVALS, ...intervals },
    devices,
    collectors: {
      ping: pingOptionsSchema.parse({}),
      snmp: snmpOptionsSchema.parse(collectors.snmp ?? {}),
      flows: flowOptionsSchema.parse(collectors.flows ?? {}),
    },
  };
}

async function serveAssignment(bus, assignment) {
  const subjectList = [subjects.observations(ANY, ANY)];
  const limits = { maxAgeMs: 3_600_000, maxBytes: 2 ** 30, replicas: 1 };
  await bus.ensureStream({ name: streams.observations, subjects: subjectList, ...limits });
  bus.subscribe(subjects.assignment(NAME), ({ data }) => {
    const isKnown = JSON.parse(Buffer.from(data)).digest === NAME;
    const reply = { digest: NAME, nowMs: Date.now() };
    return packJson(isKnown ? reply : { ...reply, assignment });
  });
}

/**
 * Runs `work` with an agent. `agent.during(job)` gives the CPU seconds that the agent spent and the
 * observations that it delivered meanwhile. `wrap` may put the agent's command into a lab node.
 */
export async function withAgent(settings, work) {
  const { nodeFlags, credentials = CREDENTIALS, wrap = (argv) => argv } = settings;
  const nats = await startNats();
  const bus = await connectTo(nats);
  await serveAssignment(bus, assignmentOf(settings));
  const config = writeText('credentials.yaml', JSON.stringify(credentials));
  const args = ['agent', '--name', NAME, '-c', config, '--nats', nats.url];
  const agent = new Program(wrap(netverdict([...args, '--data', newFolder('agent')], nodeFlags)));

  // The stream is read afterwards, so that decoding it takes no time from the agent.
  const subject = subjects.observations(ANY, ANY);
  const lastSequence = () => bus.lastSequence(streams.observations, subject);
  async function read(after, last) {
    const observations = [];
    if (last === after) return observations;
    const from = { stream: streams.observations, subject, after };
    for await (const { data, sequence, storedMs } of bus.follow(
      from,
      new AbortController().signal,
    )) {
      observations.push({ ...decodeObservation(data), storedMs });
      if (sequence >= last) break;
    }
    return observations;
  }
  agent.during = async (job) => {
    const after = await lastSequence();
    const [cpuSeconds] = await cpuDuring([agent], job);
    return { cpuSeconds, observations: await read(after, await lastSequence()) };
  };
  agent.measure = async (warmUpMs, measureMs) => {
    await sleep(warmUpMs);
    return agent.during(() => sleep(measureMs));
  };

  try {
    await agent.until(/watching devices/);
    return await work(agent);
  } finally {
    await agent.stop();
    await bus.close();
    await nats.stop();
  }
}

/** The bodies of the observations of one type. */
export const bodiesOf = (observations, type) =>
  observations.filter((observation) => observation.type === type).map((each) => each[type]);

/** These columns are remembered, not read on every poll. */
const REMEMBERED = ['speedBps', 'ifType', 'inLimitPps', 'outLimitPps'];

export function countVarbinds(polls) {
  let count = 0;
  for (const { rows, columns } of polls.flatMap(({ tables }) => tables)) {
    for (const { name, missing } of columns) {
      if (!REMEMBERED.includes(name)) count += rows.length - missing.length;
    }
  }
  return count;
}
