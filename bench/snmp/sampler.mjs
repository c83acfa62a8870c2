// Samples per CPU-second from encoded polls of 48-port switches.
// Usage, after `tsc -b`: node bench/snmp/sampler.mjs
import { Catalog } from '../../packages/manager/dist/pipeline/catalog.js';
import { createSnmpSampler } from '../../packages/manager/dist/rates/snmp/index.js';
import { State } from '../../packages/manager/dist/store/state.js';
import {
  decodeObservation,
  encodeObservation,
  packColumn,
} from '../../packages/proto/dist/index.js';

const [DEVICES, PORTS, ROUNDS, WARM_UP_ROUNDS] = [200, 48, 40, 10];
const bothWays = (...names) => names.flatMap((name) => [`in${name}`, `out${name}`]);
const WIDE = bothWays('Octets', 'Unicast', 'Multicast', 'Broadcast');
const NARROW = [
  ...bothWays('Errors', 'Discards'),
  ...['inUnknownProtocols', 'fcsErrors', 'alignmentErrors', 'tooLongFrames', 'symbolErrors'],
  ...['single', 'multiple', 'late', 'excessive'].map((kind) => `${kind}Collisions`),
];
const GAUGES = {
  speedBps: 1e9,
  ifType: 6,
  operStatus: 1,
  adminStatus: 1,
  duplex: 3,
  lastChange: 0,
};
const rows = Array.from({ length: PORTS }, (_, port) => `Gi1/0/${port}`);
const names = Array.from({ length: DEVICES }, (_, device) => `switch-${device}`);

function pollsOf(round) {
  const column = (name, bits, valueAt) =>
    packColumn(
      name,
      bits,
      rows.map((_, row) => BigInt(valueAt(row))),
    );
  const columns = [
    ...Object.entries(GAUGES).map(([name, value]) => column(name, 0, () => value)),
    ...WIDE.map((name) => column(name, 64, (row) => 2 ** 50 + round * (row + 1) * 1_000_003)),
    ...NARROW.map((name) => column(name, 32, (row) => round * (row % 3))),
  ];
  const tables = [{ name: 'interface', rows, columns, partial: false }];
  return names.map((device) => {
    const snmp = { device, status: 'ok', uptimeTicks: 1e6 + round * 6_000, tables, quirks: [] };
    return encodeObservation({ type: 'snmp', timeMs: round * 60_000, snmp });
  });
}

const catalog = new Catalog({
  agents: [{ name: 'bench', site: 'hq' }],
  devices: names.map((name) => ({ name, site: 'hq' })),
  intervals: { snmpMs: 60_000 },
});
const sampler = createSnmpSampler({ catalog, state: new State() });
const cpuSeconds = { decoding: 0, sampling: 0 };
let samples = 0;

function timed(step, work) {
  const before = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(before);
  cpuSeconds[step] += (user + system) / 1e6;
  return result;
}

for (let round = 0; round < ROUNDS; round++) {
  if (round === WARM_UP_ROUNDS) samples = cpuSeconds.decoding = cpuSeconds.sampling = 0;
  const polls = pollsOf(round);
  const decoded = timed('decoding', () => polls.map(decodeObservation));
  timed('sampling', () => {
    for (const poll of decoded) samples += sampler.sample({ ...poll, agent: 'bench' }).length;
  });
}
const perSecond = (seconds) => Math.round(samples / seconds).toLocaleString('en');
console.log(`${perSecond(cpuSeconds.sampling)} samples per CPU-second`);
console.log(`${perSecond(cpuSeconds.sampling + cpuSeconds.decoding)} with decoding`);
