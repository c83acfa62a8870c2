import { Environment } from '@marcbachmann/cel-js';
import type { Row } from '../../diagnosis/facts.ts';
import { NetworkKnowledge } from '../../diagnosis/network-knowledge.ts';
import { formatQuantity, formatValue } from './format.ts';

const LIMITS = { maxAstNodes: 500, maxDepth: 40, maxListElements: 200, maxMapEntries: 50 };
const MAX_LISTED = 10;

type Arithmetic = (left: number, right: number) => number;

const ARITHMETIC: Record<string, Arithmetic> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
};

function listing(items: unknown[]): string {
  const shown = items.slice(0, MAX_LISTED).map(formatValue).join(', ');
  return items.length > MAX_LISTED ? `${shown} and ${items.length - MAX_LISTED} more` : shown;
}

/** The rows that have a number under `key`, largest first. */
function ranked(rows: Row[], key: string): Row[] {
  const measured = rows.filter((row) => typeof row[key] === 'number');
  return measured.sort((a, b) => Number(b[key]) - Number(a[key]));
}

/** CEL keeps integers and doubles apart, but people write `2 * inBps`. */
function mixNumberTypes(environment: Environment): void {
  for (const [operator, apply] of Object.entries(ARITHMETIC)) {
    const mixed = (left: unknown, right: unknown): number => apply(Number(left), Number(right));
    environment.registerOperator(`double ${operator} int: double`, mixed);
    environment.registerOperator(`int ${operator} double: double`, mixed);
  }
}

function addHelpers(environment: Environment): void {
  environment
    .registerFunction('min(dyn, dyn): dyn', (a, b) => Math.min(Number(a), Number(b)))
    .registerFunction('max(dyn, dyn): dyn', (a, b) => Math.max(Number(a), Number(b)))
    .registerFunction('abs(dyn): dyn', (value) => Math.abs(Number(value)))
    .registerFunction('floor(dyn): dyn', (value) => Math.floor(Number(value)))
    .registerFunction('text(dyn): string', formatValue)
    .registerFunction('quantity(dyn, string): string', formatQuantity)
    .registerFunction('listing(list): string', listing)
    .registerFunction('distinct(list): list', (items: unknown[]) => [...new Set(items)])
    .registerFunction('ranked(list, string): list', ranked)
    .registerFunction('take(list, dyn): list', (items: unknown[], count) =>
      items.slice(0, Number(count)),
    );
}

function addNetwork(environment: Environment): void {
  type Network = NetworkKnowledge;
  environment
    .registerType('Network', { ctor: NetworkKnowledge, fields: {} })
    .registerFunction('Network.facts(string): list', (net: Network, name) => net.facts(name))
    .registerFunction('Network.recent(string): list', (net: Network, name) => net.recent(name))
    .registerFunction('Network.segments(): list', (net: Network) => net.segments())
    .registerFunction('Network.entries(list): list', (net: Network, names) => net.entries(names))
    .registerFunction('Network.hosts(list): list', (net: Network, rows) => net.hosts(rows))
    .registerFunction('Network.port(string, string): map', (net: Network, device, port) =>
      net.port(device, port),
    )
    .registerFunction(
      'Network.across(string, string, string): bool',
      (net: Network, device, port, other) => net.across(device, port, other),
    );
}

let shared: Environment | undefined;

/** The CEL dialect of rules: the standard one, with a few functions added. */
export function celEnvironment(): Environment {
  if (shared === undefined) {
    shared = new Environment({
      unlistedVariablesAreDyn: true,
      homogeneousAggregateLiterals: false,
      limits: LIMITS,
    });
    mixNumberTypes(shared);
    addHelpers(shared);
    addNetwork(shared);
  }
  return shared;
}
