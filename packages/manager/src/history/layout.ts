import { createHash } from 'node:crypto';
import type { Range } from '@netverdict/detectors';
import type { Sample } from '../pipeline/sample.ts';
import type { ColumnPart, Row } from './frame.ts';
import { columnIndex, type Group, isValueColumn, memberKey } from './group.ts';
import { type Derived, derivedOf, INTERFACE_METRICS, partsOf } from './metrics.ts';
import { DAY_MS } from './settings.ts';

export const MAX_MEMBERS = 10_000;
const MAX_COLUMNS = 255;
/** A value that covers a longer span counts for this much. */
const MAX_ROW_SECONDS = (35 * DAY_MS) / 1_000;

const BLANK_ROW = Array.from({ length: MAX_COLUMNS }, () => Number.NaN);

export function newGroup(key: string): Group {
  const id = createHash('sha256').update(key).digest('base64url').slice(0, 16);
  return { id, columns: [], members: [], nextMemberId: 0 };
}

/** Where one metric goes in a row; -1 for a part that it lacks. */
interface Slot {
  metric: string;
  derive: Derived | undefined;
  value: number;
  max: number;
  low: number;
}

/** Turns the samples of one group into rows, and extends the group by what is new in them. */
export class Layout {
  /** The group must be stored again. */
  hasChanged = false;
  readonly group: Group;
  readonly #type: string;
  readonly #ids: Map<string, number>;
  readonly #slots: Slot[] = [];
  readonly #slotsByMetric = new Map<string, Slot>();

  constructor(group: Group, type: string, moreInterfaceMetrics: readonly string[]) {
    this.group = group;
    this.#type = type;
    this.#ids = new Map(group.members.map((member) => [memberKey(member), member.id]));
    const metrics =
      type === 'interface'
        ? [...INTERFACE_METRICS, ...moreInterfaceMetrics]
        : group.columns.filter(isValueColumn).map(({ metric }) => metric);
    for (const metric of [...metrics, ...derivedOf(type).keys()]) this.#addSlot(metric);
  }

  rowOf(sample: Sample): Row {
    const { values: measured } = sample;
    if (this.#type !== 'interface') this.#addSlotsFor(measured);
    const expected = sample.details?.expected as Record<string, Range> | undefined;
    for (const metric in expected) this.#addBand(metric);

    const values = BLANK_ROW.slice(0, this.group.columns.length);
    for (const { metric, derive, value, max, low } of this.#slots) {
      const number = derive ? derive(measured) : measured[metric];
      if (typeof number !== 'number') continue;
      values[value] = number;
      if (max >= 0) values[max] = number;
      const band = low >= 0 ? expected?.[metric] : undefined;
      if (band === undefined) continue;
      values[low] = band[0];
      values[low + 1] = band[1];
    }
    const seconds = Math.min(measured.seconds || sample.intervalMs / 1_000, MAX_ROW_SECONDS);
    return { id: this.#idOf(sample), seconds, values, weights: undefined };
  }

  /** Beyond the limit, forgets the oldest of the members that are not in `present`. */
  trim(present: readonly Row[]): void {
    const { members } = this.group;
    if (members.length <= MAX_MEMBERS) return;
    const ids = new Set(present.map(({ id }) => id));
    const absent = members.filter(({ id }) => !ids.has(id));
    const dropped = new Set(absent.slice(0, members.length - MAX_MEMBERS));
    for (const member of dropped) this.#ids.delete(memberKey(member));
    this.group.members = members.filter((member) => !dropped.has(member));
  }

  #idOf({ resource }: Sample): number {
    const key = memberKey(resource);
    const known = this.#ids.get(key);
    if (known !== undefined) return known;
    const id = this.group.nextMemberId++;
    this.group.members.push({ id, interface: resource.interface, name: resource.name });
    this.#ids.set(key, id);
    this.hasChanged = true;
    return id;
  }

  #column(metric: string, part: ColumnPart): number {
    const { columns } = this.group;
    const index = columnIndex(columns, metric, part);
    if (index >= 0 || columns.length >= MAX_COLUMNS) return index;
    this.hasChanged = true;
    return columns.push({ metric, part }) - 1;
  }

  #addSlotsFor(measured: Sample['values']): void {
    for (const metric in measured) if (measured[metric] !== undefined) this.#addSlot(metric);
  }

  #addSlot(metric: string): void {
    if (this.#slotsByMetric.has(metric) || metric === 'seconds') return;
    const [part, peak] = partsOf(this.#type, metric);
    const value = this.#column(metric, part);
    if (value < 0) return;
    const max = peak ? this.#column(metric, peak) : -1;
    const low = columnIndex(this.group.columns, metric, 'low');
    const slot = { metric, derive: derivedOf(this.#type).get(metric), value, max, low };
    this.#slots.push(slot);
    this.#slotsByMetric.set(metric, slot);
  }

  /** A band's two columns lie side by side. */
  #addBand(metric: string): void {
    const slot = this.#slotsByMetric.get(metric);
    if (!slot || slot.low >= 0 || this.group.columns.length + 2 > MAX_COLUMNS) return;
    slot.low = this.#column(metric, 'low');
    this.#column(metric, 'high');
  }
}
