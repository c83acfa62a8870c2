import fc from 'fast-check';

export const FUZZ = { seed: 20_260_105, numRuns: 2_000 };

/** Valid inputs with a few bytes overwritten, often by extremes, and perhaps cut short. */
export function mutationsOf(samples: Buffer[]): fc.Arbitrary<Buffer> {
  const value = fc.oneof(fc.constantFrom(0, 1, 0x7f, 0x80, 0xff), fc.nat(255));
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat()), value), { maxLength: 6 });
  const cut = fc.option(fc.noBias(fc.nat()), { freq: 2 });
  return fc.tuple(fc.constantFrom(...samples), edits, cut).map(([sample, changes, cutAt]) => {
    const bytes = Buffer.from(sample);
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    return cutAt === null ? bytes : bytes.subarray(0, cutAt % bytes.length);
  });
}
