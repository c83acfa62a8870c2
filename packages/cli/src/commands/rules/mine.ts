import {
  type MinedAlarm,
  type MinedSequence,
  type MiningOptions,
  mineSequences,
} from '@netverdict/manager';
import { InputError, MAX_NAME_LENGTH, parseDurationMs } from '@netverdict/proto';
import { type Command, Option } from 'commander';
import { Document, type YAMLMap } from 'yaml';
import { ApiClient, urlOption } from '../../client/api-client.ts';
import { readWholeLog } from '../../client/read-log.ts';
import { printJson } from '../../output.ts';
import { type HistoryRecord, readHistoryFile } from './history-file.ts';

const MAX_PROPOSALS = 100;
const SCOPES = ['none', 'site', 'device', 'interface', 'peer', 'segment'];

const EXAMPLES = `
Examples:
  netverdict rules mine --support 2
  netverdict incidents log --json > history.json
  netverdict rules mine history.json --scope site --window 2m`;

interface MineFlags {
  url: string;
  window: string;
  scope: string;
  support: string;
  confidence: string;
  occurrences: string;
  length: string;
  findings?: boolean;
  json?: boolean;
}

function numberIn(flag: string, text: string, min: number, max: number): number {
  const value = Number.parseFloat(text);
  if (/^\d*\.?\d+%?$/.test(text) && value >= min && value <= max) return value;
  throw new InputError(`--${flag}: expected a number from ${min} to ${max}, not "${text}"`);
}

function miningOptions(flags: MineFlags): MiningOptions {
  const windowMs = parseDurationMs(flags.window);
  if (!windowMs) throw new InputError('--window: expected a duration such as 50s or 2m');
  return {
    windowMs,
    scope: flags.scope,
    minSupport: numberIn('support', flags.support, 0, 100) / 100,
    minConfidence: numberIn('confidence', flags.confidence, 0, 100) / 100,
    minOccurrences: numberIn('occurrences', flags.occurrences, 1, 1_000_000),
    maxLength: numberIn('length', flags.length, 2, 6),
  };
}

/** What sequence rules would be offered. A finding nearly always precedes its own verdict. */
function onsets(records: HistoryRecord[], withFindings: boolean): MinedAlarm[] {
  return records
    .filter(({ event }) => event !== 'changed' && event !== 'cleared')
    .filter(({ cause }) => withFindings || !cause.kind.startsWith('finding:'))
    .map(({ at, site, cause }) => ({ site, cause, timeMs: Date.parse(at) }));
}

function ruleOf({ kinds }: MinedSequence, index: number, flags: MineFlags): object {
  const steps: { alarm: string; count?: number }[] = [];
  for (const alarm of kinds) {
    const last = steps.at(-1);
    if (last?.alarm === alarm) last.count = (last.count ?? 1) + 1;
    else steps.push({ alarm });
  }
  const words = steps.map(({ alarm, count }) => (count ? `${alarm} ${count} times` : alarm));
  const name = `mined-${index + 1}-${words.join(' ').replace(/[^\p{L}\p{N}]+/gu, '-')}`;
  const fault = { severity: 'major', summary: words.join(', then ').slice(0, 500) };
  const { scope, window: within } = flags;
  return { name: name.slice(0, MAX_NAME_LENGTH), scope, within, steps, fault };
}

function proposalsAsYaml(proposals: (MinedSequence & { rule: object })[]): string {
  const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
  const document = new Document({ alarms: { sequences: proposals.map(({ rule }) => rule) } });
  proposals.forEach(({ support, confidence, occurrences }, index) => {
    const rule = document.getIn(['alarms', 'sequences', index]) as YAMLMap;
    const shares = `support ${percent(support)}, confidence ${percent(confidence)}`;
    rule.commentBefore = ` ${shares}, seen ${occurrences} times`;
  });
  return document.toString();
}

async function mine(file: string | undefined, flags: MineFlags): Promise<void> {
  const options = miningOptions(flags);
  const records =
    file === undefined
      ? (await readWholeLog(new ApiClient(flags.url))).records
      : readHistoryFile(file);
  const alarms = onsets(records, flags.findings === true);
  const found = mineSequences(alarms, options);
  const proposals = found
    .slice(0, MAX_PROPOSALS)
    .map((sequence, index) => ({ ...sequence, rule: ruleOf(sequence, index, flags) }));
  const next =
    found.length > 0
      ? `Give those of the ${proposals.length} shown that are real faults a name and advice.`
      : 'Rare faults need a lower --support, and those across devices a wider --scope.';
  process.stderr.write(`Sequences found in ${alarms.length} alarms: ${found.length}. ${next}\n`);
  if (flags.json) printJson(proposals);
  else if (proposals.length > 0) process.stdout.write(proposalsAsYaml(proposals));
}

export function registerMine(rulesCommand: Command): void {
  rulesCommand
    .command('mine')
    .description('propose sequence rules from the history of alarms')
    .argument('[file]', 'the output of "incidents log --json" (default: ask a running manager)')
    .option('--window <duration>', 'the longest time that a sequence may take', '50s')
    .addOption(
      new Option('--scope <scope>', 'what its alarms share').choices(SCOPES).default('device'),
    )
    .option('--support <percent>', 'the least share of the windows with alarms that hold it', '20')
    .option('--confidence <percent>', 'how surely its last alarm must follow the others', '75')
    .option('--occurrences <count>', 'how often it must have been seen', '3')
    .option('--length <count>', 'the most alarms in a sequence', '4')
    .option('--findings', 'take findings as well as verdicts and traps')
    .option('--json', 'print JSON')
    .addOption(urlOption())
    .addHelpText('after', EXAMPLES)
    .action(mine);
}
