import { known, type Sample } from '../pipeline/sample.ts';
import { compileExpression, type Expression, type Scope } from '../rules/expression/expression.ts';

type Totals = Record<`total${'In' | 'Out'}${'Bps' | 'Pps'}`, number>;

const noTotals = (): Totals => ({ totalInBps: 0, totalOutBps: 0, totalInPps: 0, totalOutPps: 0 });

/** Loopback, virtual, tunnel, VLAN, aggregate and bridge: their packets count on a real port too. */
const LOGICAL_IF_TYPES = new Set([24, 53, 131, 135, 136, 161, 209]);
const OPER_STATUS_UP = 1;

export function isPortDown({ values }: Sample): boolean {
  return (values.operStatus ?? OPER_STATUS_UP) !== OPER_STATUS_UP;
}

/** Gives detectors what a sample lacks: a device's totals over its ports, and objective functions. */
export class DerivedValues {
  readonly #objectives: [name: string, expression: Expression][];
  /** A poll's ports come just before its device, so these sums never outlive one observation. */
  #poll = { device: '', timeMs: 0, totals: noTotals() };

  constructor(objectives: Readonly<Record<string, string>>) {
    this.#objectives = Object.entries(objectives).map(([name, text]) => [
      name,
      compileExpression(text),
    ]);
  }

  /** To be called with every sample, in order. */
  of(sample: Sample): Sample['values'] {
    const { type } = sample.resource;
    if (type === 'interface') this.#addPort(sample);
    const values = type === 'device' ? this.#withTotals(sample) : sample.values;
    return this.#objectives.length > 0 ? this.#withObjectives(values) : values;
  }

  #isOfPoll({ resource, timeMs }: Sample): boolean {
    return this.#poll.device === resource.device && this.#poll.timeMs === timeMs;
  }

  #addPort(sample: Sample): void {
    const { resource, timeMs, values } = sample;
    if (isPortDown(sample) || LOGICAL_IF_TYPES.has(values.ifType ?? 0)) return;
    if (!this.#isOfPoll(sample))
      this.#poll = { device: resource.device ?? '', timeMs, totals: noTotals() };
    const { totals } = this.#poll;
    totals.totalInBps += values.inBps ?? Number.NaN;
    totals.totalOutBps += values.outBps ?? Number.NaN;
    totals.totalInPps += values.inPps ?? Number.NaN;
    totals.totalOutPps += values.outPps ?? Number.NaN;
  }

  #withTotals(sample: Sample): Sample['values'] {
    if (!this.#isOfPoll(sample)) return sample.values;
    return Object.assign(known(this.#poll.totals), sample.values);
  }

  #withObjectives(values: Sample['values']): Sample['values'] {
    const scope: Scope = { limits: {}, get: (name) => values[name], holds: () => false };
    const all = { ...values };
    for (const [name, expression] of this.#objectives) {
      const value = expression.evaluate(scope);
      if (typeof value === 'number' && Number.isFinite(value)) all[name] = value;
    }
    return all;
  }
}
