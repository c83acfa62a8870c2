import { type Cause, nameSchema, SEVERITIES, type Severity } from '@netverdict/proto';
import { z } from 'zod';
import type { Catalog } from '../../pipeline/catalog.ts';

const MAX_PATTERNS = 1_000;

const patterns = z.union([nameSchema, z.array(nameSchema).min(1).max(MAX_PATTERNS)]).optional();
const severity = z.enum(SEVERITIES);

export const placeShape = {
  site: patterns.describe('A name or a list of names. In all of these, * stands for any text.'),
  device: patterns.describe('The device at fault, or either end of a link.'),
  interface: patterns.describe('A port of that device.'),
  segment: patterns.describe('A captured segment.'),
  labels: z.record(nameSchema, nameSchema).optional().describe('Labels of that device.'),
};

/** All the given fields must match; in a list, any one entry. */
export const matcherSchema = z.strictObject({
  kind: patterns.describe('The kind of fault, such as link-down.'),
  severity: z.union([severity, z.array(severity).min(1)]).optional(),
  ...placeShape,
});

export type Matcher = z.output<typeof matcherSchema>;

/** Verdicts, incidents and logged alarms all have this shape. */
export interface Subject {
  site: string;
  severity: Severity;
  cause: Cause;
}

export function matches(matcher: Matcher, subject: Subject, catalog: Catalog): boolean {
  const { cause } = subject;
  const matchesEnd = (end: { device?: string; interface?: string }): boolean => {
    const labels = new Map(Object.entries(catalog.devices.get(end.device ?? '')?.labels ?? {}));
    return (
      fits(matcher.device, end.device) &&
      fits(matcher.interface, end.interface) &&
      Object.entries(matcher.labels ?? {}).every(([name, value]) => fits(value, labels.get(name)))
    );
  };
  return (
    fits(matcher.kind, cause.kind) &&
    fits(matcher.severity, subject.severity) &&
    fits(matcher.site, subject.site) &&
    fits(matcher.segment, cause.segment) &&
    (matchesEnd(cause) || (cause.peer !== undefined && matchesEnd(cause.peer)))
  );
}

function fits(wanted: string | string[] | undefined, text: string | undefined): boolean {
  if (wanted === undefined) return true;
  return text !== undefined && [wanted].flat().some((pattern) => fitsPattern(pattern, text));
}

/** No regular expression, so that no pattern can take long. */
function fitsPattern(pattern: string, text: string): boolean {
  const [first = '', ...middle] = pattern.split('*');
  const last = middle.pop();
  if (last === undefined) return text === first;
  if (!text.startsWith(first)) return false;
  let position = first.length;
  for (const part of middle) {
    const found = text.indexOf(part, position);
    if (found < 0) return false;
    position = found + part.length;
  }
  return text.length - last.length >= position && text.endsWith(last);
}
