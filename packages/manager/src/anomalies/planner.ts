import { Calendar, DEFAULT_METHOD, DetectorPlan, METHODS } from '@netverdict/detectors';
import type { Catalog } from '../pipeline/catalog.ts';
import type { Resource } from '../pipeline/sample.ts';
import { defaultFloor } from './floors.ts';
import type { DetectorSettings, Watch } from './settings.ts';

const BUILT_IN_WATCHES: readonly Watch[] = [
  { method: DEFAULT_METHOD, resource: 'interface', metrics: ['inBps', 'outBps'] },
  {
    method: DEFAULT_METHOD,
    resource: 'device',
    metrics: ['ipInReceivesPps', 'ipForwardedPps', 'tcpInPps', 'tcpOutPps'],
  },
  { method: DEFAULT_METHOD, resource: 'segment', metrics: ['pps', 'bps'] },
];

/** Detector plans by the name of their finding: the metric, or the method if it takes several. */
export type Plans = ReadonlyMap<string, DetectorPlan>;

/** Decides which detectors a resource gets. Resources that are alike share their plans. */
export class Planner {
  readonly #catalog: Catalog;
  readonly #floors: ReadonlyMap<string, number>;
  readonly #watches: readonly Watch[];
  readonly #shared = new Map<string, Plans>();

  constructor(catalog: Catalog, settings: DetectorSettings) {
    this.#catalog = catalog;
    this.#floors = new Map(Object.entries(settings.floors));
    this.#watches = [...settings.watch, ...(settings.builtIn ? BUILT_IN_WATCHES : [])];
  }

  plansFor(resource: Resource, intervalMs: number): Plans {
    const matches = this.#watches.map((watch) => this.#matches(watch, resource));
    const likeness = JSON.stringify([resource.site, intervalMs, matches]);
    let plans = this.#shared.get(likeness);
    if (!plans) {
      const { timeZone, holidays } = this.#catalog.calendar(resource.site);
      const watches = this.#watches.filter((_, index) => matches[index]);
      plans = this.#plan(watches, intervalMs, new Calendar(timeZone, holidays));
      this.#shared.set(likeness, plans);
    }
    return plans;
  }

  #plan(watches: readonly Watch[], intervalMs: number, calendar: Calendar): Plans {
    const plans = new Map<string, DetectorPlan>();
    const hidden = new Set<string>();
    for (const { method, parameters, floor, metrics: listed } of watches) {
      if (method === 'off') {
        if (!listed) break;
        for (const metric of listed) hidden.add(metric);
        continue;
      }
      const { inputs } = METHODS[method];
      const shown = (listed ?? inputs?.metrics ?? []).filter((metric) => !hidden.has(metric));
      const groups: [name: string, metrics: string[]][] = inputs
        ? [[method, shown]]
        : shown.map((metric) => [metric, [metric]]);
      for (const [name, metrics] of groups) {
        if (plans.has(name) || metrics.length === 0) continue;
        const floors = metrics.map((each) => floor ?? this.#floors.get(each) ?? defaultFloor(each));
        const options = { method, parameters, metrics, floors, intervalMs, calendar };
        plans.set(name, new DetectorPlan(options));
      }
    }
    return plans;
  }

  #matches(watch: Watch, resource: Resource): boolean {
    const inputs = watch.method === 'off' ? undefined : METHODS[watch.method].inputs;
    const type = watch.resource ?? inputs?.resource ?? resource.type;
    const labels = this.#catalog.devices.get(resource.device ?? '')?.labels ?? {};
    return (
      type === resource.type &&
      allows(watch.devices, resource.device) &&
      allows(watch.interfaces, resource.interface) &&
      allows(watch.segments, resource.segment) &&
      allows(watch.sites, resource.site) &&
      Object.entries(watch.labels ?? {}).every(([label, value]) => labels[label] === value)
    );
  }
}

function allows(names: readonly string[] | undefined, name: string | undefined): boolean {
  return names === undefined || (name !== undefined && names.includes(name));
}
