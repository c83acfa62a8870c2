import type { Catalog } from '../pipeline/catalog.ts';
import type { PartContext } from '../pipeline/parts.ts';
import type { Sample } from '../pipeline/sample.ts';
import type { State, StateMap } from '../store/state.ts';
import { RECORDED_TYPES } from './api-schema.ts';
import type { ColumnPart, Frame } from './frame.ts';
import { encodeFrame } from './frame-codec.ts';
import { chunkMs, chunkName, GROUPS_MAP, type Group, groupKey } from './group.ts';
import { Layout, MAX_MEMBERS, newGroup } from './layout.ts';
import { type CloseStep, RollUp, type SavedRollUp } from './roll-up.ts';
import { type HistorySettings, type HistoryTier, HOUR_MS, MINUTE_MS, tiersOf } from './settings.ts';

const SWEEP_EVERY_MS = 5 * MINUTE_MS;
const RECORDED = new Set<string>(RECORDED_TYPES);

/** By tier. A band averaged over a long step says little, so only the first roll-up has it. */
const PARTS_BY_TIER: readonly (readonly ColumnPart[])[] = [
  ['mean', 'level', 'low', 'high'],
  ['mean', 'max', 'low', 'high'],
];
const COARSE_PARTS: readonly ColumnPart[] = ['mean', 'max'];

/** How long data may take to arrive before its time is treated as settled. */
export function settlingMs({ raw }: HistorySettings): number {
  return Math.min(raw / 4, HOUR_MS);
}

function isSameGroup(a: Sample, b: Sample): boolean {
  const [first, second] = [a.resource, b.resource];
  return first.type === second.type && first.device === second.device;
}

/**
 * Appends frames to the history's lists. Frames and groups are committed with the stream position,
 * and open steps are cold state, so each sample counts once in every tier.
 */
export class SeriesWriter {
  readonly #catalog: Catalog;
  readonly #state: State;
  readonly #settings: HistorySettings;
  readonly #tiers: HistoryTier[];
  readonly #groups: StateMap<Group>;
  readonly #rollUps: StateMap<RollUp>;
  readonly #swept: StateMap<number>;
  readonly #layouts = new Map<string, Layout>();

  constructor({ catalog, state }: PartContext, settings: HistorySettings) {
    this.#catalog = catalog;
    this.#state = state;
    this.#settings = settings;
    this.#tiers = tiersOf(settings);
    this.#groups = state.hot(GROUPS_MAP);
    this.#swept = state.cold('history.swept');
    this.#rollUps = state.cold<RollUp>('history.open-steps', {
      save: (rollUp) => rollUp.save(),
      restore: (saved, key) => this.#newRollUp(this.#groupAt(key), saved as SavedRollUp),
    });
  }

  /** Takes the samples of one observation. Those that are not new only rebuild the open steps. */
  write(samples: readonly Sample[], isNew: boolean): void {
    let start = 0;
    for (let end = 1; end <= samples.length; end++) {
      const [first, next] = [samples[start] as Sample, samples[end]];
      if (next !== undefined && isSameGroup(first, next)) continue;
      const run = samples.slice(start, Math.min(end, start + MAX_MEMBERS));
      if (RECORDED.has(first.resource.type)) this.#writeFrame(run, isNew);
      start = end;
    }
    if (samples[0]) this.#sweep(samples[0].timeMs, isNew);
  }

  #writeFrame(samples: Sample[], isNew: boolean): void {
    const { resource, timeMs } = samples[0] as Sample;
    const key = groupKey(resource);
    const layout = this.#layoutOf(key, resource.type);
    const { group } = layout;
    const rows = samples.map((sample) => layout.rowOf(sample));
    if (layout.hasChanged) {
      layout.trim(rows);
      layout.hasChanged = false;
      this.#groups.set(key, group);
    }
    const seconds = rows.reduce((longest, row) => Math.max(longest, row.seconds), 0);
    const frame = { fromMs: Math.max(0, timeMs - 1_000 * seconds), toMs: timeMs, rows };
    if (isNew) this.#append(group, 0, frame);

    const rollUp = this.#rollUps.get(key) ?? this.#newRollUp(group);
    rollUp.zone = this.#catalog.calendar(resource.site).timeZone;
    rollUp.add(frame, this.#closer(group, isNew));
    this.#rollUps.set(key, rollUp);
  }

  #groupAt(key: string): Group {
    return this.#groups.get(key) ?? newGroup(key);
  }

  #layoutOf(key: string, type: string): Layout {
    let layout = this.#layouts.get(key);
    if (layout === undefined) {
      layout = new Layout(this.#groupAt(key), type, this.#settings.interfaceMetrics);
      this.#layouts.set(key, layout);
    }
    return layout;
  }

  #newRollUp({ columns }: Group, saved?: SavedRollUp): RollUp {
    const stepsMs = this.#settings.tiers.map(({ step }) => step);
    return new RollUp(stepsMs, columns, saved);
  }

  #closer(group: Group, isNew: boolean): CloseStep {
    return (tier, frame): void => {
      if (isNew) this.#append(group, tier + 1, frame);
    };
  }

  #append({ id, columns }: Group, tier: number, frame: Frame): void {
    const { step, keep } = this.#tiers[tier] as HistoryTier;
    const chunk = Math.floor(frame.toMs / chunkMs(step));
    const bytes = encodeFrame(frame, columns, PARTS_BY_TIER[tier] ?? COARSE_PARTS);
    this.#state.append(chunkName(id, step, chunk), bytes, (chunk + 1) * chunkMs(step) + keep);
  }

  /** Finishes the steps of groups that fell silent, and forgets those whose frames have expired. */
  #sweep(nowMs: number, isNew: boolean): void {
    if (nowMs < (this.#swept.get('') ?? 0) + SWEEP_EVERY_MS) return;
    this.#swept.set('', nowMs);
    const { step, keep } = this.#tiers.at(-1) as HistoryTier;
    const settledMs = nowMs - settlingMs(this.#settings);
    for (const [key, rollUp] of this.#rollUps.entries()) {
      if (rollUp.lastMs > settledMs) continue;
      const close = this.#closer(this.#groupAt(key), isNew);
      if (rollUp.closeBefore(settledMs, close)) this.#rollUps.set(key, rollUp);
      if (nowMs - rollUp.lastMs < keep + chunkMs(step)) continue;
      this.#rollUps.delete(key);
      this.#groups.delete(key);
      this.#layouts.delete(key);
    }
  }
}
