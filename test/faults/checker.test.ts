import { expect, test } from 'vitest';
import { findViolations } from './checker.ts';

const everySecond = (from: number, to: number): number[] =>
  Array.from({ length: to - from + 1 }, (_, index) => 1_000 * (from + index));
const iso = (seconds: number): string => new Date(1_000 * seconds).toISOString();

function soundHistory() {
  const cause = { kind: 'node-down', device: 'a' };
  const incident = { id: 'i1', summary: 'a is down', state: 'cleared', cause, affected: [] };
  const commit = { server: 'one', partition: 'shard-1', token: 5 };
  return {
    sent: ['p-0', 'p-2'],
    stored: [0, 1, 2].map((n) => ({ id: `p-${n}`, sequence: 10 + n, partition: 'shard-1' })),
    commits: [
      { ...commit, position: 11, processed: 2 },
      { ...commit, position: 12, processed: 3 },
    ],
    faults: [{ device: 'a', isLongOver: false }],
    heartbeats: { x: everySecond(0, 60), y: everySecond(0, 60) },
    absences: [],
    mayStarve: true,
    incidents: [incident],
    notifications: ['opened', 'opened', 'cleared'].map((event) => ({
      event,
      key: event,
      incident,
    })),
  };
}

test('a sound history passes, also when a failover undoes a commit', () => {
  const history = soundHistory();
  history.commits.push(...history.commits.map((commit) => ({ ...commit, server: 'two' })));
  expect(findViolations(history)).toEqual([]);
});

const wrongVerdict = {
  event: 'updated',
  key: 'wrong',
  incident: { cause: { kind: 'path-fault', device: 'a' } },
};

test.each([
  ['p-1 is lost', (h) => h.stored.splice(1, 1)],
  ['p-3 is lost', (h) => h.sent.push('p-3')],
  ['stored 2 times', (h) => h.stored.push({ ...h.stored[0], sequence: 13 })],
  ['counts 4 observations', (h) => h.commits[1].processed++],
  ['never processed 12', (h) => h.commits.pop()],
  ['counted twice', (h) => h.commits.reverse()],
  ['former owner', (h) => h.commits[1].token--],
  ['has 0 incidents', (h) => h.incidents.pop()],
  ['has 2 incidents', (h) => h.incidents.push({ ...h.incidents[0], id: 'i2' })],
  ['no fault explains', (h) => h.incidents.push({ cause: { kind: 'path-fault', device: 'a' } })],
  ['a has 0 incidents', (h) => Object.assign(h.incidents[0].cause, { kind: 'path-fault' })],
  ['notified as path-fault', (h) => h.notifications.unshift(wrongVerdict)],
  ['claims b as well', (h) => h.incidents[0].affected.push('b')],
  ['still open', (h) => Object.assign(h.incidents[0], { state: 'open' })],
  ['opened under 2 keys', (h) => Object.assign(h.notifications[0], { key: 'other' })],
  ['cleared under 0 keys', (h) => h.notifications.pop()],
  ['opened under 1 keys', (h) => Object.assign(h.faults[0], { isLongOver: true })],
  ['stands for 2', (h) => Object.assign(h.notifications[2], { key: 'opened' })],
])('the checker reports "%s"', (sentence, spoil) => {
  const history = soundHistory();
  spoil(history);
  expect(findViolations(history).join('\n')).toContain(sentence);
});

/** Agent x is not heard from second 10 to 30, and one incident says so. */
function historyWithSilence() {
  const history = soundHistory();
  const times = { since: iso(10.1), openedAt: iso(18), clearedAt: iso(32) };
  history.heartbeats.x = [...everySecond(0, 10), ...everySecond(30, 60)];
  history.incidents.push({ ...times, cause: { kind: 'agent-silent', agent: 'x' } });
  return history;
}

const cutOff = { agent: 'x', fromMs: 10_500, toMs: 29_000, mustBeReported: true };

test('a silence is explained by a cut, or on a busy machine by the gap alone', () => {
  const history = historyWithSilence();
  expect(findViolations(history)).toEqual([]);
  expect(findViolations({ ...history, mayStarve: false, absences: [cutOff] })).toEqual([]);
});

test.each([
  ['that was heard all along', 'no silence', (h) => ({ heartbeats: { x: h.heartbeats.y } })],
  ['when nobody was heard', 'no silence', (h) => ({ heartbeats: { x: h.heartbeats.x } })],
  ['left alone on an idle machine', 'no silence', () => ({ mayStarve: false })],
  [
    'cut off at another time',
    'no silence',
    () => ({ mayStarve: false, absences: [{ ...cutOff, fromMs: 31_000, toMs: 33_000 }] }),
  ],
  ['twice', 'a second incident', (h) => ({ incidents: [...h.incidents, h.incidents[1]] })],
  ['never', 'has no incident', (h) => ({ incidents: [h.incidents[0]], absences: [cutOff] })],
])('the checker objects to an agent called silent: %s', (_name, sentence, changes) => {
  const history = historyWithSilence();
  expect(findViolations({ ...history, ...changes(history) })).toEqual([
    expect.stringContaining(sentence),
  ]);
});
