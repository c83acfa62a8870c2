import {
  compareSeverity,
  durationSchema,
  type Incident,
  nameSchema,
  SEVERITIES,
} from '@netverdict/proto';
import { z } from 'zod';
import type { Catalog } from '../pipeline/catalog.ts';

const matchSchema = z.strictObject({
  severity: z.enum(SEVERITIES).optional().describe('This severity or a worse one'),
  sites: z.array(nameSchema).optional().describe('Any of these sites'),
  kinds: z.array(nameSchema).optional().describe('Any of these kinds of cause'),
  labels: z
    .record(nameSchema, z.string())
    .optional()
    .describe('All of these labels, on the failed device or on one that it affects'),
});

/** The keys that every receiver has, whatever its type. */
export const routeSchema = z.strictObject({
  name: nameSchema,
  match: matchSchema.prefault({}).describe('Which incidents it hears of; all by default'),
  after: durationSchema
    .optional()
    .describe('Escalation: told only when nobody has acknowledged for this long'),
});

export type Route = z.output<typeof routeSchema>;

function hasLabels(incident: Incident, labels: Record<string, string>, catalog: Catalog): boolean {
  const wanted = Object.entries(labels);
  if (wanted.length === 0) return true;
  const { device, peer } = incident.cause;
  return [device, peer?.device, ...incident.affected].some((name) => {
    const own = catalog.devices.get(name ?? '')?.labels;
    return wanted.every(([label, value]) => own?.[label] === value);
  });
}

export function matches({ match }: Route, incident: Incident, catalog: Catalog): boolean {
  if (match.severity && compareSeverity(incident.severity, match.severity) > 0) return false;
  if (match.sites && !match.sites.includes(incident.site)) return false;
  if (match.kinds && !match.kinds.includes(incident.cause.kind)) return false;
  return hasLabels(incident, match.labels ?? {}, catalog);
}
