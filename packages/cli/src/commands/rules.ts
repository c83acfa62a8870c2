import type { Command } from 'commander';
import { addExamples } from '../examples.ts';
import { configOption } from './rules/configured.ts';
import { listRules } from './rules/list.ts';
import { registerMine } from './rules/mine.ts';
import { runTests } from './rules/run-tests.ts';

const EXAMPLES = `
Examples:
  netverdict rules list                      every rule and diagnosis
  netverdict rules list broadcast-sender     one in full, with its limits and overrides
  netverdict rules test cases.yaml           exits with 1 if a case fails`;

export function register(program: Command): void {
  const rules = program.command('rules').description('explain and test the rules');
  rules
    .command('list')
    .description('list the rules and diagnoses, or explain the named ones')
    .argument('[name...]')
    .addOption(configOption())
    .option('--url <url>', 'show those of a running manager instead')
    .option('--json', 'print JSON')
    .action(listRules);
  rules
    .command('test')
    .description('run cases through rules, correlation, silences and notification routes')
    .argument('<file...>', 'YAML files of cases')
    .addOption(configOption())
    .option('--json', 'print JSON')
    .action(runTests);
  registerMine(rules);
  addExamples(rules, EXAMPLES);
}
