import { setTimeout as sleep } from 'node:timers/promises';
import { isVariable, type KqmlEndpoint, KqmlError, type Pattern } from '@netverdict/proto';
import type { ManagerContext } from '../../api/route-context.ts';
import { segmentsOf } from '../../rules/series.ts';
import type { Directory, Offer } from './directory.ts';
import type { Exchange, Inquirer } from './inquirer.ts';

export interface BrokerRequest {
  /** Arguments that are left off at the end are taken as variables. */
  pattern: Pattern;
  /** Asked first, if it has advertised the relation. */
  agent?: string | undefined;
  /** With this, nobody but `agent` is asked. */
  onlyAgent?: boolean;
  site?: string | undefined;
  timeoutMs: number;
}

export interface Brokered extends Exchange {
  offer?: Offer;
}

/** How long a question waits when its asker does not say. */
export const BROKER_TIMEOUT_MS = 25_000;

/**
 * Agents advertise within moments of a manager's start, and again within moments of registering.
 */
const ADVERTISEMENT_WAIT_MS = 400;
const MAX_AGENTS_TRIED = 2;

function complete({ predicate, values }: Pattern, { given, answers }: Offer): Pattern {
  const names = [...given, ...answers];
  const isShort = values.length < given.length || values.slice(0, given.length).some(isVariable);
  if (isShort || values.length > names.length) {
    const usage = [predicate, ...given, ...answers.map((name) => `?${name}`)];
    throw new KqmlError(`ask it as (${usage.join(' ')})`);
  }
  return {
    predicate,
    values: [...values, ...names.slice(values.length).map((variable) => ({ variable }))],
  };
}

/** Finds the agent that can answer a question, and asks it. */
export class Broker {
  readonly #context: ManagerContext;
  readonly #directory: Directory;
  readonly #inquirer: Inquirer;

  constructor(context: ManagerContext, directory: Directory, inquirer: Inquirer) {
    this.#context = context;
    this.#directory = directory;
    this.#inquirer = inquirer;
  }

  /** Throws `KqmlError` when the question does not fit what was advertised. */
  async ask(from: KqmlEndpoint, request: BrokerRequest): Promise<Brokered> {
    const { pattern, timeoutMs } = request;
    const [subject] = pattern.values;
    if (subject === undefined || isVariable(subject)) {
      throw new KqmlError(`the first argument of ${pattern.predicate} names a segment or a device`);
    }
    const deadlineMs = performance.now() + timeoutMs;
    if (this.#offers(request).length === 0) await sleep(Math.min(ADVERTISEMENT_WAIT_MS, timeoutMs));
    let result: Brokered = {
      facts: [],
      problem: `no agent offers ${pattern.predicate} for ${subject}`,
      messages: [],
    };
    for (const offer of this.#offers(request).slice(0, MAX_AGENTS_TRIED)) {
      const leftMs = deadlineMs - performance.now();
      if (leftMs <= 0 || result.facts.length > 0) break;
      const exchange = await this.#inquirer.ask(
        from,
        offer.agent,
        complete(pattern, offer),
        leftMs,
      );
      result = { ...exchange, offer, messages: [...result.messages, ...exchange.messages] };
    }
    return result;
  }

  /** Best first: the wanted agent, other configured agents, then outside programs. */
  #offers({ pattern, agent: wanted, onlyAgent, site }: BrokerRequest): Offer[] {
    const { catalog } = this.#context;
    const { agents } = catalog;
    const subject = String(pattern.values[0]);
    /** Whatever it advertises, a configured agent speaks only for its own site. */
    const isElsewhere = (name: string): boolean => {
      const spec = agents.get(name);
      if (spec === undefined || catalog.watchingSite(subject) === spec.site) return false;
      return !segmentsOf(spec).includes(subject) || (site !== undefined && spec.site !== site);
    };
    const rank = ({ agent }: Offer): number =>
      Number(agent !== wanted) + Number(!agents.has(agent));
    return this.#directory
      .offers(pattern.predicate, subject)
      .filter(({ agent }) => !isElsewhere(agent) && (!onlyAgent || agent === wanted))
      .sort((a, b) => rank(a) - rank(b));
  }
}
