import {
  Calendar,
  DEFAULT_METHOD,
  DetectorPlan,
  METHODS,
  type MethodName,
} from '@netverdict/detectors';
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
  { method: 'entropy', parameters: { width: 3 } },
];

/** The detectors that a resource gets. */
export interface Plans {
  /** By the name of their finding: the metric, or the method if it is given several. */
  byName: ReadonlyMap<string, DetectorPlan>;
  names: readonly string[];
  /** All that any of them takes. */
  metrics: readonly string[];
}

function plansOf(byName: ReadonlyMap<string, DetectorPlan>): Plans {
  const metrics = new Set([...byName.values()].flatMap(({ setup }) => setup.metrics));
  return { byName, names: [...byName.keys()], metrics: [...metrics] };
}

const NO_PLANS = plansOf(new Map());

/** Decides which detectors a resource gets. Resources that are alike share their plans. */
export class Planner {
  readonly #catalog: Catalog;
  readonly #floors: ReadonlyMap<string, number>;
  readonly #watches: readonly Watch[];
  readonly #types: ReadonlySet<string | undefined>;
  readonly #shared = new Map<string, Plans>();

  constructor(catalog: Catalog, settings: DetectorSettings) {
    this.#catalog = catalog;
    this.#floors = new Map(Object.entries(settings.floors));
    this.#watches = [...settings.watch, ...(settings.builtIn ? BUILT_IN_WATCHES : [])];
    this.#types = new Set(this.#watches.map(resourceTypeOf));
  }

  plansFor(resource: Resource, intervalMs: number): Plans {
    if (!this.#types.has(resource.type) && !this.#types.has(undefined)) return NO_PLANS;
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
    for (const watch of watches) {
      const { method, parameters, floor, metrics: listed } = watch;
      if (method === 'off') {
        if (!listed) break;
        for (const metric of listed) hidden.add(metric);
        continue;
      }
      for (const [name, metrics] of groupsOf(watch, method)) {
        if (plans.has(name) || metrics.some((metric) => hidden.has(metric))) continue;
        const floors = metrics.map((each) => floor ?? this.#floors.get(each) ?? defaultFloor(each));
        const options = { method, parameters, metrics, floors, intervalMs, calendar };
        plans.set(name, new DetectorPlan(options));
      }
    }
    return plansOf(plans);
  }

  #matches(watch: Watch, resource: Resource): boolean {
    const type = resourceTypeOf(watch) ?? resource.type;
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

/** Undefined for an entry that applies to whatever has its metrics. */
function resourceTypeOf({ resource, metrics, method }: Watch): string | undefined {
  return resource ?? (metrics || method === 'off' ? undefined : METHODS[method].inputs?.resource);
}

/** The detectors that an entry asks for, each with its name and its metrics. */
function groupsOf(watch: Watch, method: MethodName): [name: string, metrics: readonly string[]][] {
  const { inputs } = METHODS[method];
  const metrics = watch.metrics ?? inputs?.metrics ?? [];
  if (inputs && (metrics.length > 1 || watch.name)) return [[watch.name ?? method, metrics]];
  return metrics.map((metric) => [metric, [metric]]);
}

function allows(names: readonly string[] | undefined, name: string | undefined): boolean {
  return names === undefined || (name !== undefined && names.includes(name));
}
