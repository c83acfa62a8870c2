import type { NodeDaemons } from './daemons.ts';
import { FAULT_LIMITS, type Fault, withinLimit } from './faults.ts';
import { LinkStates } from './link-states.ts';
import { nodeOf, type Plan, wireBetween } from './plan.ts';
import type { Sandbox } from './sandbox.ts';
import { TrafficFaults } from './traffic-faults.ts';

type Undo = () => Promise<unknown>;

/** Faults that say the same are the same fault. */
function keyOf(fault: Fault): string {
  return JSON.stringify(fault, Object.keys(fault).sort());
}

async function undoAll(steps: Undo[]): Promise<void> {
  for (const step of steps.toReversed()) await step();
}

/** Switches faults on and off, one change at a time. Doing either twice changes nothing. */
export class Switchboard {
  readonly #plan: Plan;
  readonly #daemons: Map<string, NodeDaemons>;
  readonly #links: LinkStates;
  readonly #traffic: TrafficFaults;
  readonly #active = new Map<string, Undo[]>();
  #lastChange: Promise<unknown> = Promise.resolve();

  constructor(sandbox: Sandbox, plan: Plan, daemons: Map<string, NodeDaemons>) {
    this.#plan = plan;
    this.#daemons = daemons;
    this.#links = new LinkStates(sandbox, plan);
    this.#traffic = new TrafficFaults(sandbox, plan);
  }

  isOn(fault: Fault): boolean {
    return this.#active.has(keyOf(fault));
  }

  on(fault: Fault): Promise<void> {
    return this.#inTurn(async () => {
      if (this.isOn(fault)) return;
      const undo: Undo[] = [];
      try {
        await this.#start(fault, undo);
      } catch (error) {
        await undoAll(undo);
        throw error;
      }
      this.#active.set(keyOf(fault), undo);
    });
  }

  off(fault: Fault): Promise<void> {
    return this.#inTurn(() => this.#end(keyOf(fault)));
  }

  allOff(): Promise<void> {
    return this.#inTurn(async () => {
      for (const key of this.#active.keys()) await this.#end(key);
    });
  }

  #inTurn(change: () => Promise<void>): Promise<void> {
    const done = this.#lastChange.then(change);
    this.#lastChange = done.catch(() => {});
    return done;
  }

  async #end(key: string): Promise<void> {
    const undo = this.#active.get(key) ?? [];
    this.#active.delete(key);
    await undoAll(undo);
  }

  async #start(fault: Fault, undo: Undo[]): Promise<void> {
    switch (fault.kind) {
      case 'node-down':
      case 'node-off': {
        const { name } = nodeOf(this.#plan, fault.node);
        const wires = this.#plan.wires.filter(({ a, b }) => a.node === name || b.node === name);
        undo.push(await this.#links.begin({ wires, keepsCarrier: fault.kind === 'node-down' }));
        return;
      }
      case 'link-cut':
      case 'link-silent': {
        const wires = [wireBetween(this.#plan, fault.between)];
        undo.push(await this.#links.begin({ wires, keepsCarrier: fault.kind === 'link-silent' }));
        return;
      }
      case 'snmpd-stopped': {
        const daemons = this.#daemons.get(fault.node);
        if (!daemons || !nodeOf(this.#plan, fault.node).snmp) {
          throw new Error(`the lab has no snmpd on "${fault.node}"`);
        }
        await daemons.stop('snmpd');
        undo.push(() => daemons.start());
        return;
      }
      default: {
        const { defaultSeconds, maxSeconds } = FAULT_LIMITS;
        const seconds = withinLimit('seconds', fault.seconds ?? defaultSeconds, maxSeconds);
        await this.#traffic.start(fault, seconds, undo);
        // This fails only when the lab has stopped, which has ended the fault too.
        const expiry = setTimeout(() => this.off(fault).catch(() => {}), seconds * 1000).unref();
        undo.push(async () => clearTimeout(expiry));
      }
    }
  }
}
