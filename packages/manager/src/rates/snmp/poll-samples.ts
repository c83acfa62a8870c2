import type { Device, MetricTable } from '@netverdict/proto';
import { known, type Resource, resourceKey, type Sample } from '../../pipeline/sample.ts';
import type { Span } from './baseline.ts';
import { type Columns, readGauges, splitScale } from './counters.ts';
import { interfaceValues } from './interface-values.ts';
import { rmonHostValues, rmonSegmentValues } from './rmon-values.ts';
import { at, type Cells, cellsFrom, cellsOf, rowOf, type Values } from './values.ts';

/** A resource with its key, which is dear to compute and so is kept from poll to poll. */
export type Keyed = Pick<Sample, 'resource' | 'key'>;

const MAC_LENGTH = 17;

/** Collects the samples of one poll, table by table. */
export class PollSamples {
  readonly samples: Sample[] = [];
  readonly #device: Device;
  readonly #stamp: Pick<Sample, 'agent' | 'timeMs' | 'intervalMs'>;
  readonly #custom = new Map<string, Values>();
  #ports: { names: string[]; speeds: Cells } | undefined;

  constructor(device: Device, stamp: Pick<Sample, 'agent' | 'timeMs' | 'intervalMs'>) {
    this.#device = device;
    this.#stamp = stamp;
  }

  /** `ports` is a cache by row of table `interface`, which this call brings up to date. */
  addTable(table: MetricTable, span: Span | undefined, ports: Keyed[]): void {
    const { name } = table;
    if (name === 'interface') this.#addInterfaces(table, span, ports);
    else if (name === 'storage') this.#addStorage(table);
    else if (name === 'rmon-segment' && span) this.#addRmonSegments(table, span);
    else if (name === 'rmon-host' && span) this.#addRmonHosts(table, span);
    else if (name.startsWith('custom:')) this.#addCustom(table, span);
  }

  #addInterfaces(table: MetricTable, span: Span | undefined, ports: Keyed[]): void {
    const gauges = readGauges(table);
    const speeds = this.#speedsOf(table, gauges);
    this.#ports = { names: table.rows, speeds };
    const valuesOf = interfaceValues(gauges, speeds, span);
    ports.length = Math.min(ports.length, table.rows.length);
    table.rows.forEach((name, row) => {
      let port = ports[row];
      if (port?.resource.interface !== name) port = this.#keyed('interface', { interface: name });
      ports[row] = port;
      this.#push(port, valuesOf(row));
    });
  }

  /** A poll's table `interface` comes first, and gives the ports' speeds. */
  #addRmonSegments({ rows }: MetricTable, span: Span): void {
    const ports = this.#ports;
    const speedOf = new Map(ports?.names.map((name, row) => [name, at(ports.speeds, row)]));
    const speeds = Float64Array.from(rows, (name) => speedOf.get(name) ?? NaN);
    const valuesOf = rmonSegmentValues(span, speeds);
    rows.forEach((name, row) => {
      this.#add('rmon-segment', { interface: name }, valuesOf(row));
    });
  }

  #addRmonHosts({ rows }: MetricTable, span: Span): void {
    const valuesOf = rmonHostValues(span);
    rows.forEach((name, row) => {
      const place = { name: name.slice(0, MAC_LENGTH), interface: name.slice(MAC_LENGTH + 1) };
      this.#add('rmon-host', place, valuesOf(row));
    });
  }

  #addStorage(table: MetricTable): void {
    const gauges = readGauges(table);
    table.rows.forEach((name, row) => {
      this.#add('storage', { name }, known(rowOf(gauges, row)));
    });
  }

  /** Metrics whose rows have the same name end up in one sample. */
  #addCustom(table: MetricTable, span: Span | undefined): void {
    const columns = readGauges(table);
    for (const [column, increases] of span?.columns ?? []) {
      const [name, divisor] = splitScale(column);
      const perSecond = increases.map((increase) => increase / divisor / (span?.seconds ?? NaN));
      columns.set(name, perSecond);
    }
    table.rows.forEach((name, row) => {
      this.#custom.set(name, { ...this.#custom.get(name), ...known(rowOf(columns, row)) });
    });
  }

  /** Ends the poll. The operator's scalars join the device's values, and never replace one. */
  addDevice(values: Values): void {
    const own = known(values);
    const scalars = this.#custom.get('');
    this.#add('device', {}, scalars ? { ...scalars, ...own } : own);
    for (const [name, custom] of this.#custom) {
      if (name !== '') this.#add('custom', { name }, custom);
    }
  }

  #speedsOf({ rows }: MetricTable, gauges: Columns): Cells {
    const { speeds } = this.#device;
    const reported = cellsOf(gauges, 'speedBps');
    return cellsFrom(rows.length, (row) => {
      const name = rows[row] ?? '';
      return (speeds && Object.hasOwn(speeds, name) ? speeds[name] : at(reported, row)) || NaN;
    });
  }

  #keyed(type: string, place: Partial<Resource>): Keyed {
    const resource = { type, site: this.#device.site, device: this.#device.name, ...place };
    return { resource, key: resourceKey(resource) };
  }

  #add(type: string, place: Partial<Resource>, values: Values): void {
    if (Object.keys(values).length > 0) this.#push(this.#keyed(type, place), values);
  }

  #push({ resource, key }: Keyed, values: Sample['values']): void {
    const { agent, timeMs, intervalMs } = this.#stamp;
    this.samples.push({ resource, key, agent, timeMs, intervalMs, values, details: undefined });
  }
}
