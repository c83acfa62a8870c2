// Flow counting beside softflowd, from a file and live. As root, after a build:
//   node bench/flows/run.mjs [file|live] [ROUNDS]
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { compare, cpuSecondsOf, measure, megabytesOf, start } from './measure.mjs';
import { writeTraffic } from './traffic.mjs';

const FLOWS = 40_000;
const FILE_PACKETS = 10_000_000;
const REPLAYED_PACKETS = 400_000;
const REPLAY_LOOPS = 5;
const LIVE_PACKETS = REPLAYED_PACKETS * REPLAY_LOOPS;
const WANTED_PPS = 800_000;
const RING_MB = 32;
const SETTLE_MS = 2_500;
const CLI = fileURLToPath(new URL('../../packages/cli/dist/main.js', import.meta.url));
const PROBE = fileURLToPath(new URL('../../test/flows/probe.mjs', import.meta.url));

if (process.env.FLOWS_BENCH_ISOLATED === undefined) {
  const env = { ...process.env, FLOWS_BENCH_ISOLATED: '1' };
  process.exit(spawnSync('unshare', ['--net', ...process.argv], { env, stdio: 'inherit' }).status);
}

const [part, rounds = 3] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'flows-bench-'));
const traffic = join(folder, 'traffic.pcap');
const control = join(folder, 'control');
const softflowd = ['softflowd', '-d', '-m', '65536', '-n', '127.0.0.1:2055', '-c', control];
const softflowdPackets = (text) => Number(/Packets processed: (\d+)/.exec(text)[1]);

async function readFile(argv, packetsIn) {
  const { output, cpuSeconds, peakMb } = await measure(argv);
  if (packetsIn(output) !== FILE_PACKETS) throw new Error(`wrong count: ${output}`);
  return { packetsPerCpuSecond: FILE_PACKETS / cpuSeconds, cpuSeconds, peakMb };
}

async function fromFile() {
  writeTraffic(traffic, FILE_PACKETS, FLOWS);
  const ours = [process.execPath, CLI, 'flows', traffic, '--json'];
  await compare(`${FILE_PACKETS} packets of ${FLOWS} flows from a file`, rounds, {
    netverdict: () => readFile(ours, (output) => JSON.parse(output).packets),
    softflowd: () => readFile([...softflowd, '-r', traffic], softflowdPackets),
  });
}

/** CPU time is that of the program and its children; memory is that of the capturing process. */
async function capture(argv, isReady, packetsCounted) {
  const running = start(argv);
  try {
    for (let tries = 0; !isReady(running.output); tries++) {
      if (tries === 600) throw new Error(`${argv[0]} did not start: ${running.output}`);
      await sleep(100);
    }
    const { pid } = running.child;
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g);
    const pids = [pid, ...(children ?? [])];
    const cpuNow = () => pids.reduce((sum, each) => sum + cpuSecondsOf(each), 0);
    const cpuBefore = cpuNow();
    const pace = [`--pps=${WANTED_PPS}`, '--pps-multi=100', `--loop=${REPLAY_LOOPS}`];
    const sender = await measure(['tcpreplay', '-K', '-i', 'far', ...pace, traffic]);
    await sleep(SETTLE_MS);
    const cpuSeconds = cpuNow() - cpuBefore;
    const counted = packetsCounted(running.output);
    return {
      sentPps: Number(/([\d.]+) pps/.exec(sender.output)[1]),
      lostPercent: 100 * (1 - counted / LIVE_PACKETS),
      packetsPerCpuSecond: counted / cpuSeconds,
      cpuSeconds,
      peakMbWithRing: megabytesOf(pids.at(-1), 'VmHWM'),
      privateMb: megabytesOf(pids.at(-1), 'RssAnon'),
    };
  } finally {
    running.child.kill();
    await running.ended;
  }
}

async function live() {
  writeTraffic(traffic, REPLAYED_PACKETS, FLOWS);
  const assignment = {
    agent: { capture: [{ interface: 'tap', segment: 'bench' }], flowExport: [] },
    intervals: { flowsMs: 1_000 },
    collectors: { flows: { bufferMegabytes: RING_MB } },
  };
  const windowPackets = (output) =>
    output
      .split('\n')
      .slice(0, -1)
      .reduce((sum, line) => sum + (JSON.parse(line).window?.packets ?? 0), 0);
  const statistics = () => execFileSync('softflowctl', ['-c', control, 'statistics']).toString();
  const ours = [process.execPath, PROBE, JSON.stringify(assignment)];
  const peer = [...softflowd, '-i', 'tap', '-B', String(RING_MB << 20)];
  await compare(`${LIVE_PACKETS} frames of 64 bytes, live, with ${RING_MB} MB rings`, rounds, {
    netverdict: () => capture(ours, (output) => output.includes('"window"'), windowPackets),
    softflowd: () =>
      capture(
        peer,
        () => existsSync(control),
        () => softflowdPackets(statistics()),
      ),
  });
}

try {
  const setup = [
    'echo 1 > /proc/sys/net/ipv6/conf/default/disable_ipv6',
    'ip link add tap type veth peer name far',
    'for port in lo tap far; do ip link set $port up; done',
  ];
  execFileSync('sh', ['-ec', setup.join('\n')]);
  if (part !== 'live') await fromFile();
  if (part !== 'file') await live();
} finally {
  rmSync(folder, { recursive: true });
}
