import { dirname, resolve } from 'node:path';
import {
  assessSeries,
  DEFAULT_METHOD,
  type LabelledWindow,
  METHOD_NAMES,
  type MethodName,
  type SeriesScore,
  scoreSeries,
  type TotalScore,
  totalScore,
} from '@netverdict/detectors';
import { type Command, Option } from 'commander';
import { printJson, printTable, type TableCell } from '../output.ts';
import { addSeriesFlags, prepareRun, type SeriesFlags } from './detect/options.ts';
import { readLabels } from './detect/read-labels.ts';

interface EvaluateFlags extends SeriesFlags {
  detector?: (MethodName | 'all')[];
  data?: string;
  perFile?: boolean;
}

interface Evaluation extends TotalScore {
  detector: MethodName;
  files: (TotalScore & { file: string; raw: number })[];
}

const HELP = `
The labels are JSON or YAML, as in the Numenta Anomaly Benchmark (NAB):
  { "uplink.csv": [["2026-01-05 10:00:00", "2026-01-05 14:00:00"]], "quiet.csv": [] }
The first 15% of each series, up to 750 rows, is not scored. Delay runs from a window's start.

Examples:
  netverdict evaluate labels.json
  netverdict evaluate labels.json --detector novelty holt-winters --per-file
  netverdict evaluate NAB/labels/combined_windows.json --data NAB/data --detector all --json`;

const HEADER = ['NAB', 'FOUND', 'PRECISION', 'RECALL', 'FALSE/DAY', 'DELAY (MIN)'];

function scoreFile(
  path: string,
  windows: LabelledWindow[],
  method: MethodName,
  flags: EvaluateFlags,
): SeriesScore {
  const { series, options } = prepareRun(path, method, flags);
  const alarms = Array.from(assessSeries(series, options), ({ alarm }) => alarm);
  const alarmRows = [...alarms.keys()].filter((row) => alarms[row]);
  const score = scoreSeries(series.timesMs, alarmRows, windows);
  const unscored = windows.length - score.windows;
  if (unscored > 0) {
    process.stderr.write(`${path}: ${unscored} windows hold no scored row and are left out\n`);
  }
  return score;
}

function evaluate(labelsPath: string, flags: EvaluateFlags): Evaluation[] {
  const labels = readLabels(labelsPath, { timeZone: flags.timeZone, order: flags.dateOrder });
  const folder = flags.data ?? dirname(labelsPath);
  const named = flags.detector ?? [DEFAULT_METHOD];
  const methods = new Set(named.flatMap((name) => (name === 'all' ? METHOD_NAMES : [name])));
  return [...methods].map((detector) => {
    const scored = [...labels].map(([file, windows]) => {
      return { file, score: scoreFile(resolve(folder, file), windows, detector, flags) };
    });
    const files = scored.map(({ file, score }) => ({
      file,
      raw: score.raw,
      ...totalScore([score]),
    }));
    return { detector, ...totalScore(scored.map(({ score }) => score)), files };
  });
}

function cellsOf(score: TotalScore): TableCell[] {
  const { nab, found, windows, precision, recall, falseAlarmsPerDay, medianDelaySeconds } = score;
  const shares = [precision, recall, falseAlarmsPerDay].map((share) => share?.toFixed(2));
  const delayMinutes = medianDelaySeconds === null ? null : Math.round(medianDelaySeconds / 60);
  return [nab?.toFixed(1), `${found}/${windows}`, ...shares, delayMinutes];
}

export function register(program: Command): void {
  const detector = new Option('--detector <name...>', `the methods (default: ${DEFAULT_METHOD})`);
  const command = program
    .command('evaluate')
    .description('score detectors against series with labelled anomaly windows')
    .argument('<labels>', 'a file that lists the windows of each series')
    .addOption(detector.choices([...METHOD_NAMES, 'all']))
    .option('--data <folder>', 'where the series are (default: beside the labels)')
    .option('--per-file', 'add a row for each series');
  addSeriesFlags(command)
    .addHelpText('after', HELP)
    .action((labelsPath: string, flags: EvaluateFlags) => {
      const evaluations = evaluate(labelsPath, flags);
      if (flags.json) {
        printJson(evaluations);
        return;
      }
      const rows = evaluations.flatMap(({ detector, files, ...total }) => [
        [detector, ...cellsOf(total)],
        ...(flags.perFile ? files : []).map((each) => [`  ${each.file}`, ...cellsOf(each)]),
      ]);
      printTable(['DETECTOR', ...HEADER], rows);
    });
}
