/** The thing that a sample measures. */
export interface Resource {
  /** `reachability`, `device`, `interface`, `segment`, `storage`, or another table's name. */
  type: string;
  site: string;
  device?: string;
  interface?: string;
  segment?: string;
  /** Tells rows apart where the fields above do not, such as a mount point or a pinging agent. */
  name?: string;
}

/** A text that is equal for equal resources and for no others. */
export function resourceKey(resource: Resource): string {
  const { type, site, device = '', segment = '', name = '' } = resource;
  return JSON.stringify([type, site, device, resource.interface ?? '', segment, name]);
}

/** Rates and levels of one resource at one time. */
export interface Sample {
  resource: Resource;
  /** `resourceKey(resource)`, computed once. */
  key: string;
  agent: string;
  timeMs: number;
  /** How often such samples are due. */
  intervalMs: number;
  /** Finite numbers, named with their unit (`inBps`, `lossPercent`). Undefined is unknown. */
  values: Record<string, number | undefined>;
  /** Structured facts that rules may read, such as a segment's address conflicts. */
  details?: Record<string, unknown> | undefined;
}

/** The values that are finite numbers. */
export function known(values: Sample['values']): Record<string, number> {
  const kept: Record<string, number> = {};
  for (const name in values) {
    const value = values[name] as number;
    if (Number.isFinite(value)) kept[name] = value;
  }
  return kept;
}
