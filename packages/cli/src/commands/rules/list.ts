import { describeRules, type RuleDescription, suggestion } from '@netverdict/manager';
import { InputError } from '@netverdict/proto';
import { ApiClient } from '../../client/api-client.ts';
import { printable, printJson, printTable } from '../../output.ts';
import { configuredSettings } from './configured.ts';

function limitsText({ limits }: RuleDescription): string {
  return Object.entries(limits)
    .map(([name, value]) => `${name} ${value}`)
    .join(', ');
}

function explain(rule: RuleDescription): string {
  const fields = {
    source: rule.source,
    on: rule.on.join(', '),
    when: rule.when,
    for: rule.for,
    until: rule.until,
    clearFor: rule.clearFor,
    limits: limitsText(rule),
    severity: rule.severity,
    steps: rule.steps?.join(', '),
    concludes: rule.concludes.join(', '),
    overrides: rule.overrides.join('; '),
  };
  const lines = Object.entries(fields).flatMap(([key, text]) =>
    text ? `  ${key.padEnd(11)}${text}` : [],
  );
  const title = `${rule.name} (${rule.type}${rule.enabled ? '' : ', off'}) ${rule.description}`;
  return [title, ...lines].map(printable).join('\n');
}

export async function listRules(
  names: string[],
  options: { config?: string; url?: string; json?: boolean },
): Promise<void> {
  const all =
    options.url === undefined
      ? describeRules(configuredSettings(options.config).ruleSet)
      : (await new ApiClient(options.url).get<{ rules: RuleDescription[] }>('/rules')).rules;
  const named = names.map((name) => {
    const rule = all.find((candidate) => candidate.name === name);
    if (rule !== undefined) return rule;
    const known = all.map((candidate) => candidate.name);
    throw new InputError(`there is no rule "${name}"${suggestion(name, known)}`);
  });
  if (options.json) {
    printJson(names.length > 0 ? named : all);
  } else if (names.length > 0) {
    process.stdout.write(`${named.map(explain).join('\n\n')}\n`);
  } else {
    printTable(
      ['NAME', 'ON', 'FOR', 'DESCRIPTION'],
      all.map(({ name, type, on, enabled, description, ...rule }) => [
        name,
        type === 'rule' ? on.join(', ') : '(diagnosis)',
        enabled ? rule.for : 'off',
        description,
      ]),
    );
  }
}
