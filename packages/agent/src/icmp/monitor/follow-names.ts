import { pause } from '@netverdict/proto';
import { type LookUpName, resolveEndpoint } from '../host-names.ts';
import type { AddressProbe } from './address-probe.ts';

/** How soon a name is asked again when it is unresolved or down, and so may have moved. */
const TROUBLE_RETRY_MS = 10_000;

async function refresh(probe: AddressProbe, lookUp: LookUpName): Promise<void> {
  try {
    const endpoint = await resolveEndpoint(probe.address, lookUp, probe.endpoint);
    if (endpoint !== probe.endpoint) probe.moveTo(endpoint);
  } catch (error) {
    // The last address stays in use: a failure that takes DNS with it must not blind us.
    probe.lookupFailure = (error as Error).message;
  }
}

/** Keeps the endpoints of host names current, beside the probing, until the signal aborts. */
export async function followNames(
  probes: AddressProbe[],
  lookUp: LookUpName,
  everyMs: number,
  signal: AbortSignal,
): Promise<void> {
  const named = probes.filter((probe) => probe.endpoint === undefined);
  const passMs = Math.min(everyMs, TROUBLE_RETRY_MS);
  const passesPerRefresh = Math.round(everyMs / passMs);
  for (let pass = 0; named.length > 0 && !signal.aborted; pass++) {
    const isFullPass = pass % passesPerRefresh === 0;
    const waiting = named.filter(({ state }) => isFullPass || state !== 'up').values();
    // Two at a time, so that one slow name holds up no other.
    const work = async (): Promise<void> => {
      for (const probe of waiting) {
        if (!signal.aborted) await refresh(probe, lookUp);
      }
    };
    await Promise.all([work(), work()]);
    await pause(passMs, signal);
  }
}
