import type { Plan, Wire } from './plan.ts';
import type { Sandbox } from './sandbox.ts';
import { batch, routesScript } from './wiring.ts';

export interface Outage {
  wires: Wire[];
  keepsCarrier: boolean;
}

/** Derives each wire's state from all outages, so that overlapping ones can end in any order. */
export class LinkStates {
  readonly #sandbox: Sandbox;
  readonly #plan: Plan;
  readonly #outages = new Set<Outage>();

  constructor(sandbox: Sandbox, plan: Plan) {
    this.#sandbox = sandbox;
    this.#plan = plan;
  }

  /** The result ends the outage. */
  async begin(outage: Outage): Promise<() => Promise<void>> {
    this.#outages.add(outage);
    await this.#apply(outage.wires);
    return async (): Promise<void> => {
      this.#outages.delete(outage);
      await this.#apply(outage.wires);
    };
  }

  #outagesOf(wire: Wire): Outage[] {
    return [...this.#outages].filter((outage) => outage.wires.includes(wire));
  }

  async #apply(changed: Wire[]): Promise<void> {
    const commands = changed.flatMap((wire) => {
      const outages = this.#outagesOf(wire);
      const carrier = outages.every((outage) => outage.keepsCarrier) ? 'up' : 'down';
      return [
        `link set ${wire.name}a ${carrier}`,
        `link set ${wire.name}b ${carrier}`,
        `link set ${wire.name} ${outages.length === 0 ? 'up' : 'down'}`,
      ];
    });
    const working = this.#plan.wires.filter((wire) => this.#outagesOf(wire).length === 0);
    const routes = this.#plan.spec.reroute ? routesScript(this.#plan, working) : '';
    await this.#sandbox.run(`${batch('ip', commands)}\n${routes}`);
  }
}
