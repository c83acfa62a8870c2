import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '../kit/index.ts';
import type { NetworkFault } from './checker.ts';
import type { Site, World } from './world.ts';

/** A fault may have to outlast its site being cut off. */
const TOLD_WITHIN_MS = 240_000;

/** Fails one host after another at every site, whatever else goes on. */
export class NetworkFaults {
  readonly injected: NetworkFault[] = [];
  readonly #world: World;
  /** One for each site, so that what a seed gives does not depend on which site is quicker. */
  readonly #randoms: Map<Site, () => number>;
  readonly #running: Promise<unknown>[] = [];
  #stopped = false;

  constructor(world: World, randomFor: (site: string) => () => number) {
    this.#world = world;
    this.#randoms = new Map(Object.values(world.sites).map((site) => [site, randomFor(site.name)]));
  }

  /** Each site keeps `spareHosts` for `failOneMore` and `failUnseen`. */
  start(spareHosts: number): void {
    for (const site of Object.values(this.#world.sites))
      this.#track(this.#keepFailing(site, spareHosts));
  }

  /** Resolves when every fault has been mended and its end told. */
  async stop(): Promise<void> {
    this.#stopped = true;
    await Promise.all(this.#running);
  }

  failOneMore(site: Site): void {
    this.#track(this.#failAndMend(site));
  }

  /** Fails a host for a while, at a site that is cut off for longer. */
  async failUnseen(site: Site, durationMs: number): Promise<void> {
    const { fault } = this.#choose(site, true);
    await site.lab.faults.on(fault);
    await sleep(durationMs);
    await site.lab.faults.off(fault);
  }

  #random(site: Site): number {
    return (this.#randoms.get(site) as () => number)();
  }

  #track(work: Promise<unknown>): void {
    // `stop` reports the failure.
    work.catch(() => undefined);
    this.#running.push(work);
  }

  #choose(
    site: Site,
    isLongOver: boolean,
  ): { device: string; fault: { kind: 'node-down'; node: string } } {
    const index = Math.floor(this.#random(site) * site.unusedHosts.length);
    const [node] = site.unusedHosts.splice(index, 1);
    if (node === undefined) throw new Error(`${site.name} has no host left to fail`);
    const device = `${site.name}-${node}`;
    this.injected.push({ device, isLongOver });
    return { device, fault: { kind: 'node-down', node } };
  }

  async #keepFailing(site: Site, spareHosts: number): Promise<void> {
    while (!this.#stopped && site.unusedHosts.length > spareHosts) await this.#failAndMend(site);
  }

  async #failAndMend(site: Site): Promise<void> {
    const { device, fault } = this.#choose(site, false);
    await site.lab.faults.on(fault);
    await this.#told(device, 'opened');
    await sleep(this.#random(site) * 2_000);
    await site.lab.faults.off(fault);
    await this.#told(device, 'cleared');
  }

  async #told(device: string, event: string): Promise<void> {
    const { requests } = this.#world.webhook;
    const isTold = (): boolean =>
      requests.some(({ body }) => body.event === event && body.incident.cause.device === device);
    await eventually(isTold, { timeoutMs: TOLD_WITHIN_MS }).catch(() => {
      throw new Error(`the fault of ${device} was never notified as ${event}`);
    });
  }
}
