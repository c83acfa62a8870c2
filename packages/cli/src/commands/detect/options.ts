import { Calendar, METHODS, type MethodName, type SeriesOptions } from '@netverdict/detectors';
import { detectorParametersSchema } from '@netverdict/manager';
import { InputError, parseDurationMs } from '@netverdict/proto';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { printable } from '../../output.ts';
import type { DecimalMark } from './numbers.ts';
import { readSeries, type SeriesFile } from './read-series.ts';
import type { DateOrder } from './timestamps.ts';

/** What `detect` and `evaluate` have in common. */
export interface SeriesFlags {
  set?: string[];
  floor?: number;
  column?: string[];
  timeColumn?: string;
  interval?: number;
  timeZone: string;
  holiday?: string[];
  dateOrder?: DateOrder;
  decimal?: DecimalMark;
  json?: boolean;
}

export function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

function intervalMs(text: string): number {
  const milliseconds = parseDurationMs(text);
  if (milliseconds) return milliseconds;
  throw new InvalidArgumentError('Expected a duration such as 10s, 5m or 1h.');
}

function floor(text: string): number {
  if (text !== '' && Number.isFinite(Number(text)) && Number(text) >= 0) return Number(text);
  throw new InvalidArgumentError('Expected a number that is not negative.');
}

export function addSeriesFlags(command: Command): Command {
  const order = new Option('--date-order <order>', 'how to read a date such as 01/02/2026');
  const decimal = new Option('--decimal <mark>', 'how to read a number such as 1,234');
  return command
    .option('--set <name=value>', 'a parameter of the method; may be repeated', collect)
    .option('--floor <number>', 'the smallest deviation that matters (default: 0)', floor)
    .option('--column <name>', 'the values; repeat it for a method that takes several', collect)
    .option('--time-column <name>', 'the timestamps')
    .option('--interval <duration>', 'between samples (default: from the first rows)', intervalMs)
    .option('--time-zone <name>', 'of the daily rhythm, and of times that name none', 'UTC')
    .option('--holiday <date>', 'a day off, as YYYY-MM-DD; may be repeated', collect)
    .addOption(order.choices(['day-first', 'month-first']))
    .addOption(decimal.choices(['point', 'comma']))
    .option('--json', 'print JSON');
}

/** Reads a file for a method, and gives the options to run that method with. */
export function prepareRun(
  path: string,
  method: MethodName,
  flags: SeriesFlags,
): { series: SeriesFile; options: SeriesOptions } {
  const { inputs } = METHODS[method];
  const most = inputs ? (inputs.most ?? Infinity) : 1;
  if ((flags.column?.length ?? 0) > most) {
    throw new InputError(`--column: ${method} takes at most ${most}`);
  }
  const parameters = parametersOf(method, flags.set ?? []);
  const calendar = calendarOf(flags);
  const reading = { columns: flags.column, preferred: inputs?.metrics, intervalMs: flags.interval };
  const series = readSeries(path, { ...flags, ...reading });
  const { metrics } = series;
  const floors = metrics.map(() => flags.floor ?? 0);
  const options = { method, parameters, metrics, floors, calendar, intervalMs: flags.interval };
  return { series, options };
}

function calendarOf({ timeZone, holiday }: SeriesFlags): Calendar {
  try {
    return new Calendar(timeZone, holiday);
  } catch (error) {
    throw error instanceof RangeError ? new InputError(printable(error.message)) : error;
  }
}

function parametersOf(method: MethodName, settings: string[]): SeriesOptions['parameters'] {
  const known = Object.keys(METHODS[method].parameters);
  const entries = settings.map((setting) => {
    const [, name = '', value = ''] = /^([^=]*)=(.+)$/.exec(setting) ?? [];
    if (known.includes(name)) return [name, Number.isNaN(Number(value)) ? value : Number(value)];
    const names = known.join(', ');
    throw new InputError(
      `--set ${printable(setting)}: expected NAME=VALUE; ${method} has ${names}`,
    );
  });
  const { data, error } = detectorParametersSchema(method).safeParse(Object.fromEntries(entries));
  const [issue] = error?.issues ?? [];
  if (issue) throw new InputError(`${['--set', ...issue.path].join(' ')}: ${issue.message}`);
  return data;
}
