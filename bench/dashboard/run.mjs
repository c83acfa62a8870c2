// Time from an incident's opening to the frame that shows it, with thousands in the list, beside
// the time at which a bare EventSource in the same page hears of it.
//   node bench/dashboard/run.mjs [INCIDENTS] [ROUNDS]      (after ./netverdict --version, tsc -b)
import { loadavg } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { findProgram } from '../../packages/cli/dist/servers/find-program.js';
import { withInstallation } from './installation.mjs';

const INCIDENTS = Number(process.argv[2] ?? 5_000);
const ROUNDS = Number(process.argv[3] ?? 20);
const BATCH = 250;
const GIVE_UP_MS = 60_000;
const FLAGS = ['--disable-gpu', '--disable-background-networking', '--disable-component-update'];

async function fillList({ url, devices, raise }) {
  for (let start = 0; start < INCIDENTS; start += BATCH) {
    const indexes = Array.from(
      { length: Math.min(BATCH, INCIDENTS - start) },
      (_, at) => start + at,
    );
    await Promise.all(
      indexes.map((index) => raise(devices[index % devices.length], `eth${index}`)),
    );
  }
  for (const endMs = Date.now() + GIVE_UP_MS; Date.now() < endMs; await sleep(1_000)) {
    const { total } = await (await fetch(`${url}/api/v1/incidents?state=open&limit=1`)).json();
    if (total >= INCIDENTS) return total;
  }
  throw new Error(`the manager did not open ${INCIDENTS} incidents`);
}

/** Runs in the page. Leaves a promise of both delays for the incident that names `text`. */
async function awaitIncident(text) {
  const events = new EventSource('/api/v1/events');
  const heard = new Promise((resolve) => {
    events.addEventListener('incident', ({ data }) => {
      const { summary, openedAt } = JSON.parse(data).incident;
      if (summary.includes(text)) resolve([Date.parse(openedAt), Date.now()]);
    });
  });
  const painted = new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      const rows = [...document.querySelectorAll('.incident-row')];
      const row = rows.find(({ textContent }) => textContent.includes(text));
      if (!row || row.getBoundingClientRect().top > innerHeight) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(Date.now())));
    });
    observer.observe(document.body, { childList: true, subtree: true });
  });
  window.delays = Promise.all([heard, painted]).then(([[openedMs, heardMs], paintedMs]) => {
    events.close();
    return { heardMs: heardMs - openedMs, paintedMs: paintedMs - openedMs };
  });
  await new Promise((resolve) => events.addEventListener('open', resolve));
}

/** How long an address takes to show `selector`, and the CPU time of the page's thread in that. */
async function timeVisit(page, url, selector) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
  const startMs = performance.now();
  await page.goto(url);
  await page.locator(selector).first().waitFor();
  await page.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn))));
  const elapsedMs = Math.round(performance.now() - startMs);
  const { metrics } = await devtools.send('Performance.getMetrics');
  await devtools.detach();
  const cpuSeconds = metrics.find(({ name }) => name === 'TaskDuration').value;
  return { elapsed: elapsedMs, cpu: Math.round(cpuSeconds * 1_000) };
}

function spread(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return { median: sorted[sorted.length >> 1], worst: sorted.at(-1) };
}

await withInstallation(async (installation) => {
  const { url, devices, raise } = installation;
  const listed = await fillList(installation);
  const browser = await chromium.launch({ executablePath: findProgram('chromium'), args: FLAGS });
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 1000 } });
    page.setDefaultTimeout(GIVE_UP_MS);
    const list = await timeVisit(page, url, '.incident-row');
    const rounds = [];
    for (let round = 0; round < ROUNDS; round++) {
      await page.evaluate(awaitIncident, `new${round}:`);
      await raise(devices[0], `new${round}`);
      const delays = await page.waitForFunction(() => window.delays);
      rounds.push(await delays.jsonValue());
    }
    const map = await timeVisit(page, `${url}/#/map`, '.map [data-shape]');
    console.log(
      `${listed} open incidents, ${ROUNDS} rounds, load ${loadavg()[0].toFixed(1)}; in ms`,
    );
    console.table({
      'opened to on screen': spread(rounds.map(({ paintedMs }) => paintedMs)),
      'opened to a bare EventSource': spread(rounds.map(({ heardMs }) => heardMs)),
    });
    console.table({ 'first load of the list': list, 'opening the map of 750 nodes': map });
  } finally {
    await browser.close();
  }
});
