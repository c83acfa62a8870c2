// Healthy samples judged by the built-in rules, per CPU-second. Run `npx tsc -b` first.
import {
  Catalog,
  createRuleJudge,
  defaultSettings,
  resourceKey,
  State,
} from '../../packages/manager/dist/index.js';

const DEVICES = 2_000;
const PORTS = 48;
const ROUNDS = 12;
const intervals = { pingMs: 5_000, snmpMs: 60_000, flowsMs: 5_000 };

const portValues = (port) => ({
  operStatus: 1,
  adminStatus: 1,
  ifType: 6,
  halfDuplex: 0,
  seconds: 60,
  utilizationPercent: port,
  inPps: 100 * port,
  outPps: 90 * port,
  inBroadcastPps: 0.2,
  inErrorsPps: 0,
  outErrorsPps: 0,
  fcsErrorsPps: 0,
  outDiscardPercent: 0,
  outLossPercent: 0,
  collisionPercent: 0,
  lateCollisionsPps: 0,
});

const site = 'hq';
const devices = Array.from({ length: DEVICES }, (_, index) => ({
  name: `sw-${index}`,
  site,
  addresses: [],
  labels: {},
}));
const inventory = { agents: [], devices, intervals };

const sampleOf = (resource, intervalMs, values) => ({
  resource,
  key: resourceKey(resource),
  agent: 'a1',
  timeMs: 0,
  intervalMs,
  values,
});

const workloads = {
  interface: devices.flatMap(({ name: device }) =>
    Array.from({ length: PORTS }, (_, port) =>
      sampleOf(
        { type: 'interface', site, device, interface: `p${port}` },
        intervals.snmpMs,
        portValues(port),
      ),
    ),
  ),
  reachability: devices.flatMap(({ name: device }) =>
    Array.from({ length: PORTS }, (_, agent) =>
      sampleOf({ type: 'reachability', site, device, name: `a${agent}` }, intervals.pingMs, {
        reachable: 1,
        rttMs: 0.4,
      }),
    ),
  ),
};

for (const [type, samples] of Object.entries(workloads)) {
  const context = { catalog: new Catalog(inventory), state: new State() };
  const judge = createRuleJudge(context, defaultSettings(inventory).ruleSet);
  let findings = 0;
  const judgeRounds = () => {
    for (let round = 0; round < ROUNDS; round++) {
      for (const sample of samples) {
        sample.timeMs += sample.intervalMs;
        judge.judge(sample, () => findings++);
      }
    }
    return context.state.takeChanges('hot').length + context.state.takeChanges('cold').length;
  };
  judgeRounds();
  const before = process.cpuUsage();
  const writes = judgeRounds();
  const { user, system } = process.cpuUsage(before);
  const rate = Math.round((1e6 * ROUNDS * samples.length) / (user + system));
  console.log(
    `${type}: ${rate} samples per CPU-second, ${findings} findings, ${writes} state writes`,
  );
}
