import { ANY, type Bus, streams, subjects } from '@netverdict/proto';
import type { StreamSettings } from './settings.ts';

const MEBIBYTE = 1024 * 1024;

const SUBJECTS: Record<keyof typeof streams, string> = {
  observations: subjects.observations(ANY, ANY),
  symptoms: subjects.symptoms,
  incidents: subjects.incidents(ANY, ANY),
};

/** Creates the streams, or brings their limits up to date. */
export async function ensureStreams(bus: Bus, settings: StreamSettings): Promise<void> {
  for (const kind of Object.keys(streams) as (keyof typeof streams)[]) {
    const spec = {
      name: streams[kind],
      subjects: [SUBJECTS[kind]],
      maxAgeMs: settings[kind].age,
      maxBytes: settings[kind].mebibytes * MEBIBYTE,
      replicas: settings.replicas,
    };
    await bus.ensureStream(spec).catch((cause: Error) => {
      const reason = cause.message === '503' ? 'JetStream is off or not ready' : cause.message;
      throw new Error(`cannot set up the stream ${spec.name}: ${reason}`, { cause });
    });
  }
}
