import { dirname, isAbsolute, join } from 'node:path';
import {
  loadRules,
  type RuleSet,
  RuleSettingsError,
  withOverrides,
  YamlSource,
} from '@netverdict/manager';
import { readText } from '../../files/read-text.ts';
import { printJson, printLines } from '../../output.ts';
import { caseFileSchema } from './case-file.ts';
import { compareRun } from './compare.ts';
import { configuredSettings } from './configured.ts';
import { runCase } from './run-case.ts';

export interface CaseResult {
  file: string;
  name: string;
  passed: boolean;
  differences: string[];
}

const MAX_FILE_BYTES = 16 * 1024 * 1024;

/** Reports a wrong override at its line in the test file. */
function locating(source: YamlSource, prefix: PropertyKey[], load: () => RuleSet): RuleSet {
  try {
    return load();
  } catch (error) {
    if (!(error instanceof RuleSettingsError)) throw error;
    return source.fail(
      error.problems.map(({ path, message }) => ({ path: [...prefix, ...path], message })),
    );
  }
}

export function runCaseFile(file: string, configFile: string | undefined): CaseResult[] {
  const source = new YamlSource(readText(file, MAX_FILE_BYTES), file);
  const { config, rules, tests } = source.validate(caseFileSchema);
  const beside = (path: string): string => (isAbsolute(path) ? path : join(dirname(file), path));
  const read = (path: string): { name: string; text: string } => ({
    name: beside(path),
    text: readText(beside(path), MAX_FILE_BYTES),
  });
  const settings = configuredSettings(configFile ?? (config && beside(config)));
  const fileRules = rules
    ? locating(source, ['rules'], () => loadRules(rules, read))
    : settings.ruleSet;
  return tests.map((ruleCase, index) => {
    const devices = ruleCase.scenario.devices.map(({ name }) => name);
    const stranger = Object.keys(ruleCase.facts).find((device) => !devices.includes(device));
    if (stranger !== undefined) {
      source.fail([
        { path: ['tests', index, 'facts', stranger], message: 'the scenario has no such device' },
      ]);
    }
    const ruleSet = locating(source, ['tests', index], () =>
      withOverrides(fileRules, ruleCase.overrides),
    );
    const differences = compareRun(ruleCase, runCase(ruleCase, { ...settings, ruleSet }));
    return { file, name: ruleCase.name, passed: differences.length === 0, differences };
  });
}

function printResults(results: CaseResult[]): void {
  const lines = results.flatMap(({ file, name, passed, differences }, index) => [
    ...(results[index - 1]?.file === file ? [] : [file]),
    `  ${passed ? 'ok  ' : 'FAIL'}  ${name}`,
    ...differences.map((line) => `          ${line}`),
  ]);
  const failed = results.filter(({ passed }) => !passed).length;
  lines.push('', `${results.length - failed} passed, ${failed} failed`);
  printLines(lines);
}

export function runTests(files: string[], options: { config?: string; json?: boolean }): void {
  const results = files.flatMap((file) => runCaseFile(file, options.config));
  if (results.some(({ passed }) => !passed)) process.exitCode = 1;
  if (options.json) printJson(results);
  else printResults(results);
}
