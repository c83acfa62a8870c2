import { loadRules, parseScenario, parseYaml, ruleSettingsSchema } from '@netverdict/manager';
import { parse } from 'yaml';
import { caseFileSchema } from '../../packages/cli/src/commands/rules/case-file.ts';
import { configSchema } from '../../packages/cli/src/config/schema.ts';

const REFERENCE = /(?<!\$)\$\{(file:[^}]+|[A-Za-z_]\w*)\}/g;
/** An example of another program's file says so in its first line: `# prometheus.yml`. */
const FOREIGN_FILE = /^# (prometheus|alertmanager|compose|docker-compose)\.ya?ml\b/;

type Kind = 'configuration' | 'rule file' | 'scenario' | 'rule test' | 'foreign';

function kindOf(text: string): Kind {
  const value = parse(text, { merge: true });
  if (FOREIGN_FILE.test(text)) return 'foreign';
  if ('tests' in value) return 'rule test';
  if ('until' in value || 'events' in value) return 'scenario';
  const isRuleFile = Array.isArray(value.rules) || 'diagnoses' in value || 'overrides' in value;
  return isRuleFile ? 'rule file' : 'configuration';
}

/** Each is different, long enough for any secret, and a URL where one is meant. */
function withStandIns(text: string): string {
  return text.replace(REFERENCE, (reference, _name, offset: number) =>
    /url|webhook/i.test(reference)
      ? 'https://example.com/hook'
      : `secret-${offset}`.padEnd(40, 'x'),
  );
}

/**
 * Throws at the first mistake in a page's examples. Its rule files may build on one another. A
 * configuration may be a fragment, so the files and names that it refers to are not looked up.
 */
export function checkYamlExamples(examples: { name: string; text: string }[]): void {
  const ruleFiles = new Map<string, string>();
  for (const { name, text } of examples) {
    const kind = kindOf(text);
    if (kind === 'configuration') parseYaml(withStandIns(text), name, configSchema);
    if (kind === 'scenario') parseScenario(text, name);
    if (kind === 'rule test') parseYaml(text, name, caseFileSchema);
    if (kind === 'rule file') ruleFiles.set(name, text);
  }
  if (ruleFiles.size === 0) return;
  const settings = ruleSettingsSchema.parse({ files: [...ruleFiles.keys()] });
  loadRules(settings, (name) => ({ name, text: ruleFiles.get(name) as string }));
}
