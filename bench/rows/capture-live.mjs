import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { bodiesOf, pingedDevices, withAgent } from '../harness/agent.mjs';
import { cpuDuring, Program, runToEnd, sum } from '../harness/processes.mjs';
import { compare } from '../harness/report.mjs';
import { controlSocket, packetsProcessed, softflowd } from '../harness/softflowd.mjs';
import { layTap, replayCommand, writeTraffic } from '../loads/traffic.mjs';

const FLOWS = 40_000;
const FILE = 'traffic.pcap';
const FILE_PACKETS = 160_000;
const SECONDS = 4;
const WANTED_PPS = 800_000;
const RING_MB = 32;
const PING_TARGETS = 1_000;
const PING_MS = 1_000;
const SETTLE_MS = 2_200;

/** Resolves with the frames that the sender managed to send, and their rate. */
async function flood() {
  const { output } = await runToEnd(replayCommand(FILE, WANTED_PPS, SECONDS));
  await sleep(SETTLE_MS);
  const frames = Number(/Successful packets:\s+(\d+)/.exec(output)[1]);
  return { frames, pps: Number(/([\d.]+) pps/.exec(output)[1]) };
}

const figuresOf = ({ counted, sent, cpuSeconds, peakMb }) => ({
  'Packets per CPU-second': counted / cpuSeconds,
  'Frames sent a second': sent.pps,
  'Frames lost, %': 100 * (1 - counted / sent.frames),
  'CPU s': cpuSeconds,
  'Peak MB, ring included': peakMb,
});

async function peerCapture() {
  const peer = new Program(softflowd('-i', 'tap', '-B', RING_MB << 20));
  await peer.until(() => existsSync(controlSocket()));
  let sent;
  const [cpuSeconds] = await cpuDuring([peer], async () => {
    sent = await flood();
  });
  const report = execFileSync('softflowctl', ['-c', controlSocket(), 'statistics']).toString();
  const { peakMb } = peer;
  await peer.stop();
  return figuresOf({ counted: packetsProcessed(report), sent, cpuSeconds, peakMb });
}

/** Lateness is how far the time between two stored results of one device exceeds the interval. */
function pingFigures(observations) {
  const lastMs = new Map();
  let latestMs = 0;
  for (const { ping, storedMs } of observations.filter(({ type }) => type === 'ping')) {
    for (const device of ping.devices) {
      latestMs = Math.max(latestMs, storedMs - (lastMs.get(device) ?? storedMs) - PING_MS);
      lastMs.set(device, storedMs);
    }
  }
  const total = (column) => sum(bodiesOf(observations, 'ping').flatMap((sweep) => sweep[column]));
  return {
    'Echoes sent meanwhile': total('sent'),
    'Echoes unanswered': total('sent') - total('received'),
    'Latest ping result, ms late': latestMs,
  };
}

function agentCapture() {
  const settings = {
    devices: pingedDevices(PING_TARGETS),
    capture: [{ interface: 'tap', segment: 'bench' }],
    intervals: { pingMs: PING_MS, flowsMs: 1_000 },
    collectors: { flows: { bufferMegabytes: RING_MB } },
  };
  return withAgent(settings, async (agent) => {
    await agent.until(async () => {
      const { observations } = await agent.measure(0, 1_000);
      return bodiesOf(observations, 'flows').length > 0;
    });
    let sent;
    const { observations, cpuSeconds } = await agent.during(async () => {
      sent = await flood();
    });
    const counted = sum(bodiesOf(observations, 'flows').map(({ packets }) => packets));
    const figures = figuresOf({ counted, sent, cpuSeconds, peakMb: agent.peakMb });
    return { ...figures, ...pingFigures(observations) };
  });
}

export default async function captureLive({ quick }) {
  layTap();
  writeTraffic(FILE, FILE_PACKETS, FLOWS);
  const title = `${SECONDS} s of 64-byte frames into rings of ${RING_MB} MiB`;
  await compare(title, quick ? 1 : 3, { softflowd: peerCapture, netverdict: agentCapture });
}
