// Requests that the lab's routers receive with and without economical polling, by their own count.
import { PROBE, routerChain, startLab } from '@netverdict/lab';
import { unpackColumn } from '@netverdict/proto';
import { bodiesOf, countVarbinds, devicesOf, withAgent } from '../harness/agent.mjs';
import { sum } from '../harness/processes.mjs';
import { compare } from '../harness/report.mjs';
import { NATS_PORT } from '../harness/servers.mjs';

const ROUTERS = ['r1', 'r2', 'r3'];
const WARM_UP_MS = 45_000;
/** snmpd caches its IP counters for 5 s, which fails the admission test at a short interval. */
const IP_CACHE_TIMEOUT = '1.3.6.1.4.1.8072.1.5.3.1.2.1.3.6.1.2.1.4';
const SET_CACHE_OFF = [
  'snmpset',
  '-v2c',
  '-c',
  'lab-setup',
  '127.0.0.1',
  IP_CACHE_TIMEOUT,
  'i',
  '0',
];
const FLOW = { protocol: 'udp', port: 5_001, rateBps: 4e6, packetBytes: 500, seconds: 300 };

/** The first poll only gives the count to start from. */
function requestsPerPoll(polls) {
  const columns = polls.flatMap(({ tables }) => tables).flatMap((table) => table.columns);
  const counts = columns.filter(({ name }) => name === 'snmpIn').flatMap(unpackColumn);
  return Number(counts.at(-1) - counts[0]) / (counts.length - 1);
}

async function measure(snmp, measureMs) {
  const lab = await startLab(routerChain());
  for (const router of ROUTERS) await lab.exec(router, SET_CACHE_OFF);
  await lab.faults.on({ kind: 'load', node: 'pc-1', to: 'srv-1', ...FLOW });
  await lab.offerToNode(PROBE, NATS_PORT);
  const describe = (index) => ({ addresses: [lab.address(ROUTERS[index])], snmp: 'lab' });
  const settings = {
    devices: devicesOf(ROUTERS.length, describe),
    intervals: { snmpMs: 2_000 },
    collectors: { snmp },
    credentials: { credentials: { lab: { version: '2c', community: lab.community } } },
    wrap: (argv) => lab.command(PROBE, argv),
  };
  const run = await withAgent(settings, (agent) => agent.measure(WARM_UP_MS, measureMs));
  await lab.stop();
  const polls = bodiesOf(run.observations, 'snmp');
  const pollsOf = ({ name }) => polls.filter(({ device }) => device === name);
  const byRouter = settings.devices.map(pollsOf);
  const isAdmitted = (own) => own.at(-1).quirks.includes('economical polling: on');
  // For each poll, so that a turn lost on a busy machine is not taken for a saving.
  return {
    'Requests a poll': sum(byRouter.map(requestsPerPoll)) / ROUTERS.length,
    'Varbinds a poll': countVarbinds(polls) / polls.length,
    Polls: polls.length,
    'Routers admitted': byRouter.filter(isAdmitted).length,
  };
}

export default async function economy({ quick }) {
  const measureMs = quick ? 20_000 : 60_000;
  await compare(`Three routers under a steady flow, for ${measureMs / 1_000} s`, 1, {
    full: () => measure({}, measureMs),
    economical: () => measure({ economy: { enabled: true, trial: '20s' } }, measureMs),
  });
}
