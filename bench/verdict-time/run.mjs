// Seconds from a fault in the lab to the webhook that announces it, through the real `up`.
//   sudo node bench/verdict-time/run.mjs [ROUNDS]      (after ./netverdict --version)
import { spawn } from 'node:child_process';
import { EventEmitter, on, once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { PROBE, productConfig, routerChain, startLab } from '@netverdict/lab';

const MAIN = fileURLToPath(new URL('../../packages/cli/dist/main.js', import.meta.url));
const ROUNDS = Number(process.argv[2] ?? 3);
const LEARNING_MS = 15_000;
const GIVE_UP_MS = 90_000;

const CASES = [
  { verdict: 'node-down', fault: { kind: 'node-down', node: 'r2' } },
  { verdict: 'link-down', fault: { kind: 'link-cut', between: ['r2', 'r3'] } },
  { verdict: 'broadcast-storm', fault: { kind: 'broadcast-flood', node: 'pc-2' } },
];

const notifications = new EventEmitter();
const receiver = createServer(async (request, response) => {
  const { event, incident } = await json(request);
  response.end();
  notifications.emit(event, incident);
}).listen(0, '127.0.0.1');
await once(receiver, 'listening');

/** Makes a change, and resolves with the seconds until `event`, which must name `verdict`. */
async function secondsUntil(event, verdict, change) {
  const startMs = performance.now();
  const announced = once(notifications, event, { signal: AbortSignal.timeout(GIVE_UP_MS) });
  await change();
  const [{ cause, summary }] = await announced;
  if (cause.kind !== verdict) throw new Error(`expected ${verdict}, but was told: ${summary}`);
  const seconds = (performance.now() - startMs) / 1000;
  console.error(`${verdict} ${event} after ${seconds.toFixed(1)} s`);
  return seconds;
}

/** A fresh product each time, since one that saw the same fault a moment ago calls it flapping. */
async function withProduct(measure) {
  const lab = await startLab(routerChain());
  const { port } = receiver.address();
  await lab.offerToNode(PROBE, port);
  const folder = mkdtempSync(join(tmpdir(), 'netverdict-bench-'));
  const notify = [{ name: 'noc', type: 'webhook', url: `http://127.0.0.1:${port}/` }];
  writeFileSync(join(folder, 'netverdict.yaml'), JSON.stringify({ ...productConfig(lab), notify }));
  const command = lab.command(PROBE, [process.execPath, MAIN, 'up'], folder);
  const up = spawn('setpriv', ['--pdeathsig', 'KILL', ...command], {
    env: { ...process.env, NETVERDICT_LOG: 'error' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(up, 'exit');
  try {
    for await (const [text] of on(up.stdout, 'data', { signal: AbortSignal.timeout(GIVE_UP_MS) })) {
      if (text.includes('Dashboard:')) break;
    }
    // The random part spreads faults over the phases of the polls.
    await sleep(LEARNING_MS + Math.random() * 2_000);
    return await measure(lab);
  } finally {
    up.kill();
    await ended;
    await lab.stop();
    rmSync(folder, { recursive: true, force: true });
  }
}

function describe(seconds) {
  const sorted = seconds.toSorted((a, b) => a - b).map((value) => value.toFixed(1));
  return `${sorted[sorted.length >> 1]} (${sorted[0]} to ${sorted.at(-1)})`;
}

const rows = {};
for (const { verdict, fault } of CASES) {
  const opened = [];
  const cleared = [];
  for (let round = 0; round < ROUNDS; round++) {
    await withProduct(async ({ faults }) => {
      opened.push(await secondsUntil('opened', verdict, () => faults.on(fault)));
      cleared.push(await secondsUntil('cleared', verdict, () => faults.off(fault)));
    });
  }
  rows[verdict] = { 'to verdict, s': describe(opened), 'to clear, s': describe(cleared) };
}
receiver.close();
console.table(rows);
console.log(`Median (range) of ${ROUNDS}; ping 1s, snmp 2s, flows 1s; load ${loadavg()[1]}`);
