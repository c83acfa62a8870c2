import type { LabelledWindow } from '@netverdict/detectors';
import { YamlSource } from '@netverdict/manager';
import { z } from 'zod';
import { readText } from '../../files/read-text.ts';
import { quoteCell } from '../../files/table.ts';
import { findDateOrder, findEpoch, parseTime, type TimeFormat, timeProblem } from './timestamps.ts';

const MAX_LABEL_BYTES = 4 * 1024 * 1024;

const windowSchema = z.tuple([z.string(), z.string()], 'expected a first and a last time');
const labelsSchema = z
  .record(z.string(), z.array(windowSchema))
  .refine((labels) => Object.keys(labels).length > 0, 'it names no series');

/** Reads JSON or YAML that lists, by series file, the first and last time of each anomaly. */
export function readLabels(path: string, format: TimeFormat): Map<string, LabelledWindow[]> {
  const source = new YamlSource(readText(path, MAX_LABEL_BYTES), path);
  const labels = source.validate(labelsSchema);
  const order = format.order ?? findDateOrder(Object.values(labels).flat(2));

  function readWindow(file: string, [from, to]: [string, string], index: number): LabelledWindow {
    const fail = (message: string): never => source.fail([{ path: [file, index], message }]);
    const read = (text: string): number => {
      const timeMs = parseTime(text, { ...format, order, epoch: findEpoch([text]) });
      if (timeMs !== undefined && !Number.isNaN(timeMs)) return timeMs;
      return fail(`${quoteCell(text)} ${timeProblem(timeMs)}`);
    };
    const [fromMs, toMs] = [read(from), read(to)];
    return fromMs <= toMs ? [fromMs, toMs] : fail('this window ends before it starts');
  }

  return new Map(
    Object.entries(labels).map(([file, windows]) => [
      file,
      windows.map((window, index) => readWindow(file, window, index)),
    ]),
  );
}
