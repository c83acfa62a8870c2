import { durationSchema, nameSchema } from '@netverdict/proto';
import { z } from 'zod';

export const MINUTE_MS = 60_000;
export const HOUR_MS = 3_600_000;
export const DAY_MS = 86_400_000;
const MAX_KEEP_MS = 3_660 * DAY_MS;

/** Durations are in milliseconds. The tier of raw samples has a step of 0. */
export interface HistoryTier {
  step: number;
  keep: number;
}

const keepSchema = durationSchema.refine(
  (ms) => ms >= 10 * MINUTE_MS && ms <= MAX_KEEP_MS,
  'expected between 10m and 3660d',
);

/** Such steps nest in every time zone, also where its clocks change. */
const stepSchema = durationSchema.refine(
  (ms) => ms === DAY_MS || (ms >= MINUTE_MS && HOUR_MS % ms === 0),
  'a step is 1d, or is at least 1m and divides an hour',
);

const fieldsSchema = z.strictObject({
  enabled: z.boolean().default(true).describe('Without it there are no charts and no reports'),
  raw: keepSchema.prefault('3h').describe('How long every sample is kept'),
  tiers: z
    .array(z.strictObject({ step: stepSchema, keep: keepSchema }))
    .min(1)
    .max(5)
    .prefault([
      { step: '15m', keep: '1d' },
      { step: '1h', keep: '8d' },
      { step: '1d', keep: '400d' },
    ])
    .describe('Roll-ups, finest first'),
  interfaceMetrics: z
    .array(nameSchema)
    .max(40)
    .default([])
    .describe('Values of interfaces to record besides the usual ones'),
  prometheus: z.boolean().default(false).describe("Adds the devices' latest values to /metrics"),
});

export type HistorySettings = z.output<typeof fieldsSchema>;

/** Raw samples first. */
export function tiersOf({ raw, tiers }: HistorySettings): HistoryTier[] {
  return [{ step: 0, keep: raw }, ...tiers];
}

function checkTiers(settings: HistorySettings, context: z.RefinementCtx): void {
  if (context.issues.length > 0) return;
  const all = tiersOf(settings);
  settings.tiers.forEach(({ step, keep }, index) => {
    const finer = all[index] as HistoryTier;
    const refuse = (key: string, message: string): void =>
      context.addIssue({ code: 'custom', path: ['tiers', index, key], message });
    if (step <= finer.step || step % (finer.step || 1) !== 0) {
      refuse('step', 'a step is a multiple of the one before');
    } else if (finer.keep < step + finer.step) {
      // Until a step is complete, its time is read from the finer tier.
      refuse('step', 'the tier before must be kept for at least this step plus its own');
    } else if (keep < finer.keep)
      refuse('keep', 'a tier is kept as long as the one before, or longer');
  });
}

export const historySettingsSchema = fieldsSchema
  .superRefine(checkTiers)
  .describe('What is kept for charts and reports');
