// Runs each row in network and process namespaces of its own, which end with it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, loadavg, release, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROWS = {
  ping: 'Echoes per CPU-second and round-trip error, beside fping',
  snmp: 'Varbinds per CPU-second, beside snmp_exporter',
  'capture-file': 'Packets per CPU-second from a file, beside softflowd',
  'capture-live': 'A flood of small frames beside softflowd, and pings meanwhile',
  'agent-memory': 'An agent with 1,000 devices and one capture',
  manager: 'Samples per CPU-second in one manager',
  scale: '1,000, 10,000 and 100,000 interfaces through NATS and Redis',
  managers: 'The division of work over 1, 2 and 4 managers',
  history: 'What history takes in Redis for each interface',
  outage: 'A router with 50 hosts behind it fails, beside Prometheus',
  correlation: 'Many alarms from one failure become one verdict',
  alarms: 'Folding, clearing and sequence rules at large sizes',
};
const ROWS_ON_REQUEST = {
  'verdict-time': 'Seconds to the verdict and to its end, for three kinds of fault',
  economy: 'Requests that economical polling saves',
};
const ROW_MAIN = fileURLToPath(new URL('harness/row-main.mjs', import.meta.url));
const ISOLATE = ['unshare', '--net', '--pid', '--mount-proc', '--kill-child'];
const ROW_LIMIT_MS = 20 * 60_000;

const list = (rows) =>
  Object.entries(rows)
    .map(([name, summary]) => `  ${name.padEnd(14)}${summary}`)
    .join('\n');

const USAGE = `Usage, as root: ./bench/run [--quick] [ROW...]

Rows, all of which run when none is named:
${list(ROWS)}

Only when named:
${list(ROWS_ON_REQUEST)}

--quick runs small sizes once. It shows that a row works; its figures are rough.`;

async function runRow(name, size) {
  const folder = mkdtempSync(join(tmpdir(), 'netverdict-bench-'));
  const argv = ['--pdeathsig', 'KILL', ...ISOLATE, process.execPath, ROW_MAIN, name, size, folder];
  const limit = { timeout: ROW_LIMIT_MS, killSignal: 'SIGKILL' };
  const row = spawn('setpriv', argv, { stdio: 'inherit', ...limit });
  const interrupt = () => row.kill('SIGKILL');
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  const [code] = await once(row, 'exit');
  process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
  if (row.killed) throw new Error(`${name} was stopped`);
  return code === 0;
}

async function runRows(names, size) {
  const machine = `${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 1e9)} GB`;
  console.log(`${machine}, Linux ${release()}, Node ${process.version}, ${size} sizes`);
  const failed = [];
  for (const name of names) {
    console.log(`\n## ${name} (load ${loadavg()[0].toFixed(1)} at the start)`);
    const startMs = performance.now();
    if (!(await runRow(name, size))) failed.push(name);
    console.log(`(${Math.round((performance.now() - startMs) / 1_000)} s)`);
  }
  if (failed.length > 0) throw new Error(`these rows failed: ${failed.join(', ')}`);
}

const words = process.argv.slice(2);
const names = words.filter((word) => !['--quick', '--check', '--help', '-h'].includes(word));
const unknown = names.find((name) => !Object.hasOwn({ ...ROWS, ...ROWS_ON_REQUEST }, name));
if (unknown !== undefined) {
  console.error(`bench: unknown row or option "${unknown}"\n\n${USAGE}`);
  process.exitCode = 2;
} else if (words.includes('--help') || words.includes('-h')) {
  console.log(USAGE);
} else if (!words.includes('--check')) {
  const size = words.includes('--quick') ? 'quick' : 'full';
  await runRows(names.length > 0 ? names : Object.keys(ROWS), size).catch((error) => {
    console.error(`bench: ${error.message}`);
    process.exitCode = 1;
  });
}
