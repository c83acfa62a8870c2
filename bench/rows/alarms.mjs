// CPU time of the alarm stage at growing sizes, with its state changes serialized as a store would.
import { alarmSettingsSchema, Catalog, createAlarms, State } from '@netverdict/manager';
import { DEFAULT_INTERVALS } from '@netverdict/proto';
import { cpuOf } from '../harness/processes.mjs';
import { printTable } from '../harness/report.mjs';

const STEP_MS = 250;

function start(settings = {}) {
  const state = new State();
  const catalog = new Catalog({ agents: [], devices: [], intervals: DEFAULT_INTERVALS });
  const run = { nowMs: 0, opened: 0, cleared: 0, folded: 0 };
  const emit = ({ event, incident }) => {
    if (incident.site !== 'hq') return;
    if (event !== 'updated') run[event] += 1;
    run.folded = Math.max(run.folded, incident.foldedCount);
  };
  const dependencies = { network: { neighbors: () => [] }, emit };
  run.stage = createAlarms({ catalog, state }, alarmSettingsSchema.parse(settings), dependencies);
  run.wait = (durationMs) => {
    for (const endMs = run.nowMs + durationMs; run.nowMs < endMs; ) {
      run.nowMs += STEP_MS;
      run.stage.advance(run.nowMs);
      for (const { saved } of state.takeChanges('hot')) JSON.stringify(saved);
    }
  };
  run.report = (kind, device, affected = []) => {
    const texts = { summary: `${kind} at ${device}`, advice: '', evidence: [] };
    const times = { sinceMs: run.nowMs, clearAfterMs: 10_000 };
    const place = { site: 'hq', cause: { kind, device }, affected };
    const verdict = { key: `${kind} ${device}`, severity: 'major', ...place, ...texts, ...times };
    run.stage.report(verdict, run.nowMs);
  };
  return run;
}

const hosts = (count) => Array.from({ length: count }, (_, index) => `host-${index}`);

function foldUnderOneOutage(count) {
  const run = start();
  run.report('node-down', 'core', hosts(count));
  for (const host of hosts(count)) run.report('packet-loss', host);
  run.wait(count + 1_000);
  return run.opened === 1 && run.folded === count;
}

function openAndClear(count) {
  const run = start();
  for (const host of hosts(count)) run.report('node-down', host);
  run.wait(count + 1_000);
  for (const host of hosts(count)) run.stage.withdraw(`node-down ${host}`, run.nowMs);
  run.wait(11_000);
  return run.opened === count && run.cleared === count;
}

/** Each rule waits for three kinds in order, and only the last three alarms fit one. */
function matchSequences(count) {
  const sequences = Array.from({ length: 300 }, (_, rule) => ({
    name: `rule-${rule}`,
    within: '50s',
    steps: [2, 1, 0].map((offset) => ({ alarm: `finding:${rule + offset}` })),
    fault: { summary: 'A pattern' },
  }));
  const run = start({ sequences });
  const codes = [...Array.from({ length: count - 3 }, (_, index) => index % 300), 152, 151, 150];
  for (const [index, code] of codes.entries()) {
    const resource = { type: 'device', site: 'hq', device: index < count - 3 ? 'a' : 'b' };
    const finding = { origin: 'rule', name: String(code), resource, severity: 'minor' };
    for (const active of [true, false]) {
      const changed = { ...finding, summary: '', timeMs: run.nowMs, active };
      run.stage.apply({ type: 'finding', finding: changed }, run.nowMs);
    }
    run.wait(STEP_MS);
  }
  return run.opened === 1;
}

function idleWithOpenIncidents(count) {
  const run = start();
  for (const host of hosts(count)) run.report('node-down', host);
  run.wait(count + 10_000);
  return () => {
    for (let step = 0; step < 1_000_000; step++) run.stage.advance(run.nowMs + step);
    return run.opened === count && run.cleared === 0;
  };
}

export default function alarms({ quick }) {
  const count = quick ? 1_000 : 10_000;
  const jobs = {
    [`${10 * count} alarms folded under one outage`]: () => foldUnderOneOutage(10 * count),
    [`${count} incidents opened and cleared`]: () => openAndClear(count),
    [`${10 * count} alarms through 300 sequence rules`]: () => matchSequences(10 * count),
    [`A million idle steps with ${count} open incidents`]: idleWithOpenIncidents(count),
  };
  const seconds = Object.entries(jobs).map(([label, isRight]) => [
    label,
    cpuOf(() => {
      if (!isRight()) throw new Error(`${label}: the incidents are wrong`);
    }),
  ]);
  printTable('The alarm stage, in single runs', { 'CPU s': Object.fromEntries(seconds) });
}
