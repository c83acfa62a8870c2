import {
  type Answer,
  camelCase,
  canonicalAddress,
  type ManagerSettings,
  NotificationRouter,
  playScenario,
  type Question,
  type Routed,
  Simulation,
  State,
  scenarioSettings,
} from '@netverdict/manager';
import type { Incident, Severity } from '@netverdict/proto';
import type { RuleCase } from './case-file.ts';

export interface SentNotification {
  event: string;
  receiver: string;
  kind: string;
  severity: Severity;
  /** Seconds into the scenario. */
  at: number;
}

export interface CaseRun {
  startMs: number;
  incidents: Incident[];
  notifications: SentNotification[];
}

/** Stands in when the configuration has no receiver, so that a case can still count its pages. */
const CATCH_ALL = { name: 'default', match: {} };

/** The manager's own stages, followed by its notification router. Nothing is sent. */
class CaseSimulation extends Simulation {
  readonly notifications: SentNotification[] = [];
  readonly #case: RuleCase;
  readonly #router: NotificationRouter;
  #startMs: number | undefined;
  #routedCount = 0;

  constructor(settings: ManagerSettings, ruleCase: RuleCase) {
    super(settings);
    this.#case = ruleCase;
    const routes = settings.notify.length > 0 ? settings.notify : [CATCH_ALL];
    this.#router = new NotificationRouter({ catalog: this.catalog, state: new State() }, routes);
  }

  get startMs(): number {
    return this.#startMs ?? 0;
  }

  override advance(): void {
    if (this.#startMs === undefined) {
      this.#startMs = this.nowMs;
      this.#giveFacts();
      this.#addSilences();
    }
    super.advance();
    for (const event of this.events.slice(this.#routedCount)) {
      this.#record(this.#router.routeEvent(event, this.nowMs));
    }
    this.#routedCount = this.events.length;
    this.#record(this.#router.escalate(this.nowMs));
  }

  #record(routed: Routed[]): void {
    const at = (this.nowMs - this.startMs) / 1_000;
    for (const { receiver, notification } of routed) {
      const { cause, severity } = notification.incident;
      const { event } = notification;
      this.notifications.push({ event, receiver, kind: cause.kind, severity, at });
    }
  }

  #giveFacts(): void {
    for (const [device, given] of Object.entries(this.#case.facts)) {
      const site = this.catalog.devices.get(device)?.site;
      const agents = [...this.catalog.agents.values()];
      const agent = (agents.find((spec) => spec.site === site) ?? agents[0])?.name ?? '';
      const facts = { ...given, ports: [], neighbors: [], incomplete: [] };
      const snmp = { device, status: 'ok' as const, tables: [], quirks: [], facts };
      this.observe({ type: 'snmp', agent, timeMs: this.nowMs, snmp });
    }
  }

  #addSilences(): void {
    const timeOf = (seconds: number): string =>
      new Date(this.startMs + seconds * 1_000).toISOString();
    this.#case.silences.forEach(({ from, until, match }, index) => {
      const times = { startsAt: timeOf(from), endsAt: timeOf(until) };
      const silence = {
        id: `silence-${index + 1}`,
        match,
        ...times,
        by: 'rules test',
        comment: '',
      };
      this.apply({ type: 'command', command: { action: 'silence', silence } });
    });
  }
}

/** A field of an answer, spelled as an agent would. */
function fieldOf([name, value]: [string, string | number]): [string, string | number] {
  const isAddress = (name === 'mac' || name === 'ip') && typeof value === 'string';
  return [camelCase(name), isAddress ? canonicalAddress(value) : value];
}

/** A question that the case has no answer for is refused, as by an agent without that skill. */
function answerFrom({ answers }: RuleCase, { id, predicate, given, agent }: Question): Answer {
  const asked = [predicate, ...given.map(String)];
  const canned = answers.find(({ to }) => to.every((word, index) => word === asked[index]));
  const rows = (canned?.rows ?? []).map((row) =>
    Object.fromEntries(Object.entries(row).map(fieldOf)),
  );
  const problem = canned === undefined ? 'the test gives no answer' : undefined;
  return { questionId: id, agent, rows, problem, messages: [] };
}

export function runCase(ruleCase: RuleCase, configured: ManagerSettings): CaseRun {
  const simulation = new CaseSimulation(scenarioSettings(ruleCase.scenario, configured), ruleCase);
  const { incidents } = playScenario(ruleCase.scenario, simulation, (question) =>
    answerFrom(ruleCase, question),
  );
  return { startMs: simulation.startMs, incidents, notifications: simulation.notifications };
}
