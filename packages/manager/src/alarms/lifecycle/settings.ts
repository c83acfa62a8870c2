import { durationSchema, type Intervals, nameSchema } from '@netverdict/proto';
import { z } from 'zod';

const alarmAfter = durationSchema
  .optional()
  .describe('How long a fault must last before it opens an incident. By default, no time.');
const clearAfter = durationSchema
  .optional()
  .describe('How long a fault must stay away before it clears. By default its source decides.');

export const lifecycleShape = {
  alarmAfter,
  clearAfter,
  kinds: z
    .record(
      nameSchema,
      z.strictObject({
        alarmAfter,
        clearAfter,
        priority: z
          .int()
          .min(0)
          .max(99)
          .optional()
          .describe('Among equally severe faults of one port, the highest is named.'),
      }),
    )
    .default({})
    .describe('The same times for single kinds of fault.'),
  reopenWithin: durationSchema
    .optional()
    .describe('A fault back this soon reopens its incident. By default 6 ping intervals.'),
  flapping: z
    .strictObject({
      count: z.int().min(2).max(1_000).default(5).describe('Appearances that make a fault flap.'),
      within: durationSchema.optional().describe('By default 120 ping intervals.'),
      quiet: durationSchema
        .optional()
        .describe('The calm that ends flapping. By default 36 ping intervals.'),
    })
    .prefault({})
    .describe('When a fault that keeps coming back is held open as one incident.'),
};

export type LifecycleSettings = z.output<z.ZodObject<typeof lifecycleShape>>;

export interface RepeatTimes {
  reopenWithinMs: number;
  flapWindowMs: number;
  flapQuietMs: number;
}

export function repeatTimes(settings: LifecycleSettings, { pingMs }: Intervals): RepeatTimes {
  return {
    reopenWithinMs: settings.reopenWithin ?? 6 * pingMs,
    flapWindowMs: settings.flapping.within ?? 120 * pingMs,
    flapQuietMs: settings.flapping.quiet ?? 36 * pingMs,
  };
}
