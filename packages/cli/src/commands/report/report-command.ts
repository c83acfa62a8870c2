import { InputError } from '@netverdict/proto';
import type { Command } from 'commander';
import { clientOf, printReply, queryOf } from '../../client/manager-options.ts';
import { defaultCommand } from '../../default-command.ts';
import { timeParser } from '../../times.ts';
import { exampleHelp } from './options.ts';

export type Query = Record<string, string | number | undefined>;

/** A subcommand with the options that every report takes. */
export function reportCommand(parent: Command, name: string, example: string): Command {
  const command = name === 'summary' ? defaultCommand(parent, name) : parent.command(name);
  return command
    .option('--from <time>', 'a date, a time, or how long ago', timeParser('--from', 'ago'))
    .option('--to <time>', 'likewise (default: now)', timeParser('--to', 'ago'))
    .option('--csv', 'print CSV')
    .addHelpText('after', exampleHelp(`${parent.name()} ${name} ${example}`));
}

/** Prints the report at `path` as a table, JSON or CSV. */
export async function showReport<Report>(
  command: Command,
  path: string,
  query: Query,
  print: (report: Report) => void,
): Promise<void> {
  const { csv, json } = command.optsWithGlobals();
  if (csv && json) throw new InputError('choose either --csv or --json');
  const client = clientOf(command);
  const text = queryOf({ ...query, csv: undefined });
  if (csv) {
    const response = await client.request('GET', `/reports/${command.name()}.csv${text}`);
    process.stdout.write(await response.text());
  } else {
    printReply(command, await client.get<Report>(path + text), print);
  }
}
