import type { AlarmLogRecord } from '@netverdict/manager';
import { InputError, nameSchema } from '@netverdict/proto';
import { z } from 'zod';
import { readText } from '../../files/read-text.ts';
import { printable } from '../../output.ts';

const optionalName = z.string().optional();

const recordSchema = z.object({
  at: z.iso.datetime({ offset: true, error: 'expected a time such as 2026-01-05T22:00:00Z' }),
  event: z.enum(['raised', 'changed', 'cleared', 'transient', 'momentary']).default('raised'),
  site: z.string().default(''),
  cause: z.object({
    kind: nameSchema,
    device: optionalName,
    interface: optionalName,
    segment: optionalName,
    peer: z.object({ device: z.string() }).optional(),
  }),
});

export type HistoryRecord = Pick<AlarmLogRecord, 'at' | 'event' | 'site' | 'cause'>;

/** Reads what `incidents log --json` printed, or just its list of records. */
export function readHistoryFile(path: string): HistoryRecord[] {
  const content = parseJson(readText(path), path);
  const records = Array.isArray(content) ? content : (content as { records?: unknown })?.records;
  if (!Array.isArray(records)) {
    throw new InputError(`${path}: expected the output of "netverdict incidents log --json"`);
  }
  return records.map((record, index) => {
    const { data, error } = recordSchema.safeParse(record);
    if (data) return data;
    const [issue] = error.issues;
    throw new InputError(
      `${path}: record ${index + 1}, ${issue?.path.join('.')}: ${issue?.message}`,
    );
  });
}

function parseJson(text: string, path: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${path}: not JSON: ${printable((error as Error).message)}`);
  }
}
