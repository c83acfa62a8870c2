import type { z } from 'zod';
import type { snmpOptionsSchema } from './options-schema.ts';

export type SnmpOptions = z.output<typeof snmpOptionsSchema>;
export type CustomMetric = SnmpOptions['metrics'][number];
export type EconomyOptions = SnmpOptions['economy'];

const DEFAULTS: SnmpOptions = {
  retries: 2,
  valuesPerRequest: 60,
  maxRows: 50_000,
  maxOpenPolls: 200,
  slowEvery: 15,
  trapsPerSecond: 10,
  trapCredentials: [],
  metrics: [],
  economy: {
    enabled: false,
    sweepEvery: 5,
    trial: 86_400_000,
    profile: 'tolerant',
    marginPercent: 6,
    marginPps: 10,
  },
};

/** Takes the section as it arrives in an assignment: parsed already, or absent. */
export function withDefaults(parsed: unknown): SnmpOptions {
  return { ...DEFAULTS, ...(parsed as Partial<SnmpOptions> | undefined) };
}
