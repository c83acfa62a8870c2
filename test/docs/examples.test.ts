import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { commandsBelow, helpOf, loadProgram } from '../kit/commands.ts';
import { ROOT } from '../kit/index.ts';
import { findCommandLines, judgeCommandLine } from './command-lines.ts';
import { listPages, readPage } from './markdown.ts';
import { checkYamlExamples } from './yaml-examples.ts';

const SHELLS = ['sh', 'bash', 'shell', 'console'];
const program = await loadProgram();

function mistakesIn(text: string) {
  return findCommandLines(text).flatMap((words) => {
    const mistake = judgeCommandLine(program, words);
    return mistake ? `netverdict ${words.join(' ')}: ${mistake}` : [];
  });
}

describe.each(listPages())('%s', (name) => {
  const { blocks, codeSpans } = readPage(join(ROOT, name));

  test('its YAML examples are valid', () => {
    const examples = blocks
      .filter(({ language }) => /^ya?ml$/.test(language))
      .map(({ text, line }) => ({ name: `the example at line ${line}`, text }));
    expect(() => checkYamlExamples(examples)).not.toThrow();
  });

  test('its command lines name real commands and flags', () => {
    const shell = blocks.filter(({ language }) => SHELLS.includes(language));
    expect([...shell.map(({ text }) => text), ...codeSpans].flatMap(mistakesIn)).toEqual([]);
  });
});

test.each(commandsBelow(program))(
  'the help of "%s" has examples that are right',
  (words, command) => {
    const [, examples = ''] = helpOf(command).split(/^Examples?:$/m);
    expect(command.description()).not.toBe('');
    const lines = findCommandLines(examples).map((line) => line.join(' '));
    expect(lines).toContainEqual(expect.stringMatching(`^${words}( |$)`));
    expect(mistakesIn(examples)).toEqual([]);
  },
);

describe('the checks find mistakes', () => {
  test.each([
    'netverdict upp',
    '$ sudo ./netverdict up --date /tmp',
    'A=b netverdict rules tset cases.yaml',
    'true && netverdict poll "a b" \\\n  --comunity public',
  ])('%s', (line) => {
    expect(mistakesIn(line)).toHaveLength(1);
  });

  test.each([
    'devices: [{ name: a, adress: 192.0.2.1 }]',
    'rules: [{ name: a, on: device, when: nothing > 1, conclude: { kind: a, summary: b } }]',
    '{ devices: [a], agents: [{ name: p, at: b }], events: [], until: 9 }',
    'tests: [{ name: a }]',
  ])('%s', (text) => {
    expect(() => checkYamlExamples([{ name: 'example', text }])).toThrow(/^example/);
  });
});
