import { createHash } from 'node:crypto';
import { type Bus, type IncidentEvent, pause, subjects } from '@netverdict/proto';
import type { ManagerContext } from '../api/route-context.ts';
import { createDecider } from '../pipeline/decide.ts';
import type { Outgoing } from '../store/partition-store.ts';
import type { Stage, StageHost } from './stage.ts';
import { decodeSymptomBatch, encodeSymptomBatch, type Origin } from './symptom-batch.ts';

const TICK_MS = 200;
/** After a longer gap between ticks, the managers were not watching. */
const GAP_MS = 2_000;
/** One shard that is stuck or far behind holds all verdicts back no longer than this. */
const MAX_HOLD_MS = 30_000;

function incidentMessage(event: IncidentEvent): Outgoing {
  const data = Buffer.from(JSON.stringify(event));
  const id = createHash('sha256').update(data).digest('base64url');
  return { subject: subjects.incidents(event.event, event.incident.site), data, id };
}

/** Time stands still while a shard has no owner or lags, since its symptoms are yet to come. */
async function tick(
  host: StageHost,
  bus: Bus,
  shardsAreCaughtUp: () => boolean,
  signal: AbortSignal,
): Promise<void> {
  const data = encodeSymptomBatch({ symptoms: [], tick: true });
  let caughtUpMs = performance.now();
  for (let serial = 0; !signal.aborted; serial++) {
    const isCaughtUp = shardsAreCaughtUp();
    if (isCaughtUp) caughtUpMs = performance.now();
    if (host.ownsPartition() && (isCaughtUp || performance.now() - caughtUpMs > MAX_HOLD_MS)) {
      const id = `tick-${host.token}-${serial}`;
      // A tick that is lost is made up for by the next.
      await bus.append(subjects.symptoms, data, id).catch(() => undefined);
    }
    await pause(TICK_MS, signal);
  }
}

/** Runs the decider on the symptom stream, by the stream's own clock. */
export function buildDecideStage(
  host: StageHost,
  { catalog, settings, bus }: ManagerContext,
  shardsAreCaughtUp: () => boolean,
): Stage {
  const clock = host.state.hot<number>('clock');
  const origins = host.state.hot<Origin>('origins');
  const decider = createDecider({ catalog, state: host.state }, settings, {
    emit: (event): void => host.send(incidentMessage(event)),
    ask: (question): void =>
      host.send({ subject: subjects.questions, data: Buffer.from(JSON.stringify(question)) }),
  });

  /** A former owner of a shard may wake up and publish what its successor already has. */
  function isRepeat(origin: Origin): boolean {
    const last = origins.get(origin.partition);
    if (last && (origin.token - last.token || origin.serial - last.serial) <= 0) return true;
    origins.set(origin.partition, origin);
    return false;
  }

  return {
    apply(message): void {
      const batch = decodeSymptomBatch(message.data);
      if (batch.origin && isRepeat(batch.origin)) return;
      const nowMs = Math.max(clock.get('now') ?? 0, message.storedMs);
      clock.set('now', nowMs);
      for (const symptom of batch.symptoms) decider.apply(symptom, nowMs);
      if (!batch.tick) return;
      if (nowMs - (clock.get('tick') ?? 0) > GAP_MS) decider.resume(nowMs);
      clock.set('tick', nowMs);
      decider.advance(nowMs);
    },
    run: (signal): Promise<void> => tick(host, bus, shardsAreCaughtUp, signal),
  };
}
