import type { Incident } from '@netverdict/proto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IncidentBook } from './incident-book.ts';

const incident = (id: string, revision: number, more: object = {}) =>
  ({ id, revision, state: 'open', severity: 'major', openedAt: '2026', ...more }) as Incident;

function snapshot(book: IncidentBook, open: Incident[]) {
  book.beginSnapshot();
  book.endSnapshot(open);
}

test('lists the worst first, and the newest among equals', () => {
  const book = new IncidentBook();
  snapshot(book, [
    incident('old', 1),
    incident('mild', 1, { severity: 'warning', openedAt: '2028' }),
    incident('new', 1, { openedAt: '2027' }),
    incident('worst', 1, { severity: 'critical' }),
  ]);
  expect(book.open().map(({ id }) => id)).toEqual(['worst', 'new', 'old', 'mild']);
});

test('a snapshot drops what cleared unseen, and believes a restored backup', () => {
  const book = new IncidentBook();
  snapshot(book, [incident('gone', 1), incident('restored', 9)]);
  snapshot(book, [incident('restored', 2)]);
  expect(book.open()).toEqual([incident('restored', 2)]);
});

test('a late reply does not reopen a cleared incident', () => {
  const book = new IncidentBook();
  book.apply(incident('a', 3, { state: 'cleared' }));
  snapshot(book, []);
  book.apply(incident('a', 2));
  expect(book.open()).toEqual([]);
  expect(book.latest(incident('a', 2)).state).toBe('cleared');
});

test('a brief from a snapshot never takes the place of an incident in full', () => {
  const book = new IncidentBook();
  const [read, pushed] = [1, 2].map((revision) => incident('a', revision, { timeline: [] }));
  book.apply(pushed);
  snapshot(book, [incident('a', 2)]);
  expect(book.latestInFull(read)).toBe(pushed);
  snapshot(book, [incident('a', 3)]);
  expect(book.latestInFull(read)).toBe(read);
  expect(book.latest(read).revision).toBe(3);
});

test('ends as the manager does, however a snapshot and the events overtake each other', () => {
  const change = fc.record({
    id: fc.constantFrom('a', 'b', 'c'),
    state: fc.constantFrom('open', 'cleared'),
  });
  const openAfter = (events: Incident[]) =>
    [...new Map(events.map((event) => [event.id, event])).values()]
      .filter(({ state }) => state === 'open')
      .sort((a, b) => a.id.localeCompare(b.id));
  const moment = fc.nat(12);

  const property = fc.property(fc.array(change), moment, moment, moment, (changes, a, b, c) => {
    const events = changes.map(({ id, state }, index) => incident(id, index + 1, { state }));
    const [asked, read, arrived] = [a, a + b, a + c];
    const book = new IncidentBook();
    book.beginSnapshot();
    for (const event of events.slice(asked, arrived)) book.apply(event);
    book.endSnapshot(openAfter(events.slice(0, read)));
    for (const event of events.slice(arrived)) book.apply(event);
    expect(book.open()).toEqual(openAfter(events));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
