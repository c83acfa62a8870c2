import type { Command } from 'commander';

/** Shows all examples in the command's help, and in each subcommand's the lines that name it. */
export function addExamples(command: Command, examples: string): void {
  command.addHelpText('after', examples);
  const lines = examples.split('\n');
  for (const child of command.commands) {
    const words = `netverdict ${command.name()} ${child.name()} `;
    const own = lines.filter((line) => `${line} `.includes(words));
    if (own.length > 0) child.addHelpText('after', ['', 'Examples:', ...own].join('\n'));
  }
}
