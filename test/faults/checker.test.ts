import { expect, test } from 'vitest';
import { findViolations } from './checker.ts';

function soundHistory() {
  const incident = { id: 'i1', summary: 'a is down', cause: { kind: 'node-down', device: 'a' } };
  const commit = { server: 'one', partition: 'shard-1', token: 5 };
  return {
    sent: ['p-0', 'p-2'],
    stored: [0, 1, 2].map((n) => ({ id: `p-${n}`, sequence: 10 + n, partition: 'shard-1' })),
    commits: [
      { ...commit, position: 11, processed: 2 },
      { ...commit, position: 12, processed: 3 },
    ],
    faults: [{ device: 'a', isLongOver: false }],
    silences: {},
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

const silent = { summary: 'x is silent', cause: { kind: 'agent-silent', agent: 'x' } };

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
  ['no fault explains', (h) => h.incidents.push(silent)],
  ['opened under 2 keys', (h) => Object.assign(h.notifications[0], { key: 'other' })],
  ['cleared under 0 keys', (h) => h.notifications.pop()],
  ['opened under 1 keys', (h) => Object.assign(h.faults[0], { isLongOver: true })],
  ['stands for 2', (h) => Object.assign(h.notifications[2], { key: 'opened' })],
])('the checker reports "%s"', (sentence, spoil) => {
  const history = soundHistory();
  spoil(history);
  expect(findViolations(history).join('\n')).toContain(sentence);
});

test('a fault taken for one of the path passes only where agents may be late', () => {
  const history = soundHistory();
  history.incidents[0].cause.kind = 'path-fault';
  expect(findViolations(history)).toContain('the fault of a has 0 incidents');
  expect(findViolations({ ...history, silences: undefined })).toEqual([]);
});
