// The SNMP collector beside Prometheus's snmp_exporter, against a real snmpd in a network namespace
// of its own. Usage, as root and after `tsc -b`:
//   node bench/snmp/run.mjs [speed [ROUNDS] | memory [DEVICES]]
import { execFile, execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { networkInterfaces, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { cpuSecondsOf, megabytesOf, start } from '../flows/measure.mjs';

const PORT_PAIRS = 26;
const WARM_UP_MS = 12_000;
const MEASURE_MS = 8_000;
const EXPORTER = '127.0.0.1:9116';
const COLLECT = fileURLToPath(new URL('collect.mjs', import.meta.url));
const [part, sizeText] = process.argv.slice(2);
const rounds = Math.min(Number(sizeText) || 3, 20);

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function collect(settings) {
  const argument = JSON.stringify({ addresses: ['127.0.0.1'], ...settings });
  return JSON.parse(
    (await promisify(execFile)(process.execPath, ['--expose-gc', COLLECT, argument])).stdout,
  );
}

/** Every column of ifTable and ifXTable, each exported. */
function exporterConfig() {
  const tables = [
    { entry: '1.3.6.1.2.1.2.2.1', columns: 21, texts: [2, 6] },
    { entry: '1.3.6.1.2.1.31.1.1.1', columns: 19, texts: [1, 18] },
  ];
  const metrics = tables.flatMap(({ entry, columns, texts }, table) =>
    Array.from({ length: columns }, (_, position) => ({
      name: `table${table}_column${position + 1}`,
      oid: `${entry}.${position + 1}`,
      type: texts.includes(position + 1) ? 'OctetString' : 'gauge',
      indexes: [{ labelname: 'ifIndex', type: 'gauge' }],
    })),
  );
  const walk = tables.map(({ entry }) => entry);
  return JSON.stringify({ if_mib: { walk, metrics, max_repetitions: 60 } });
}

async function scrapeFor(durationMs) {
  let values = 0;
  for (const endMs = Date.now() + durationMs; Date.now() < endMs; ) {
    const page = await (await fetch(`http://${EXPORTER}/snmp?target=127.0.0.1`)).text();
    values += Number(/^snmp_scrape_pdus_returned\S* (\S+)$/m.exec(page)[1]);
  }
  return values;
}

async function measureExporter(config) {
  const flags = [`--config.file=${config}`, `--web.listen-address=${EXPORTER}`];
  const exporter = start(['prometheus-snmp-exporter', ...flags]);
  try {
    await waitFor(exporter, /Listening on/);
    await sleep(200);
    await scrapeFor(1_000);
    const { pid } = exporter.child;
    const before = cpuSecondsOf(pid);
    const values = await scrapeFor(MEASURE_MS);
    return { values, cpuSeconds: cpuSecondsOf(pid) - before, peakMb: megabytesOf(pid, 'VmHWM') };
  } finally {
    exporter.child.kill();
    await exporter.ended;
  }
}

async function waitFor(started, pattern) {
  for (let tries = 0; !pattern.test(started.output); tries++) {
    if (tries === 300) throw new Error(`did not start: ${started.output}`);
    await sleep(100);
  }
}

async function compareSpeed(folder) {
  const config = join(folder, 'snmp.yml');
  writeFileSync(config, exporterConfig());
  const results = { netverdict: [], snmp_exporter: [] };
  for (let round = 0; round < rounds; round++) {
    const timing = { intervalMs: 20, warmUpMs: WARM_UP_MS, measureMs: MEASURE_MS };
    results.netverdict.push(await collect({ copies: 2, ...timing }));
    results.snmp_exporter.push(await measureExporter(config));
  }
  const rows = Object.entries(results).map(([name, runs]) => ({
    name,
    varbindsPerCpuSecond: Math.round(median(runs.map((run) => run.values / run.cpuSeconds))),
    peakMb: Math.round(median(runs.map((run) => run.peakMb))),
  }));
  console.log(`A device of ${2 * PORT_PAIRS + 1} ports, medians of ${rounds}`);
  console.table(rows);
  const ratio = rows[0].varbindsPerCpuSecond / rows[1].varbindsPerCpuSecond;
  console.log(`${ratio.toFixed(2)} times the varbinds per CPU-second of snmp_exporter\n`);
}

async function measureMemory() {
  const copies = Math.min(Number(sizeText) || 1_000, 10_000);
  // Fewer devices are polled faster, at the pace of 1,000 at 60 s.
  const intervalMs = 60 * copies;
  const run = await collect({ copies, intervalMs, warmUpMs: 0, measureMs: 2.5 * intervalMs });
  const polls = `${run.polls} polls, ${run.failed} failed`;
  console.log(`${copies} such devices: ${Math.round(run.peakMb)} MB at the peak (${polls})`);
  console.log(`${Math.round(run.keptKb / copies)} kB kept for each device`);
}

async function main() {
  const pairs = Array.from({ length: PORT_PAIRS }, (_, n) => `link add a${n} type veth peer b${n}`);
  execFileSync('ip', ['-batch', '-'], { input: `link set lo up\n${pairs.join('\n')}\n` });
  const folder = mkdtempSync(join(tmpdir(), 'netverdict-bench-'));
  const config = join(folder, 'snmpd.conf');
  writeFileSync(config, 'agentaddress udp:127.0.0.1:161\nrocommunity public\n');
  const environment = ['env', 'MIBS=', `SNMP_PERSISTENT_DIR=${join(folder, 'state')}`];
  const daemon = ['snmpd', '-f', '-Le', '-C', '-I', '-smux', '-c', config];
  const snmpd = start(['setpriv', '--pdeathsig', 'KILL', ...environment, ...daemon]);
  try {
    await waitFor(snmpd, /NET-SNMP version/);
    if (part !== 'memory') await compareSpeed(folder);
    if (part !== 'speed') await measureMemory();
  } finally {
    snmpd.child.kill();
    await snmpd.ended;
    rmSync(folder, { recursive: true });
  }
}

if (Object.keys(networkInterfaces()).length === 0) await main();
else {
  const inside = spawnSync('unshare', ['--net', ...process.argv], { stdio: 'inherit' });
  process.exitCode = inside.status ?? 1;
}
