import { SEVERITIES } from '@netverdict/proto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Harness } from './testing/harness.ts';

const KINDS = ['node-down', 'link-down', 'congestion', 'physical-errors', 'high-cpu'];
const DEVICES = ['a', 'b', 'c'];
const METRICS = ['inBps', 'outBps', 'cpuPercent'];
const PORTS = ['a:1', 'b:1', 'b:2', 'c:1'];
const links: [string, string][] = [
  ['a:1', 'b:1'],
  ['b:2', 'c:1'],
];

const placesOf = (kind: string) => (['node-down', 'high-cpu'].includes(kind) ? DEVICES : PORTS);
const FAULTS = KINDS.flatMap((kind) => placesOf(kind).map((place) => [kind, place] as const));

const fault = fc.constantFrom(...FAULTS);
const step = fc.record({
  waitSeconds: fc.constantFrom(0, 0, 0, 1, 4, 11, 45, 200),
  restart: fc.boolean(),
  action: fc.constantFrom(
    ...(['report', 'report', 'report', 'withdraw', 'withdraw', 'transient'] as const),
    ...(['anomaly', 'anomaly', 'normal', 'resolve', 'silence', 'filter'] as const),
  ),
  fault,
  replaces: fc.array(fault, { maxLength: 2, size: 'max' }).map((all) => all.slice(1)),
  affected: fc.subarray(DEVICES),
  severity: fc.constantFrom(...SEVERITIES),
  port: fc.constantFrom(...PORTS),
  metric: fc.constantFrom(...METRICS),
});
type Step = typeof step extends fc.Arbitrary<infer Value> ? Value : never;
const steps = fc.array(step, { maxLength: 60, size: 'max' });

const summary = { summary: 'A pattern' };
const settings = fc.record({
  alarmAfter: fc.constantFrom('0s', '3s'),
  flapping: fc.constant({ count: 3 }),
  overload: fc.constantFrom({}, { perSecond: 1, queue: 2 }),
  filters: fc.constant([{ name: 'f', match: { device: 'c', kind: 'high-cpu' } }]),
  sequences: fc.subarray([
    { name: 'one', steps: [{ alarm: 'congestion' }], fault: summary },
    {
      name: 'two',
      scope: 'site',
      within: '60s',
      steps: [{ alarm: 'congestion' }, { alarm: 'link-down' }],
      fault: summary,
    },
    {
      name: 'many',
      within: '5m',
      hold: '2s',
      steps: [{ alarm: 'node-down', count: 2 }],
      fault: summary,
    },
  ]),
});

function perform(harness: Harness, step: Step, index: number) {
  const [kind, place] = step.fault;
  const { severity, affected, port, metric } = step;
  const replaces = step.replaces.map((other) => other.join(' '));
  const incidentId = harness.open[index % 3]?.id ?? '';
  const endsAt = new Date(harness.nowMs + 30_000).toISOString();
  const silence = { id: `s${index}`, match: { kind }, endsAt, by: '', comment: '' };
  const actions = {
    report: () => harness.report(kind, place, { severity, affected, replaces }),
    withdraw: () => harness.withdraw(kind, place),
    transient: () => harness.transient(kind, place),
    anomaly: () => harness.anomaly(port, metric),
    normal: () => harness.anomaly(port, metric, { active: false }),
    resolve: () =>
      harness.command({ action: 'resolve', incidentId, by: '', text: 'x', verdictRight: null }),
    silence: () => harness.command({ action: 'silence', silence }),
    filter: () =>
      harness.command({ action: 'suspend-filter', name: 'f', suspended: index % 2 === 0 }),
  };
  actions[step.action]();
}

function play(harness: Harness, script: Step[], restarts: boolean) {
  for (const [index, step] of script.entries()) {
    if (restarts && step.restart) harness.restart();
    perform(harness.at(harness.nowMs / 1_000 + step.waitSeconds), step, index);
  }
  return harness;
}

function recover(harness: Harness) {
  for (const [kind, place] of FAULTS) harness.withdraw(kind, place);
  for (const port of PORTS)
    for (const metric of METRICS) harness.anomaly(port, metric, { active: false });
  return harness.at(harness.nowMs / 1_000 + 7_200);
}

const runs = { seed: 733, numRuns: Number(process.env.PROPERTY_RUNS ?? 200) };

/** Every incident clears, people hear of that exactly if they heard of it, and nothing leaks. */
function expectAllSettled(harness: Harness) {
  const known = new Set<string>();
  const revisions = new Map<string, number>();
  for (const { event, notify, incident } of harness.events) {
    expect(incident.revision).toBeGreaterThan(revisions.get(incident.id) ?? 0);
    revisions.set(incident.id, incident.revision);
    if (event === 'cleared') expect(notify).toBe(known.delete(incident.id));
    else if (notify) known.add(incident.id);
    if (notify && event !== 'cleared') expect(incident.silencedBy).toEqual([]);
  }
  expect([harness.open, [...known]]).toEqual([[], []]);
  const lasting = /log|cleared|counters|fixes|ended|status|filters|counts|timers/;
  const left = [...harness.saved()].filter(([name, values]) => values.size && !lasting.test(name));
  expect(left).toEqual([]);
}

// Playing a script with restarts is what takes the time, so one run serves both checks.
test('restarts at any points change no event, and every incident ends cleanly', () => {
  const property = fc.property(settings, steps, (chosen, script) => {
    const straight = recover(play(new Harness(chosen, { links }), script, false));
    const restarted = recover(play(new Harness(chosen, { links }), script, true));
    expect(restarted.events).toEqual(straight.events);
    expectAllSettled(restarted);
  });
  fc.assert(property, runs);
});

test('a fault that lasts is never left without an announced incident', () => {
  const property = fc.property(settings, steps, (chosen, all) => {
    const script = all.filter(({ action }) => action !== 'resolve');
    const harness = play(new Harness({ ...chosen, filters: [] }, { links }), script, true);
    harness.report('physical-errors', 'b:1');
    for (const [kind, place] of FAULTS)
      if (place !== 'b:1' || kind !== 'physical-errors') harness.withdraw(kind, place);
    const announced = harness
      .at(harness.nowMs / 1_000 + 7_200)
      .open.filter((each) => each.announced);
    expect(announced).toMatchObject([{ cause: { kind: 'physical-errors', device: 'b' } }]);
  });
  fc.assert(property, runs);
});
