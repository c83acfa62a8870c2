import { InputError } from '@netverdict/proto';
import type { Command } from 'commander';
import { printable } from './output.ts';

/**
 * Adds the subcommand that runs when none is named. It takes no arguments, so a word that reaches
 * it is a misspelt subcommand.
 */
export function defaultCommand(parent: Command, name: string): Command {
  return parent
    .command(name, { isDefault: true })
    .allowExcessArguments()
    .hook('preAction', ({ args: [word] }) => {
      if (word === undefined) return;
      const names = parent.commands.map((command) => command.name()).join(', ');
      throw new InputError(`unexpected "${printable(word)}"; ${parent.name()} has ${names}`);
    });
}
