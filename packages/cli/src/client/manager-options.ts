import type { Command } from 'commander';
import { printJson } from '../output.ts';
import { ApiClient, urlOption } from './api-client.ts';

/** Adds `--url` and `--json`, which all of the command's subcommands then take. */
export function withManagerOptions(command: Command): Command {
  return command
    .addOption(urlOption())
    .option('--json', 'print JSON')
    .configureHelp({ showGlobalOptions: true });
}

export function clientOf(command: Command): ApiClient {
  return new ApiClient(command.optsWithGlobals().url);
}

export function printReply<Reply>(
  command: Command,
  reply: Reply,
  printForPeople: (reply: Reply) => void,
): void {
  if (command.optsWithGlobals().json) printJson(reply);
  else printForPeople(reply);
}

/** A query string of the values that are given. */
export function queryOf(values: Record<string, string | number | undefined>): string {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(values)) {
    if (value !== undefined) query.set(name, String(value));
  }
  return `?${query}`;
}
