import { InputError } from '@netverdict/proto';
import type { Command } from 'commander';

function numberParser(flag: string): (text: string) => number {
  return (text) => {
    if (!/^\d+(\.\d+)?$/.test(text)) throw new InputError(`${flag}: expected a number`);
    return Number(text);
  };
}

const THRESHOLDS = [
  ['--utilization-warning', '<percent>', 'flag this utilization or more (default: 80)'],
  ['--utilization-critical', '<percent>', 'flag it as critical from here (default: 90)'],
  ['--availability', '<percent>', 'flag less availability than this (default: 99.9)'],
  ['--down-count', '<count>', 'flag this many downs or more (default: 1)'],
] as const;

export function withThresholds(command: Command): Command {
  for (const [flag, value, meaning] of THRESHOLDS) {
    command.option(`${flag} ${value}`, meaning, numberParser(flag));
  }
  return command;
}

export function exampleHelp(words: string): string {
  return `\nExample:\n  netverdict ${words}`;
}
