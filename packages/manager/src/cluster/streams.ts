import { ANY, type Bus, streams, subjects } from '@netverdict/proto';

const DAY_MS = 86_400_000;
const MEBIBYTE = 1024 * 1024;

/** Creates the streams. Each drops its oldest messages at either of its limits. */
export async function ensureStreams(bus: Bus): Promise<void> {
  const specs = [
    {
      name: streams.observations,
      subjects: [subjects.observations(ANY, ANY)],
      maxAgeMs: DAY_MS,
      maxBytes: 1024 * MEBIBYTE,
    },
    {
      name: streams.symptoms,
      subjects: [subjects.symptoms],
      maxAgeMs: DAY_MS,
      maxBytes: 256 * MEBIBYTE,
    },
    {
      name: streams.incidents,
      subjects: [subjects.incidents(ANY, ANY)],
      maxAgeMs: 30 * DAY_MS,
      maxBytes: 256 * MEBIBYTE,
    },
  ];
  for (const spec of specs) await bus.ensureStream({ ...spec, replicas: 1 });
}
