import type { Incident } from '@netverdict/proto';
import type { ExpectedIncident, ExpectedNotification, RuleCase } from './case-file.ts';
import type { CaseRun, SentNotification } from './run-case.ts';

function show(value: unknown): string {
  return value === undefined || value === null ? 'nothing' : JSON.stringify(value);
}

/** Only the fields that `expected` has are compared. */
function fieldDifferences(path: string, expected: unknown, actual: unknown): string[] {
  if (expected === undefined) return [];
  if (typeof expected === 'object' && expected !== null && !Array.isArray(expected)) {
    return Object.entries(expected).flatMap(([key, value]) =>
      fieldDifferences(
        path === '' ? key : `${path}.${key}`,
        value,
        Reflect.get(Object(actual), key),
      ),
    );
  }
  return show(expected) === show(actual)
    ? []
    : [`${path}: expected ${show(expected)}, got ${show(actual)}`];
}

function timeDifferences(
  path: string,
  range: number[] | undefined,
  seconds: number | undefined,
): string[] {
  if (range === undefined) return [];
  const [earliest = 0, latest = 0] = range;
  // A verdict follows its last sample by a moment, so a time stands for that whole second.
  if (seconds !== undefined && seconds >= earliest && seconds < latest + 1) return [];
  const wanted = earliest === latest ? earliest : `${earliest} to ${latest}`;
  return [`${path}: expected ${wanted} s, got ${seconds === undefined ? 'never' : `${seconds} s`}`];
}

function textDifferences(path: string, wanted: string[] | undefined, lines: string[]): string[] {
  const missing = (wanted ?? []).filter((text) => !lines.some((line) => line.includes(text)));
  if (missing.length === 0) return [];
  return [
    `${path}: expected ${missing.map(show).join(' and ')} in`,
    ...lines.map((line) => `  ${line}`),
  ];
}

function incidentDifferences(
  expected: ExpectedIncident,
  actual: Incident,
  startMs: number,
): string[] {
  const { openedAt, clearedAt, summary, advice, evidence, affected, ...fields } = expected;
  const secondsOf = (time: string | null): number | undefined =>
    time === null ? undefined : (Date.parse(time) - startMs) / 1_000;
  return [
    ...fieldDifferences('', fields, actual),
    ...fieldDifferences('affected', affected?.toSorted(), actual.affected.toSorted()),
    ...timeDifferences('openedAt', openedAt, secondsOf(actual.openedAt)),
    ...timeDifferences('clearedAt', clearedAt, secondsOf(actual.clearedAt)),
    ...textDifferences('summary', summary, [actual.summary]),
    ...textDifferences('advice', advice, [actual.advice]),
    ...textDifferences(
      'evidence',
      evidence,
      actual.evidence.map(({ text }) => text),
    ),
  ];
}

function notificationDifferences(
  { at, ...fields }: ExpectedNotification,
  actual: SentNotification,
): string[] {
  return [...fieldDifferences('', fields, actual), ...timeDifferences('at', at, actual.at)];
}

interface Comparison<Expected, Actual> {
  noun: string;
  differences(expected: Expected, actual: Actual): string[];
  describe(actual: Actual): string;
}

/** Pairs what matches, in any order, and then compares what is left in the order given. */
function listDifferences<Expected, Actual>(
  expected: Expected[] | undefined,
  actual: Actual[],
  { noun, differences, describe }: Comparison<Expected, Actual>,
): string[] {
  if (expected === undefined) return [];
  const spare = [...actual];
  const unmatched = [...expected.entries()].filter(([, wanted]) => {
    const at = spare.findIndex((item) => differences(wanted, item).length === 0);
    if (at >= 0) spare.splice(at, 1);
    return at < 0;
  });
  const lines = unmatched.flatMap(([index, wanted]) => {
    const nearest = spare.shift();
    if (nearest === undefined) return [`${noun} ${index + 1} is missing: ${show(wanted)}`];
    const details = differences(wanted, nearest).map((line) => `  ${line}`);
    return [`${noun} ${index + 1} differs (${describe(nearest)})`, ...details];
  });
  return [...lines, ...spare.map((item) => `unexpected ${noun}: ${describe(item)}`)];
}

/** The lines that say how a run departs from its case; none when it passes. */
export function compareRun({ expect }: RuleCase, run: CaseRun): string[] {
  return [
    ...listDifferences(expect.incidents, run.incidents, {
      noun: 'incident',
      differences: (expected, actual): string[] =>
        incidentDifferences(expected, actual, run.startMs),
      describe: ({ cause, summary }): string => `${cause.kind}: ${summary}`,
    }),
    ...listDifferences(expect.notifications, run.notifications, {
      noun: 'notification',
      differences: notificationDifferences,
      describe: ({ event, kind, receiver, at }): string =>
        `${kind} ${event}, to ${receiver} at ${at} s`,
    }),
  ];
}
