import type { MetricColumn, MetricTable } from '@netverdict/proto';
import type { CustomMetric } from '../options.ts';
import { Tag } from '../wire/ber.ts';
import type { Cell } from '../wire/library.ts';
import type { Reader } from '../wire/reader.ts';
import { numberOf, textOf } from '../wire/values.ts';
import type { Survey } from './group.ts';
import { filled, packGauges, packVarbinds } from './packing.ts';

const MAX_ROWS = 1_000;
/** Net-SNMP wraps a float in an Opaque, behind these bytes. */
const OPAQUE_FLOAT = Buffer.from([0x9f, 0x78, 0x04]);

/** Sensors often give their reading as text, such as `23.5 C`. */
function levelOf(varbind: Cell): number | undefined {
  const bytes = varbind.type === Tag.opaque ? (varbind.value as Buffer) : undefined;
  if (bytes?.length === 7 && OPAQUE_FLOAT.equals(bytes.subarray(0, 3))) return bytes.readFloatBE(3);
  return numberOf(varbind) ?? Number.parseFloat(textOf(varbind) ?? '');
}

/** A column named `value/N` is divided by N when read, which lets fractions travel. */
function packMetric({ name, scale }: CustomMetric, cells: Cell[]): MetricColumn {
  const type = cells[0]?.type;
  if (type === Tag.counter32 || type === Tag.counter64) {
    return packVarbinds(`${name}/${1 / scale}`, type === Tag.counter64 ? 64 : 32, cells);
  }
  const levels = cells.map((cell) => levelOf(cell) ?? NaN);
  const steps = levels.some((level) => level % 1) ? 1_000 : 1;
  const whole = levels.map((level) => level * steps);
  return packGauges(`${name}/${steps / scale}`, whole);
}

async function readColumn(reader: Reader, metric: CustomMetric): Promise<MetricTable> {
  const { columns, partial } = await reader.walk({
    values: metric.oid,
    ...(metric.label && { labels: metric.label }),
  } as Record<'values' | 'labels', string>);
  const rows = new Map<string, Cell>();
  for (const [index, varbind] of [...columns.values].slice(0, MAX_ROWS)) {
    const label = (metric.label && textOf(columns.labels.get(index))) || index;
    rows.set(rows.has(label) ? `${label} #${index}` : label, varbind);
  }
  return {
    name: `custom:${metric.name}`,
    rows: [...rows.keys()],
    columns: filled([packMetric(metric, [...rows.values()])]),
    partial: partial || columns.values.size > MAX_ROWS,
  };
}

/** The operator's own objects: a table `custom:NAME` each, with one unnamed row for a scalar. */
export function surveyCustom(metrics: CustomMetric[]): Survey {
  const oidsOf = (some: CustomMetric[]): Record<string, string> =>
    Object.fromEntries(some.map(({ name, oid }) => [name, oid]));
  return async (reader) => {
    const found = await reader.tryGet(oidsOf(metrics));
    const scalars = metrics.filter(({ name }) => found[name]);
    const columns: CustomMetric[] = [];
    for (const metric of metrics.filter(({ name }) => !found[name])) {
      if ((await readColumn(reader, metric)).rows.length > 0) columns.push(metric);
    }
    if (scalars.length + columns.length === 0) return undefined;

    return async (later) => {
      const values = await later.tryGet(oidsOf(scalars));
      const tables = scalars.map((metric): MetricTable => {
        const value = values[metric.name];
        const packed = value ? filled([packMetric(metric, [value])]) : [];
        return { name: `custom:${metric.name}`, rows: [''], columns: packed, partial: false };
      });
      for (const metric of columns) tables.push(await readColumn(later, metric));
      return tables;
    };
  };
}
