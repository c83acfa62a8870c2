import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import {
  assessSeries,
  DEFAULT_METHOD,
  METHOD_NAMES,
  METHODS,
  type MethodName,
} from '@netverdict/detectors';
import { InputError } from '@netverdict/proto';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { addSeriesFlags, prepareRun, type SeriesFlags } from './detect/options.ts';
import { plotHtml, plotSvg } from './detect/plot.ts';
import {
  collectResults,
  printAlarms,
  printCsvRows,
  printJsonRows,
  type RowResult,
  summarize,
} from './detect/print-results.ts';

interface DetectFlags extends SeriesFlags {
  detector: MethodName;
  csv?: boolean;
  plot?: string;
}

function methodHelp(name: MethodName): string {
  const { summary, parameters } = METHODS[name];
  const defaults = Object.entries(parameters).map(
    ([key, spec]) => `${key}=${spec.default}${spec.kind === 'duration' ? 'ms' : ''}`,
  );
  return `  ${name}: ${summary}\n      ${defaults.join(' ')}`;
}

const HELP = `
Methods, and the defaults of their parameters:
${METHOD_NAMES.map(methodHelp).join('\n')}

Examples:
  netverdict detect uplink.csv
  netverdict detect uplink.csv --json
  netverdict detect uplink.csv --time-zone Europe/Prague --plot uplink.html
  netverdict detect uplink.csv --detector holt-winters --set season=1w --set width=3 --csv
  netverdict detect router.csv --detector mixture --column ipPackets --column portPackets`;

function plotPath(path: string): string {
  if (/\.(svg|html?)$/i.test(path)) return path;
  throw new InvalidArgumentError('Expected a name that ends in .svg or .html.');
}

function writePlot(path: string, results: RowResult[], title: string): void {
  const content = (/\.svg$/i.test(path) ? plotSvg : plotHtml)(results, title);
  try {
    writeFileSync(path, content);
  } catch (error) {
    throw new InputError(`--plot: ${(error as Error).message}`);
  }
}

export function register(program: Command): void {
  const detector = new Option('--detector <name>', 'the method');
  const command = program
    .command('detect')
    .description('find anomalies in a recorded series, in one pass and without looking ahead')
    .argument('<file>', 'rows of timestamp,value')
    .addOption(detector.choices(METHOD_NAMES).default(DEFAULT_METHOD));
  addSeriesFlags(command)
    .addOption(new Option('--csv', 'print every row as CSV').conflicts('json'))
    .option('--plot <file>', 'also draw the series into an .svg or .html file', plotPath)
    .addHelpText('after', HELP)
    .action((file: string, flags: DetectFlags) => {
      const { series, options } = prepareRun(file, flags.detector, flags);
      const results = collectResults(series, assessSeries(series, options));
      if (flags.plot) {
        writePlot(flags.plot, results, `${basename(file)}, ${summarize(results, flags.detector)}`);
      }
      if (flags.json) printJsonRows(results);
      else if (flags.csv) printCsvRows(results);
      else printAlarms(results, flags.detector);
    });
}
