// Seconds from a fault in the lab to the webhook that announces it, through the real `up`.
import { on } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { productConfig, routerChain, startLab } from '@netverdict/lab';
import { startUp, startWebhook, WEBHOOK_URL } from '../harness/lab.mjs';
import { medianFigures, printTable } from '../harness/report.mjs';

const LEARNING_MS = 15_000;
const GIVE_UP_MS = 90_000;
const FAULTS_BY_VERDICT = {
  'node-down': { kind: 'node-down', node: 'r2' },
  'link-down': { kind: 'link-cut', between: ['r2', 'r3'] },
  'broadcast-storm': { kind: 'broadcast-flood', node: 'pc-2' },
};

/** Makes a change, and resolves with the seconds until `wanted`, which must name `verdict`. */
async function secondsUntil(webhook, wanted, verdict, change) {
  const startMs = performance.now();
  const bodies = on(webhook, 'body', { signal: AbortSignal.timeout(GIVE_UP_MS) });
  await change();
  for await (const [{ event, incident }] of bodies) {
    if (event !== wanted) continue;
    if (incident.cause.kind === verdict) return (performance.now() - startMs) / 1_000;
    throw new Error(`expected ${verdict}, but was told: ${incident.summary}`);
  }
}

/** A fresh product each time, since one that saw the same fault a moment ago calls it flapping. */
async function measure(verdict, fault) {
  const lab = await startLab(routerChain());
  const webhook = await startWebhook(lab);
  const notify = [{ name: 'noc', type: 'webhook', url: WEBHOOK_URL }];
  const up = await startUp(lab, JSON.stringify({ ...productConfig(lab), notify }));
  // The random part spreads faults over the phases of the polls.
  await sleep(LEARNING_MS + Math.random() * 2_000);
  const figures = {
    'To the verdict, s': await secondsUntil(webhook, 'opened', verdict, () => lab.faults.on(fault)),
    'To its end, s': await secondsUntil(webhook, 'cleared', verdict, () => lab.faults.off(fault)),
  };
  await up.stop();
  webhook.close();
  await lab.stop();
  return figures;
}

export default async function verdictTime({ quick }) {
  const rounds = quick ? 1 : 3;
  const columns = {};
  for (const [verdict, fault] of Object.entries(FAULTS_BY_VERDICT)) {
    const runs = [];
    while (runs.length < rounds) runs.push(await measure(verdict, fault));
    columns[verdict] = medianFigures(runs);
  }
  printTable(`Ping 1 s, SNMP 2 s, flows 1 s; medians of ${rounds}`, columns);
}
