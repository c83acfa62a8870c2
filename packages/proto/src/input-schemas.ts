// Apart from the rest, so that a program which checks no input does not load zod.
import { z } from 'zod';
import { MAX_NAME_LENGTH, parseDurationMs } from './input.ts';
import { Secret } from './secret.ts';

const DURATION_HINT = 'expected a duration with its unit, such as 500ms, 5s, 2m, 1h or 7d';

/** A duration as users write it, read as milliseconds. */
export const durationSchema: z.ZodType<number, string> = z
  .string(DURATION_HINT)
  .transform((text, context) => {
    const milliseconds = parseDurationMs(text);
    if (milliseconds === undefined) context.addIssue({ code: 'custom', message: DURATION_HINT });
    return milliseconds ?? z.NEVER;
  });

/** The name of a device, site, agent, segment or the like: any text on one line. */
export const nameSchema: z.ZodType<string, string> = z
  .string()
  .trim()
  .min(1, 'a name cannot be empty')
  .max(MAX_NAME_LENGTH, `a name has at most ${MAX_NAME_LENGTH} characters`)
  .regex(/^\P{Cc}*$/u, 'a name cannot hold control characters');

/** The configuration loader has already replaced `${VARIABLE}` and `${file:PATH}`. */
export const secretSchema: z.ZodType<Secret, string> = z
  .string()
  .min(1, 'cannot be empty')
  .transform((text) => new Secret(text));
