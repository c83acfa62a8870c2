import type { z } from 'zod';
import type { flowOptionsSchema } from './options-schema.ts';

export type FlowOptions = z.output<typeof flowOptionsSchema>;

const DEFAULTS: FlowOptions = {
  bufferMegabytes: 32,
  promiscuous: true,
  maxRows: 10_000,
  conflictMemory: 120_000,
  conflictIgnoreMacs: [],
  defaultSamplingRate: 1,
};

/** The assignment holds options that are parsed already, or none. */
export function withDefaults(parsed: unknown): FlowOptions {
  return { ...DEFAULTS, ...(parsed as Partial<FlowOptions> | undefined) };
}
