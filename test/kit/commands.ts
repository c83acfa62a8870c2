import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { ROOT } from './processes.ts';

const COMMANDS = join(ROOT, 'packages/cli/src/commands');

/** The command tree, from the sources. */
export async function loadProgram(): Promise<Command> {
  const program = new Command('netverdict').version('0');
  for (const file of readdirSync(COMMANDS).filter((name) => /^[^.]+\.ts$/.test(name))) {
    (await import(join(COMMANDS, file))).register(program);
  }
  return program;
}

/** Every command and subcommand, by its words, such as `incidents show`. */
export function commandsBelow(parent: Command, prefix: string = ''): [string, Command][] {
  return parent.commands.flatMap((command): [string, Command][] => [
    [`${prefix}${command.name()}`, command],
    ...commandsBelow(command, `${prefix}${command.name()} `),
  ]);
}

export function helpOf(command: Command): string {
  let text = '';
  const writeOut = (part: string): void => {
    text += part;
  };
  command.configureOutput({ writeOut }).outputHelp();
  return text;
}
