import type { LabelledWindow } from '@netverdict/detectors';
import { parseYaml } from '@netverdict/manager';
import { InputError } from '@netverdict/proto';
import { z } from 'zod';
import { readText } from '../../files/read-text.ts';
import { quoteCell } from '../../files/table.ts';
import { findEpoch, parseTime, type TimeFormat } from './timestamps.ts';

const MAX_LABEL_BYTES = 4 * 1024 * 1024;

const labelsSchema = z.record(z.string(), z.array(z.array(z.string()).length(2)));

/** Reads JSON or YAML that lists, by series file, the first and last time of each anomaly. */
export function readLabels(path: string, format: TimeFormat): Map<string, LabelledWindow[]> {
  const labels = parseYaml(readText(path, MAX_LABEL_BYTES), path, labelsSchema);
  const windowOf = (file: string, ends: string[]): LabelledWindow => {
    const [fromMs = Number.NaN, toMs = Number.NaN] = ends.map((end) =>
      parseTime(end, { ...format, epoch: findEpoch([end]) }),
    );
    if (fromMs <= toMs) return [fromMs, toMs];
    const window = ends.map(quoteCell).join(' to ');
    throw new InputError(`${path}: ${quoteCell(file)}: ${window} is not two times in rising order`);
  };
  const entries = Object.entries(labels);
  if (entries.length === 0) throw new InputError(`${path}: it names no series`);
  return new Map(entries.map(([file, all]) => [file, all.map((ends) => windowOf(file, ends))]));
}
