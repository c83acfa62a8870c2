import { describeChange } from '../core/change-window.ts';
import { type Judgement, LEARNING, type Method, type Setup } from '../core/method.ts';
import { at, indexOfLargest } from '../core/numbers.ts';
import { choice, integer, type ParameterValues } from '../core/parameters.ts';
import { createLeaf, type Leaf, observeLeaf } from './leaf.ts';
import { PRIORS, posteriors } from './posteriors.ts';

const parameters = {
  history: integer('Samples from which normal behaviour is learned', 240, [20, 5_000]),
  priors: choice('How many functions must look abnormal', ['two-functions', 'three-functions']),
};
type Parameters = ParameterValues<typeof parameters>;

const RAISE_ABOVE = 0.5;
const CLEAR_BELOW = 0.3;
const CLEAR_SAMPLES = 20;

export interface BayesianHealthState {
  leaves: Leaf[];
  /** Calm samples still needed to close the open alarm, and how long it has been open. */
  closesIn: number;
  openFor: number;
}

/** A metric outside the known protocol layers is a function by itself. */
function functionOf(metric: string): string {
  if (/^(total|in|out)[A-Z]/.test(metric)) return 'interface';
  return /^(ip|udp|tcp|icmp)(?=[A-Z])/.exec(metric)?.[0] ?? metric;
}

function step(
  state: BayesianHealthState,
  timeMs: number,
  values: readonly number[],
  { parameters: { history, priors }, metrics, floors, intervalMs }: Setup<Parameters>,
): Judgement {
  const learns = state.closesIn === 0 || state.openFor > history;
  const evidence = state.leaves.map((leaf, input) => {
    const rules = { history, intervalMs, floor: at(floors, input), learns };
    return observeLeaf(leaf, { timeMs, value: at(values, input) }, rules);
  });
  if (evidence.every(Number.isNaN)) return LEARNING;

  const byFunction = new Map<string, number>();
  for (const [input, name] of metrics.map(functionOf).entries()) {
    byFunction.set(name, (byFunction.get(name) ?? 0) + (at(evidence, input) || 0));
  }
  const names = [...byFunction.keys()];
  const { network, functions } = posteriors([...byFunction.values()].map(Math.exp), PRIORS[priors]);
  // One function can never make the network abnormal, so alone it speaks for itself.
  const score = names.length === 1 ? at(functions, 0) : network;

  const limit = state.closesIn > 0 ? CLEAR_BELOW : RAISE_ABOVE;
  state.closesIn = score > limit ? CLEAR_SAMPLES : Math.max(0, state.closesIn - 1);
  state.openFor = state.closesIn > 0 ? state.openFor + 1 : 0;

  const input = indexOfLargest(evidence);
  const abnormal = names.filter((_, index) => at(functions, index) > RAISE_ABOVE);
  const details = names.map((name, index) => [`${name}Abnormal`, at(functions, index)]);
  return {
    status: state.closesIn > 0 ? 'anomalous' : 'normal',
    score,
    input,
    ...describeChange(state.leaves[input]?.window.values ?? [], at(floors, input)),
    hint: names.length > 1 && abnormal.length > 0 ? abnormal.join(' + ') : undefined,
    details: { networkAbnormal: network, ...Object.fromEntries(details) },
  };
}

/** Hood and Ji, "Proactive Network Fault Detection". */
export const bayesianHealth: Method<typeof parameters, BayesianHealthState> = {
  summary: 'The probability that the interface, IP and UDP counters fluctuate abnormally',
  stateVersion: 1,
  parameters,
  inputs: {
    resource: 'device',
    metrics: [
      ...['totalInBps', 'totalOutBps', 'totalInPps', 'totalOutPps'],
      ...['ipInReceivesPps', 'ipForwardedPps', 'ipInDeliversPps', 'ipOutRequestsPps'],
      ...['udpInPps', 'udpOutPps'],
    ],
  },
  start: ({ metrics }) => ({ leaves: metrics.map(createLeaf), closesIn: 0, openFor: 0 }),
  step,
};
