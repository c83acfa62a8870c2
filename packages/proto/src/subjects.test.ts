import fc from 'fast-check';
import { expect, it } from 'vitest';
import { senderOf, subjects } from './subjects.ts';

it('keeps any name within one token of a subject, and reads it back', () => {
  const names = fc.oneof(
    fc.string({ unit: 'grapheme', minLength: 1 }),
    fc.string({ unit: fc.constantFrom(...'._*> 2e\n'), minLength: 1 }),
  );
  const property = fc.property(names, (name) => {
    const subject = subjects.observations(3, name);
    expect(subject).toMatch(/^netverdict\.v1\.observations\.3\.[\w-]+$/);
    expect(senderOf(subject)).toBe(name);
  });
  fc.assert(property, { seed: 3, numRuns: 500 });
});
