import { readFileSync } from 'node:fs';
import { bodiesOf, polledDevices, withAgent } from '../harness/agent.mjs';
import { megabytes, Program, sum } from '../harness/processes.mjs';
import { printTable } from '../harness/report.mjs';
import { startSnmpd } from '../harness/servers.mjs';
import { layTap, replayCommand, writeTraffic } from '../loads/traffic.mjs';

const FLOWS = 40_000;
const PPS = 20_000;
const FILE_PACKETS = 100_000;

/** The resident MB of each mapping of a process, by what it maps. */
function mappingsOf(pid) {
  const blocks = readFileSync(`/proc/${pid}/smaps`, 'utf8').split(/\n(?=[0-9a-f]+-)/);
  return blocks.map((block) => ({
    name: block.split('\n')[0].split(/\s+/)[5] ?? '',
    residentMb: (/^Rss:\s+(\d+)/m.exec(block)[1] * 1_024) / 1e6,
  }));
}

/** Both processes run the same program, so the one with more resident file pages stands for both. */
function memoryOf({ pids }) {
  const own = pids.map((pid) => megabytes(pid, 'status', 'RssAnon'));
  const residentMb = (pid, pattern) =>
    sum(mappingsOf(pid).map((mapping) => (pattern.test(mapping.name) ? mapping.residentMb : 0)));
  const filesMb = Math.max(...pids.map((pid) => residentMb(pid, /^\//)));
  return {
    'In all, MB': sum(own) + filesMb,
    'Private to the agent, MB': own[0],
    'Private to the capture, MB': sum(own.slice(1)),
    'Program files, counted once, MB': filesMb,
    'Ring buffer, left aside, MB': sum(pids.map((pid) => residentMb(pid, /^socket:/))),
  };
}

/** At the default intervals. The first minute's polls read every table, and are the largest. */
export default async function agentMemory({ quick }) {
  const [devices, seconds] = quick ? [100, 15] : [1_000, 90];
  await startSnmpd();
  layTap();
  writeTraffic('traffic.pcap', FILE_PACKETS, FLOWS);
  const settings = {
    devices: polledDevices(devices),
    capture: [{ interface: 'tap', segment: 'bench' }],
  };
  await withAgent(settings, async (agent) => {
    const sender = new Program(replayCommand('traffic.pcap', PPS, seconds));
    const readings = [];
    const watch = setInterval(() => readings.push(memoryOf(agent)), 500);
    const { observations, cpuSeconds } = await agent.during(() => sender.ended);
    clearInterval(watch);
    const polls = bodiesOf(observations, 'snmp');
    const peak = readings.toSorted((a, b) => b['In all, MB'] - a['In all, MB'])[0];
    printTable(
      `${devices} devices of 53 ports, and a capture of ${FLOWS} flows, for ${seconds} s`,
      {
        'at the peak': peak,
        'at the end': {
          ...readings.at(-1),
          Polls: polls.length,
          'Polls that failed': polls.filter(({ status }) => status !== 'ok').length,
          'Packets counted': sum(bodiesOf(observations, 'flows').map(({ packets }) => packets)),
          'CPU s': cpuSeconds,
        },
      },
    );
  });
}
