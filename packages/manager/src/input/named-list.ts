import { z } from 'zod';

const MAX_ENTRIES = 1_000;

/** Refuses each entry that has the name of an earlier one. */
export function refuseRepeatedNames(entries: { name: string }[], context: z.RefinementCtx): void {
  const seen = new Set<string>();
  entries.forEach(({ name }, index) => {
    const message = `the name ${name} is used twice`;
    if (seen.has(name)) context.addIssue({ code: 'custom', path: [index, 'name'], message });
    seen.add(name);
  });
}

/** A list in the configuration whose entries have different names. */
export function namedList<Entry extends { name: string }, Input>(
  entry: z.ZodType<Entry, Input>,
): z.ZodDefault<z.ZodType<Entry[], Input[]>> {
  return z.array(entry).max(MAX_ENTRIES).superRefine(refuseRepeatedNames).default([]);
}
