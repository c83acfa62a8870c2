import { netverdict, runToEnd } from '../harness/processes.mjs';
import { compare } from '../harness/report.mjs';
import { packetsProcessed, softflowd } from '../harness/softflowd.mjs';
import { writeTraffic } from '../loads/traffic.mjs';

const FLOWS = 40_000;
const FILE = 'traffic.pcap';

export default async function captureFile({ quick }) {
  const [packets, rounds] = quick ? [2_000_000, 1] : [10_000_000, 3];
  writeTraffic(FILE, packets, FLOWS);

  async function read(argv, packetsIn) {
    const { output, cpuSeconds, peakMb } = await runToEnd(argv);
    if (packetsIn(output) !== packets) throw new Error(`wrong count: ${output}`);
    return {
      'Packets per CPU-second': packets / cpuSeconds,
      'CPU s': cpuSeconds,
      'Peak MB': peakMb,
    };
  }

  await compare(`${packets} packets of ${FLOWS} flows, start-up included`, rounds, {
    softflowd: () => read(softflowd('-r', FILE), packetsProcessed),
    netverdict: () =>
      read(netverdict(['flows', FILE, '--json']), (text) => JSON.parse(text).packets),
  });
}
