import type { Command, Option } from 'commander';

/** The program's name where a shell would run it, and the words up to a comment or an operator. */
const COMMAND_LINE =
  /(?:^\s*(?:\$ )?|[|;&(] *)(?:(?:\w+=\S*|sudo|npx) )*(?:\.\/)?netverdict((?: (?:"[^"]*"|'[^']*'|[^\s#|;&>)])+)+)/gm;
const WORD = /(?:"[^"]*"|'[^']*'|\S)+/g;
const PLACEHOLDER = /^(\[.*|<.*|[A-Z_]+(\.\.\.)?|\.\.\.|…)$/;

/** The arguments of each `netverdict ...` in shell text. Two spaces end one, as in help. */
export function findCommandLines(text: string): string[][] {
  const joined = text.replace(/ *\\\n\s*/g, ' ');
  return [...joined.matchAll(COMMAND_LINE)].map(([, words = '']) => words.match(WORD) ?? []);
}

function defaultOf(command: Command): Command | undefined {
  const name = (command as { _defaultCommandName?: string })._defaultCommandName;
  return command.commands.find((child) => child.name() === name);
}

function findOption(command: Command, flag: string): Option | undefined {
  const owners: (Command | undefined)[] = [command, defaultOf(command)];
  for (let parent = command.parent; parent; parent = parent.parent) owners.push(parent);
  const options = owners.flatMap((owner) => owner?.options ?? []);
  return options.find(({ short, long }) => flag === short || flag === long);
}

/** What is wrong with the command and the flags that a line names. Values are not judged. */
export function judgeCommandLine(command: Command, words: string[]): string | undefined {
  const [first, ...rest] = words;
  if (first === undefined || ['--', '--help', '-h', 'help'].includes(first)) return undefined;

  const [, flag, value] = /^\[?(--?[a-z][\w-]*)(=)?/i.exec(first) ?? [];
  if (flag !== undefined) {
    const option = findOption(command, flag);
    if (!option) return `"${command.name()}" has no flag ${flag}`;
    return judgeCommandLine(command, option.required && !value ? rest.slice(1) : rest);
  }
  const child = command.commands.find((each) => [each.name(), ...each.aliases()].includes(first));
  if (child) return judgeCommandLine(child, rest);
  if (PLACEHOLDER.test(first) && command.commands.length > 0) return undefined;
  const takesArguments = (defaultOf(command) ?? command).registeredArguments.length > 0;
  if (takesArguments || PLACEHOLDER.test(first)) return judgeCommandLine(command, rest);
  return `"${command.name()}" has no command or argument "${first}"`;
}
