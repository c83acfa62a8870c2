import type { EarlierFix, Incident } from '@netverdict/proto';
import type { State, StateMap } from '../../store/state.ts';

const FIXES_KEPT_PER_KIND = 200;
const FIXES_SHOWN = 3;

type StoredFix = Omit<EarlierFix, 'samePlace'> & { place: string };

/** How incidents were fixed, newest first by kind. It outlives the history of incidents. */
export class Fixes {
  readonly #byKind: StateMap<StoredFix[]>;

  constructor(state: State) {
    this.#byKind = state.hot('incidents.fixes');
  }

  remember({ id, cause, summary, x733, resolution }: Incident): void {
    if (!resolution?.text) return;
    const others = (this.#byKind.get(cause.kind) ?? []).filter((fix) => fix.incidentId !== id);
    const fix = { ...resolution, incidentId: id, summary, place: x733.managedObject };
    this.#byKind.set(cause.kind, [fix, ...others].slice(0, FIXES_KEPT_PER_KIND));
  }

  /** Those at the same place come first. */
  suggest({ cause, x733 }: Incident): EarlierFix[] {
    return (this.#byKind.get(cause.kind) ?? [])
      .map(({ place, ...fix }) => ({ ...fix, samePlace: place === x733.managedObject }))
      .sort((a, b) => Number(b.samePlace) - Number(a.samePlace))
      .slice(0, FIXES_SHOWN);
  }
}
