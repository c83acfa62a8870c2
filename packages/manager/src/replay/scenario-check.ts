import { suggestion } from '../input/issue-text.ts';
import type { Scenario, ScenarioEvent } from './scenario.ts';
import { Wiring } from './wiring.ts';

interface Problem {
  path: (string | number)[];
  message: string;
}

/** Each costs a pass over all names. */
const MAX_SUGGESTIONS = 20;

type Key = keyof ScenarioEvent;

/** What an event can say, and the ways to name what it says it of. `?` marks an optional key. */
const FORMS: Partial<Record<Key, string[]>> = {
  reachable: ['device agent?'],
  up: ['device interface', 'link'],
  disabled: ['device interface'],
  snmp: ['device'],
  trap: ['device interface?'],
  silent: ['agent'],
  metrics: ['device interface? type? name? agent? details?', 'segment agent? details?'],
};
const ACTIONS = Object.keys(FORMS) as Key[];

function fits(form: string, keys: string[]): boolean {
  const words = form.split(' ');
  return (
    words.every((word) => word.endsWith('?') || keys.includes(word)) &&
    keys.every((key) => words.includes(key) || words.includes(`${key}?`))
  );
}

function formProblem(event: ScenarioEvent): string | undefined {
  const [action, second] = ACTIONS.filter((key) => event[key] !== undefined);
  if (action === undefined || second !== undefined) {
    return `an event has exactly one of ${ACTIONS.join(', ')}`;
  }
  if (event.trap?.startsWith('link') && event.interface === undefined) {
    return `a ${event.trap} trap needs an interface`;
  }
  const keys = Object.keys(event).filter((key) => key !== 'at' && key !== action);
  const forms = FORMS[action] ?? [];
  if (forms.some((form) => fits(form, keys))) return undefined;
  const spelled = forms.map((form) => form.replaceAll(' ', ', ').replaceAll('?', ' (optional)'));
  return `${action} goes with ${spelled.join('; or with ')}`;
}

/** Names that repeat or refer to nothing, and events that make no sense. */
export function findScenarioProblems(scenario: Scenario): Problem[] {
  const problems: Problem[] = [];
  const names = { device: new Set<string>(), agent: new Set<string>() };
  for (const kind of ['device', 'agent'] as const) {
    scenario[`${kind}s`].forEach(({ name }, index) => {
      if (names[kind].has(name)) {
        problems.push({ path: [`${kind}s`, index], message: `"${name}" is listed twice` });
      }
      names[kind].add(name);
    });
  }
  function refer(kind: 'device' | 'agent', name: string | undefined, path: Problem['path']): void {
    if (name === undefined || names[kind].has(name)) return;
    const hint = problems.length < MAX_SUGGESTIONS ? suggestion(name, [...names[kind]]) : '';
    problems.push({ path, message: `there is no ${kind} named "${name}"${hint}` });
  }
  scenario.links.forEach(([a, b], index) => {
    refer('device', a.device, ['links', index, 0]);
    refer('device', b.device, ['links', index, 1]);
  });
  scenario.agents.forEach(({ at }, index) => {
    refer('device', at, ['agents', index, 'at']);
  });
  const wiring = new Wiring(scenario.events.some((event) => event.link) ? scenario.links : []);
  scenario.events.forEach((event, index) => {
    const message = formProblem(event);
    if (message !== undefined) problems.push({ path: ['events', index], message });
    refer('device', event.device, ['events', index, 'device']);
    refer('agent', event.agent, ['events', index, 'agent']);
    if (event.link && wiring.find(...event.link).length === 0) {
      problems.push({ path: ['events', index, 'link'], message: 'there is no such link' });
    }
  });
  return problems;
}
